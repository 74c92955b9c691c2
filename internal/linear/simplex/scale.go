package simplex

// Scaling works on exponents alone, so that numbers far outside the range of a
// float64 come into it if any scaling can bring them there. It moves each row
// and column in turn to the middle of its entries, and ignores outliers, which
// must not drag their lines along. What counts as an outlier depends on the
// start, so a wild matrix gets three, and the one that loses the fewest entries
// to underflow wins: rows at their largest entry, for a few tiny entries; rows
// at their median, for a few huge ones; and a spanning forest of entries at 1,
// for variables in wildly different units.

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// spread is the distance in bits from the centre at which an entry is an outlier.
const spread = 60

// scaling is the graph with a node for each variable and an edge for each entry.
// Along an edge from v to w, an entry is 1 if unit[v] = unit[w] + the edge's value.
type scaling struct {
	meter *halt.Meter
	n     int
	edges []sparse.Vector[int]
}

// scale returns a binary exponent for each of the n variables and each row,
// such that in those units no entry exceeds 1 and most are near it.
func scale(m *halt.Meter, rows []sparse.Vector[num.Int], n int) (unit []int) {
	byRow := sparse.Convert(m, rows, func(_, _ int, a num.Int) int { return a.BitLen() })
	g := scaling{m, n, sparse.Transpose(m, byRow, n+len(rows))}
	copy(g.edges[n:], byRow)
	for _, col := range g.edges[:n] {
		m.Spend(len(col))
		for k := range col {
			col[k].At += n
			col[k].Value = -col[k].Value
		}
	}

	unit = g.rowsAt(slices.Max)
	if lost := g.settle(unit); lost > 0 {
		for _, other := range [][]int{g.rowsAt(func(v []int) int { return quantile(v, 2) }), g.forest()} {
			if otherLost := g.settle(other); otherLost < lost {
				unit, lost = other, otherLost
			}
		}
	}
	return unit
}

// sweep sets the unit of each of the variables from first up to last to what
// choose makes of its present unit and its wishes: the units that would make
// each of its entries 1.
func (g scaling) sweep(unit []int, first, last int, choose func(wishes []int, now int) int) {
	var wishes []int
	for v := first; v < last; v++ {
		line := g.edges[v]
		g.meter.Spend(1 + len(line))
		wishes = slices.Grow(wishes[:0], len(line))
		for _, e := range line {
			wishes = append(wishes, unit[e.At]+e.Value)
		}
		if len(wishes) > 0 {
			unit[v] = choose(wishes, unit[v])
		}
	}
}

// rowsAt returns the units that leave the columns alone and make the chosen entry of each row 1.
func (g scaling) rowsAt(choose func([]int) int) []int {
	unit := make([]int, len(g.edges))
	g.sweep(unit, g.n, len(unit), func(wishes []int, _ int) int { return choose(wishes) })
	return unit
}

// settle improves the units, and returns how many entries they leave too small for the guide.
func (g scaling) settle(unit []int) (lost int) {
	for range 4 {
		g.sweep(unit, g.n, len(unit), middle)
		g.sweep(unit, 0, g.n, middle)
	}
	g.sweep(unit, 0, g.n, func(wishes []int, _ int) int { return slices.Min(wishes) })
	g.sweep(unit, g.n, len(unit), func(wishes []int, _ int) int {
		top := slices.Max(wishes)
		for _, w := range wishes {
			if w < top-horizon {
				lost++
			}
		}
		return top
	})
	return lost
}

// middle returns the middle of the wishes that are near now, or if none is, their median.
func middle(wishes []int, now int) int {
	lo, hi := math.MaxInt, math.MinInt
	for _, w := range wishes {
		if max(w-now, now-w) <= spread {
			lo, hi = min(lo, w), max(hi, w)
		}
	}
	if lo > hi {
		return quantile(wishes, 2)
	}
	return (lo + hi) >> 1
}

// forest returns units in which the entries of a breadth-first forest are 1.
func (g scaling) forest() []int {
	unit, seen := make([]int, len(g.edges)), make([]bool, len(g.edges))
	for root := range g.edges {
		if seen[root] {
			continue
		}
		seen[root] = true
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			v := queue[0]
			g.meter.Spend(1 + len(g.edges[v]))
			for _, e := range g.edges[v] {
				w := e.At
				if !seen[w] {
					seen[w], unit[w], queue = true, unit[v]-e.Value, append(queue, w)
				}
			}
		}
	}
	return unit
}

// quantile returns about the value that one in so many entries of v are below.
func quantile(v []int, oneIn int) int {
	sample := make([]int, 0, 64)
	for k := 0; k < len(v); k += 1 + len(v)/cap(sample) {
		sample = append(sample, v[k])
	}
	slices.Sort(sample)
	return sample[len(sample)/oneIn]
}
