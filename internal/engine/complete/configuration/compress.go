package configuration

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A cell is the bricks of one type within a box, and how many of them a solution has.
type cell struct {
	typ      int
	min, max []num.Int
	count    num.Int // infinite if the search is to choose it
}

func (p *problem) wholeSet(k int, count num.Int) cell {
	return cell{typ: k, min: p.sets[k].min, max: p.sets[k].max, count: count}
}

// wholeSets returns one cell for each type.
func (p *problem) wholeSets() (cells []cell) {
	for k := range p.sets {
		cells = append(cells, p.wholeSet(k, p.root.hi[p.links()+k]))
	}
	return cells
}

// sumsOf returns the sum and the number of the bricks in each cell, given a solution of the
// compressed program.
func (p *problem) sumsOf(cells []cell, y []num.Int) (sums []fold.Term) {
	for _, c := range cells {
		d := len(c.min)
		sums, y = append(sums, fold.Term{Point: y[:d], Count: y[d]}), y[d+1:]
	}
	return sums
}

// compress returns the program of a node in which the bricks of each cell are added
// up: their sum lies in the cell's polyhedron, scaled by their number. The variables
// are that sum and that number, cell by cell. The rows of the problem come first.
func (s *solver) compress(n *node, cells []cell) *simplex.Program {
	entries := 0
	for _, c := range cells {
		for j, col := range s.sets[c.typ].a.Cols {
			entries += 6 + 2*len(col) + len(s.sets[c.typ].link.Cols[j])
		}
	}
	s.meter.Reserve("the compressed program", entries, 80)
	s.meter.Spend(10 * entries)
	b := &builder{meter: s.meter, rows: make([]vector, s.rows()), rowMin: slices.Clone(n.lo), rowMax: slices.Clone(n.hi)}
	for _, c := range cells {
		s.meter.Spend(len(c.min))
		set, first := s.sets[c.typ], len(b.cost)
		b.count, b.countAt = c.count, first+set.dim()
		for j, col := range set.link.Cols {
			b.coordinate(set.costOf(j), c.min[j], c.max[j])
			for _, e := range col {
				b.rows[e.At].Append(first+j, num.Of(e.Value))
			}
		}
		if c.count.IsInf() {
			b.variable(s.brickCost(), num.Int{}, num.Inf)
		} else {
			b.variable(s.brickCost(), c.count, c.count)
		}
		b.rows[s.links()+c.typ].Append(b.countAt, num.One)
		for i, row := range set.rows {
			b.scaledRow(row.Shifted(first), set.rowMin[i], set.rowMax[i])
		}
	}
	return &simplex.Program{Cost: b.cost, Rows: b.rows, Min: append(b.min, b.rowMin...), Max: append(b.max, b.rowMax...)}
}

// A builder writes a compressed program.
type builder struct {
	meter          *halt.Meter
	cost, min, max []num.Int
	rows           []vector
	rowMin, rowMax []num.Int

	count   num.Int // of the cell being written
	countAt int     // its variable
}

func (b *builder) variable(cost, lo, hi num.Int) {
	b.cost, b.min, b.max = append(b.cost, cost), append(b.min, lo), append(b.max, hi)
}

func (b *builder) row(v vector, lo, hi num.Int) {
	b.rows, b.rowMin, b.rowMax = append(b.rows, v), append(b.rowMin, lo), append(b.rowMax, hi)
}

// coordinate adds a variable between lo and hi times the count.
func (b *builder) coordinate(cost, lo, hi num.Int) {
	if !b.count.IsInf() {
		b.variable(cost, b.meter.Made(lo.Mul(b.count)), b.meter.Made(hi.Mul(b.count)))
		return
	}
	least, most := num.NegInf, num.Inf
	if lo.Sign() >= 0 {
		least = num.Int{}
	}
	if hi.Sign() <= 0 {
		most = num.Int{}
	}
	if lo.IsZero() {
		lo = num.NegInf
	}
	if hi.IsZero() {
		hi = num.Inf
	}
	b.scaledRow(vector{{At: len(b.cost), Value: num.One}}, lo, hi)
	b.variable(cost, least, most)
}

// scaledRow keeps v between lo and hi times the count.
func (b *builder) scaledRow(v vector, lo, hi num.Int) {
	less := func(end num.Int) vector {
		if end.IsZero() {
			return v
		}
		return append(slices.Clip(v), sparse.Entry[num.Int]{At: b.countAt, Value: end.Neg()})
	}
	switch {
	case lo.IsInf() && hi.IsInf():
	case !b.count.IsInf():
		b.row(v, b.meter.Made(lo.Mul(b.count)), b.meter.Made(hi.Mul(b.count)))
	case lo.Eq(hi):
		b.row(less(lo), num.Int{}, num.Int{})
	default:
		if !lo.IsInf() {
			b.row(less(lo), num.Int{}, num.Inf)
		}
		if !hi.IsInf() {
			b.row(less(hi), num.NegInf, num.Int{})
		}
	}
}

// boundByCompressing proves the bound of the compressed program in real numbers, where
// the fewest bricks are sought. For a knapsack that is the weight of all items over the
// capacity. It is often tight, and then columns need only be found, not ruled out.
func (s *solver) boundByCompressing() {
	r := simplex.Solve(s.meter, s.compress(s.root, s.wholeSets()), nil)
	if r.Status == simplex.Infeasible {
		s.best.Raise(num.Inf)
		return
	}
	c := &certificate{prices: prices{r.Prices.Num[:s.rows()], r.Prices.Den}}
	for i, covering := range s.covering {
		if covering { // a brick is worth no more for that, since it can do without the row
			c.row[i] = num.Max(c.row[i], num.Int{})
		}
	}
	c.value = s.leastPrice(s.meter, s.root, c.row)
	s.prove(c)
}
