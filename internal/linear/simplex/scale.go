package simplex

// This is geometric scaling on exponents alone, so that numbers far outside the range
// of a float64 come into it if any scaling can bring them there. It moves each row and
// column in turn to the middle of its entries, and ignores outliers.
//
// What counts as an outlier depends on the start. If the first loses entries to
// underflow, all three are tried, and the one that loses the fewest wins:
//
//   - each row's largest entry at 1, which suits a few tiny entries;
//   - each row's median at 1, which suits a few huge ones;
//   - a spanning forest of entries at 1, which suits variables in very different units.

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	spread = 60 // the distance in bits from the centre at which an entry is an outlier
	passes = 4  // over all rows and columns; more gain little
	sample = 64 // the entries that are sorted to estimate a quantile
)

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
	if allUnits(m, rows) {
		return append(make([]int, n, n+len(rows)), slices.Repeat([]int{1}, len(rows))...)
	}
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
	lost := g.balance(unit)
	if lost == 0 {
		return unit
	}
	for _, other := range [][]int{g.rowsAt(func(v []int) int { return quantile(v, 2) }), g.forest()} {
		otherLost := g.balance(other)
		if otherLost < lost {
			unit, lost = other, otherLost
		}
	}
	return unit
}

// allUnits reports whether every entry is 1 or -1, as in most programs that come from tables.
func allUnits(m *halt.Meter, rows []sparse.Vector[num.Int]) bool {
	return !slices.ContainsFunc(rows, func(row sparse.Vector[num.Int]) bool {
		m.Spend(1 + len(row))
		return slices.ContainsFunc(row, func(e sparse.Entry[num.Int]) bool { return e.Value.BitLen() > 1 })
	})
}

// sweep sets the unit of each of the variables from first up to last to what
// choose makes of its present unit and its targets: the units that would make
// each of its entries 1.
func (g scaling) sweep(unit []int, first, last int, choose func(targets []int, now int) int) {
	var targets []int
	for v := first; v < last; v++ {
		line := g.edges[v]
		g.meter.Spend(1 + len(line))
		targets = slices.Grow(targets[:0], len(line))
		for _, e := range line {
			targets = append(targets, unit[e.At]+e.Value)
		}
		if len(targets) > 0 {
			unit[v] = choose(targets, unit[v])
		}
	}
}

// rowsAt returns the units that leave the columns alone and make the chosen entry of each row 1.
func (g scaling) rowsAt(choose func([]int) int) []int {
	unit := make([]int, len(g.edges))
	g.sweep(unit, g.n, len(unit), func(targets []int, _ int) int { return choose(targets) })
	return unit
}

// balance improves the units, and returns how many entries they leave too small for floating point.
func (g scaling) balance(unit []int) (lost int) {
	for range passes {
		g.sweep(unit, g.n, len(unit), middle)
		g.sweep(unit, 0, g.n, middle)
	}
	g.sweep(unit, 0, g.n, func(targets []int, _ int) int { return slices.Min(targets) })
	g.sweep(unit, g.n, len(unit), func(targets []int, _ int) int {
		top := slices.Max(targets)
		for _, w := range targets {
			if w < top-horizon {
				lost++
			}
		}
		return top
	})
	return lost
}

// middle returns the middle of the targets that are near now, or if none is, their median.
func middle(targets []int, now int) int {
	lo, hi := math.MaxInt, math.MinInt
	for _, w := range targets {
		if max(w-now, now-w) <= spread {
			lo, hi = min(lo, w), max(hi, w)
		}
	}
	if lo > hi {
		return quantile(targets, 2)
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
	some := make([]int, 0, sample)
	for k := 0; k < len(v); k += 1 + len(v)/sample {
		some = append(some, v[k])
	}
	slices.Sort(some)
	return some[len(some)/oneIn]
}
