package multiway

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

const (
	// rakeUnits is the denominator of a raked target. A finer one tells more tables apart,
	// and makes the least cost slower to prove.
	rakeUnits = 1000

	// A cell that the sample lacks starts at trace. That rounds to 0, but can grow where a
	// margin needs it to.
	trace = 1e-4

	// Raking stops once a cycle changes no cell by more than tolerance, or else after maxCycles.
	// They trade its time against a fit that Solve completes in any case.
	tolerance, maxCycles = 1e-5, 1000

	// Between these sizes no product or quotient leaves the range of a float64.
	tiny, vast = 1e-150, 1e100
)

// Rake scales a sample to the margins of p by iterative proportional fitting (Deming and
// Stephan, 1940), and returns the result, in thousandths, for use as p.Near. It keeps the
// associations of the sample, as far as the margins leave them open.
//
// The sample is matched as by [Table.AsMargin], except that it may lack levels. Along an axis
// that it lacks, such as the zone, the same sample serves throughout. A cell with nobody in the
// sample stays near 0 unless the margins need it. Sums with a range, and cells with bounds, are
// scaled only when they fall outside. Margins that disagree are no error here: those without a
// Penalty, and then those with the highest, have the last word.
//
// Rake works in floating point, as it only sets a target.
func Rake(ctx context.Context, p Problem, sample *Table) ([]*big.Rat, error) {
	return run(ctx, func(m *halt.Meter) ([]*big.Rat, error) {
		q := check(m, p)
		m.Reserve("raking", q.size, 64)
		seed, fits := q.seed(m, sample), q.fits(m)
		x := slices.Clone(seed)
		cycle(m, x, fits)
		for i := range x {
			if seed[i] == 0 {
				x[i] = max(x[i], trace)
			}
		}
		before := seed
		for range maxCycles {
			copy(before, x)
			cycle(m, x, fits)
			if hasConverged(before, x) {
				break
			}
		}
		return inUnits(m, x), nil
	})
}

// seed returns the count of the sample for each cell.
func (p *problem) seed(m *halt.Meter, sample *Table) []float64 {
	g, counts := sample.source(m, "the sample", false).align(m, p.frame, func(string) string { return "the problem" })
	if e := slices.IndexFunc(counts, func(v num.Int) bool { return v.Sign() < 0 }); e >= 0 {
		m.Stop(fault.Invalid("%s has %s in the sample, below 0", g.label(e), number(counts[e])))
	}
	weights, x := floats(m, "the sample", counts), make([]float64, p.size)
	for i, e := range p.index(m, g) {
		m.Spend(1)
		x[i] = weights[e]
	}
	return x
}

// floats returns the named numbers, with 0 for those below it.
func floats(m *halt.Meter, name string, v []num.Int) []float64 {
	out := make([]float64, len(v))
	for i, x := range v {
		m.Spend(2)
		switch {
		case x.Sign() <= 0:
		case x.IsInf():
			out[i] = math.Inf(1)
		case x.Float() > vast:
			m.Stop(fault.Limit("%s has %s, and the limit for raking is %g", name, number(x), vast))
		default:
			out[i] = x.Float()
		}
	}
	return out
}

// A fit is a margin to rake to.
type fit struct {
	slow, fast []int     // the halves of its index
	lo, hi     []float64 // by entry
	factors    []float64
	firmness   num.Int // its penalty, or infinite
}

// fits returns the margins, and then the bounds on cells, with the firmest last.
func (p *problem) fits(m *halt.Meter) (fits []fit) {
	add := func(name string, s span, firmness num.Int) {
		f := fit{lo: floats(m, name+"Min", s.lo), hi: floats(m, name+"Max", s.hi), factors: make([]float64, s.size), firmness: firmness}
		f.slow, f.fast = p.halves(m, s.grid)
		fits = append(fits, f)
	}
	for i, margin := range p.Margins {
		if firmness := num.FromBigOr(margin.Penalty, num.Inf); !firmness.IsZero() {
			add(fmt.Sprintf("Margins[%d].", i), p.spanOf(m, i), firmness)
		}
	}
	if p.hasBounds() {
		add("", p.cellSpan(m), num.Inf)
	}
	slices.SortStableFunc(fits, func(a, b fit) int { return a.firmness.Cmp(b.firmness) })
	return fits
}

// cycle scales x to each margin in turn.
func cycle(m *halt.Meter, x []float64, fits []fit) {
	for _, f := range fits {
		n, sums := len(f.fast), f.factors
		clear(sums)
		for i, first := range f.slow {
			m.Spend(n)
			for j, v := range x[i*n:][:n] {
				sums[first+f.fast[j]] += v
			}
		}
		for e, sum := range sums {
			if sum > 0 {
				f.factors[e] = min(max(sum, f.lo[e]), f.hi[e]) / sum
			}
		}
		for i, first := range f.slow {
			m.Spend(n)
			cells := x[i*n:][:n]
			for j := range cells {
				cells[j] *= f.factors[first+f.fast[j]]
				if cells[j] < tiny {
					cells[j] = 0
				}
			}
		}
	}
}

// hasConverged reports whether a cycle made no difference worth another. A small cell that grows
// is judged by its rate, since it may be a trace on its way up.
func hasConverged(before, after []float64) bool {
	const noise = 1e-12
	for i, was := range before {
		change := after[i] - was
		if change > tolerance*min(was, 1)+noise*was || -change > tolerance+noise*was {
			return false
		}
	}
	return true
}

// inUnits returns each entry of x as the nearest multiple of 1/rakeUnits.
func inUnits(m *halt.Meter, x []float64) []*big.Rat {
	const ratWork, ratBytes = 200, 160
	m.Reserve("raking", len(x), ratBytes)
	near, own := make([]*big.Rat, len(x)), make([]big.Rat, len(x))
	made, units := map[float64]*big.Rat{}, big.NewRat(rakeUnits, 1) // a copy is cheaper than a quotient
	for i, v := range x {
		m.Spend(ratWork)
		v = math.Round(v * rakeUnits)
		if made[v] == nil {
			made[v] = own[i].Quo(own[i].SetFloat64(v), units)
		}
		near[i] = own[i].Set(made[v])
	}
	return near
}
