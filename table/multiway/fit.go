package multiway

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// Between these sizes no product or quotient leaves the range of a float64.
const tiny, vast = 1e-150, 1e100

// A fit is a step of raking: it scales the cells x toward one margin, or one term of it.
type fit func(m *halt.Meter, x []float64)

// floats returns the named numbers, and stops m if one is too large for raking.
func floats(m *halt.Meter, name string, v []num.Int) []float64 {
	m.Reserve("raking", len(v), 8)
	out := make([]float64, len(v))
	for i, x := range v {
		m.Spend(2)
		if x.IsInf() {
			out[i] = math.Inf(x.Sign())
		} else if out[i] = max(x.Float(), -vast); out[i] > vast {
			m.Stop(fault.Limit("%s has %s, and the limit for raking is %g", name, number(x), vast))
		}
	}
	return out
}

// addFloats sets sums to those of x, by the entries of a lookup.
func (l lookup) addFloats(m *halt.Meter, sums, x []float64) {
	clear(sums)
	n := len(l.fast)
	for i, first := range l.slow {
		m.Spend(n)
		for j, v := range x[i*n:][:n] {
			sums[first+l.fast[j]] += v
		}
	}
}

// scale multiplies each cell by the factor of its entry.
func (l lookup) scale(m *halt.Meter, x, factors []float64) {
	n := len(l.fast)
	for i, first := range l.slow {
		m.Spend(n)
		cells := x[i*n:][:n]
		for j := range cells {
			cells[j] *= factors[first+l.fast[j]]
			if cells[j] < tiny {
				cells[j] = 0
			}
		}
	}
}

// proportional returns the fit that scales all cells of an entry alike, into the range from lo to hi.
func proportional(entries lookup, lo, hi []float64) fit {
	factors := make([]float64, len(lo))
	return func(m *halt.Meter, x []float64) {
		entries.addFloats(m, factors, x)
		for e, sum := range factors {
			if sum > 0 {
				factors[e] = max(min(max(sum, lo[e]), hi[e]), 0) / sum
			}
		}
		entries.scale(m, x, factors)
	}
}

// A batch is the cells of an entry that have one weight, which is not 0.
type batch struct {
	weight float64
	cells  []int32
}

// batchesOf returns the batches of each entry of a span with a weight.
func (f *frame) batchesOf(m *halt.Meter, name string, s span) [][]batch {
	weights, classes := floats(m, name, s.weight.values), f.lookup(m, s.weight.by)
	cells, start := bucket(m, f.grid, s.grid)
	batches, places := make([][]batch, s.size), map[float64]int{}
	for e := range batches {
		clear(places)
		m.Reserve("raking", start[e+1]-start[e], 8)
		for _, cell := range cells[start[e]:start[e+1]] {
			m.Spend(lookupWork)
			w := weights[classes.at(cell)]
			if w == 0 {
				continue
			}
			if _, seen := places[w]; !seen {
				places[w], batches[e] = len(batches[e]), append(batches[e], batch{weight: w})
			}
			b := &batches[e][places[w]]
			b.cells = append(b.cells, int32(cell))
		}
	}
	return batches
}

// exponential returns the fit that multiplies a cell of weight w by exp(t w), with one t for each
// entry. That keeps the entropy least, as scaling does for a weight of 1 (Darroch and Ratcliff, 1972).
func exponential(batches [][]batch, lo, hi []float64) fit {
	return func(m *halt.Meter, x []float64) {
		par.Each(m, len(batches), 1+8*grainEntries/(len(x)/len(batches)), func(m *halt.Meter, first, end int) {
			for e := first; e < end; e++ {
				t := newtonStep(m, x, batches[e], lo[e], hi[e])
				for i := 0; i < len(batches[e]) && t != 0; i++ {
					batches[e][i].tilt(x, t)
				}
			}
		})
	}
}

// tilt multiplies the cells of b by exp(t w).
func (b batch) tilt(x []float64, t float64) {
	factor := min(math.Exp(t*b.weight), vast)
	for _, cell := range b.cells {
		if x[cell] *= factor; x[cell] < tiny {
			x[cell] = 0
		} else if x[cell] > vast {
			x[cell] = vast
		}
	}
}

// newtonStep returns a t that takes an entry toward its range. The gains from cells of positive
// weight are to equal the losses from those of negative weight plus the target, and t is a step
// of Newton's method on the logarithms of the two sides.
func newtonStep(m *halt.Meter, x []float64, entry []batch, lo, hi float64) float64 {
	// A step multiplies no cell by more than exp of this, since it may overshoot where the weights differ widely.
	const mostGrowth = 4
	var gains, losses, gainSlope, lossSlope, least, most float64
	for _, b := range entry {
		m.Spend(curveWork + 2*len(b.cells))
		sum := 0.0
		for _, cell := range b.cells {
			sum += x[cell]
		}
		if sum *= b.weight; sum > 0 {
			gains, gainSlope, most = gains+sum, gainSlope+sum*b.weight, max(most, b.weight)
		} else if sum < 0 {
			losses, lossSlope, least = losses-sum, lossSlope+sum*b.weight, min(least, b.weight)
		}
	}
	target := min(max(gains-losses, lo), hi)
	if target == gains-losses || gains+losses == 0 {
		return 0
	}
	gains, losses = max(gains+max(-target, 0), tiny), max(losses+max(target, 0), tiny)
	t := (math.Log(losses) - math.Log(gains)) / (gainSlope/gains + lossSlope/losses)
	return min(max(t, -mostGrowth/math.Abs(least)), mostGrowth/most)
}

// levelling returns the fit that scales all cells of an entry alike, toward the range of their
// weighted sum. Before raking, it gives a sample the size of each zone: an exponential fit would
// make up for a sample that is too large by leaving out the heavy cells.
func (f *frame) levelling(m *halt.Meter, prefix string, s span) fit {
	lo, hi := floats(m, prefix+"Min", s.lo), floats(m, prefix+"Max", s.hi)
	entries, classes, weights := f.lookup(m, s.grid), f.lookup(m, s.weight.grid()), []float64{1}
	if s.weight != nil {
		weights = floats(m, prefix+"Weight", s.weight.values)
	}
	return func(m *halt.Meter, x []float64) {
		weighted, factors := slices.Clone(x), make([]float64, s.size)
		classes.scale(m, weighted, weights)
		entries.addFloats(m, factors, weighted)
		for e, sum := range factors {
			factors[e] = 1
			if target := min(max(sum, lo[e]), hi[e]); sum > 0 && target > 0 {
				factors[e] = target / sum
			}
		}
		entries.scale(m, x, factors)
	}
}
