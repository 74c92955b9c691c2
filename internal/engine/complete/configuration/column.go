package configuration

import (
	"encoding/binary"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A vector lists the nonzeros of a brick, or of a column of the configuration program.
type vector = sparse.Vector[num.Int]

// A column is a brick, or a ray: a vector that can be added to any brick of its type.
type column struct {
	typ   int
	ray   bool
	point vector
	image vector // by row of the problem
	cost  num.Int
}

// isIdle reports whether the column is a brick that only counts. Its copies make up for
// what the others leave, so they are best taken last.
func (c *column) isIdle() bool { return !c.ray && len(c.image) == 1 && c.cost.IsZero() }

// A use is so many copies of a column.
type use struct {
	*column
	count num.Int
}

// newColumn returns the column of a point, whose entries are in order. It keeps them.
func (p *problem) newColumn(m *halt.Meter, k int, point vector, ray bool) *column {
	c := &column{typ: k, ray: ray, point: point, image: make(vector, 0, len(point)+1)}
	for _, x := range point {
		m.Spend(10 + 10*len(p.sets[k].link.Cols[x.At]))
		c.cost = m.Made(c.cost.Add(x.Value.Mul(p.sets[k].costOf(x.At))))
		for _, e := range p.sets[k].link.Cols[x.At] {
			c.image.Append(e.At, x.Value.Mul(num.Of(e.Value)))
		}
	}
	c.image = gathered(c.image)
	if !ray {
		c.image.Append(p.links()+k, num.One)
		c.cost = c.cost.Add(p.brickCost())
	}
	return c
}

// reserveColumns asks for memory each time that a list of columns like c has grown by a batch.
func (s *solver) reserveColumns(length int, c *column) {
	const batch = 1 << 10
	if length%batch == batch-1 {
		s.meter.Reserve("the columns", batch, 256+64*(len(c.point)+len(c.image)))
	}
}

// gathered sorts v in place, adds up its entries by position, and drops the zeros.
func gathered(v vector) vector {
	slices.SortFunc(v, func(a, b sparse.Entry[num.Int]) int { return a.At - b.At })
	sums := v[:0]
	for _, e := range v {
		if last := len(sums) - 1; last >= 0 && sums[last].At == e.At {
			sums[last].Value = sums[last].Value.Add(e.Value)
		} else {
			sums = append(sums, e)
		}
	}
	return slices.DeleteFunc(sums, func(e sparse.Entry[num.Int]) bool { return e.Value.IsZero() })
}

// key returns a string that only columns with the same image and cost share.
func (c *column) key() string {
	key := binary.AppendUvarint(make([]byte, 0, 64), uint64(c.typ))
	add := func(v num.Int) {
		if w, ok := v.Word(); ok {
			key = binary.AppendVarint(append(key, 0), w)
		} else {
			key = append(v.Big().Append(append(key, 1), 32), 0)
		}
	}
	add(c.cost)
	for _, e := range c.image {
		key = binary.AppendUvarint(key, uint64(e.At))
		add(e.Value)
	}
	return string(key)
}

func dot(v vector, x []num.Int) (sum num.Int) {
	for _, e := range v {
		sum = sum.Add(e.Value.Mul(x[e.At]))
	}
	return sum
}
