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

	// holdPenalty puts the totals of RakeAndHold well before the target, in which moving one
	// unit costs at most 2, and behind the margins whose Penalty is meant to put them first.
	holdPenalty = 10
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
// A margin with a Weight scales each cell by a factor to the power of its weight, so that a
// shortage of persons favours the large households.
//
// Rake works in floating point, as it only sets a target.
func Rake(ctx context.Context, p Problem, sample *Table) ([]*big.Rat, error) {
	return run(ctx, func(m *halt.Meter) ([]*big.Rat, error) {
		return inUnits(m, check(m, p).rake(m, sample)), nil
	})
}

// RakeAndHold returns p with the result of [Rake] as its Near, and with one more margin, which
// holds each sum by the named axes or groupings at its raked value, rounded down or up. So a rare
// kind of household, whose target is a small fraction in every zone, is not rounded away in all.
//
// The new margin comes last, and has a Penalty of 10, so that it gives way where the others leave
// no choice. It links the zones, so give a large problem a gap. The other fields are shared with p.
func RakeAndHold(ctx context.Context, p Problem, sample *Table, by ...string) (Problem, error) {
	return run(ctx, func(m *halt.Meter) (Problem, error) {
		q := check(m, p)
		listing, x := q.by(m, "by", by), q.rake(m, sample)
		sums, lo, hi := make([]float64, listing.size), listing.zeros(m), listing.zeros(m)
		q.lookup(m, listing).addFloats(m, sums, x)
		for e, sum := range sums {
			m.Spend(8)
			sum = math.Round(sum*rakeUnits) / rakeUnits
			lo[e], hi[e] = num.Nearest(math.Floor(sum), 0), num.Nearest(math.Ceil(sum), 0)
		}
		held := Margin{Axes: slices.Clone(by), Min: bigs(m, lo), Max: bigs(m, hi), Penalty: big.NewInt(holdPenalty)}
		p.Near, p.Margins = inUnits(m, x), append(slices.Clip(p.Margins), held)
		return p, nil
	})
}

// rake returns the raked cells.
func (p *problem) rake(m *halt.Meter, sample *Table) []float64 {
	m.Reserve("raking", p.size, 64)
	seed := p.seed(m, sample)
	levellings, fits := p.fits(m)
	x := slices.Clone(seed)
	cycle(m, x, levellings)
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
	return x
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

// fits returns those to run once, and those of a cycle: the margins and then the bounds on cells,
// with the firmest last.
func (p *problem) fits(m *halt.Meter) (levellings, fits []fit) {
	firmness := func(i int) num.Int { return num.FromBigOr(p.Margins[i].Penalty, num.Inf) }
	order := make([]int, len(p.Margins))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return firmness(a).Cmp(firmness(b)) })
	add := func(prefix string, s span) {
		lo, hi := floats(m, prefix+"Min", s.lo), floats(m, prefix+"Max", s.hi)
		if s.weight == nil {
			fits = append(fits, proportional(p.lookup(m, s.grid), lo, hi))
		} else {
			fits = append(fits, exponential(p.batchesOf(m, prefix+"Weight", s), lo, hi))
		}
	}
	for _, i := range order {
		if firmness(i).IsZero() {
			continue
		}
		t, prefix := p.tallies[i], fmt.Sprintf("Margins[%d].", i)
		spans, _ := t.split(m, p.spanOf(m, i))
		for _, s := range spans {
			add(prefix, s)
		}
		if p.Margins[i].Weight != nil && !t.total.hasNegative() {
			levellings = append(levellings, p.levelling(m, prefix, t.together(m, spans)))
		}
	}
	if p.hasBounds() {
		add("", p.cellSpan(m))
	}
	return levellings, fits
}

func cycle(m *halt.Meter, x []float64, fits []fit) {
	for _, f := range fits {
		f(m, x)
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
