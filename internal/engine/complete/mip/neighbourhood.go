package mip

// A neighbourhood is the program with most variables fixed where the relaxation has them
// (RENS: Berthold, 2014), or where it agrees with the incumbent (RINS: Danna, Rothberg and
// Le Pape, 2005). It is presolved and searched like any program, but with little work.

import (
	"cmp"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/num"
)

const (
	// A neighbourhood may take this much work for each entry and line of the program, and one
	// part in growingShare of what the heuristics have had so far.
	neighbourhoodWork = 2000
	growingShare      = 8

	// The breadth moves by breadthStep after each neighbourhood. It never frees more than mostFree of the variables.
	breadthStep, mostBreadth = 0.4, 6
	mostFree                 = 0.75
)

type neighbourhood struct {
	*Search
	workLeft int64
}

// A fixing is a value at which a variable may be held.
type fixing struct {
	j     int
	value int64
	key   float64 // the least are freed first
}

// startNeighbourhood frees 2^breadth times as many variables as are disputed, in that the
// relaxation has them elsewhere: the most disputed first, and then those
// with the least reduced costs, with some chance in both.
func (t *tree) startNeighbourhood() {
	t.retreat(t.root)
	fixings, disputed := t.fixings()
	slices.SortFunc(fixings, func(a, b fixing) int {
		t.meter.Spend(10)
		return cmp.Or(cmp.Compare(a.key, b.key), a.j-b.j)
	})
	p := t.restricted()
	free := min(mostFree*float64(len(fixings)), math.Exp2(t.breadth)*float64(disputed+1))
	for _, f := range fixings[int(free):] {
		p.Min[f.j], p.Max[f.j] = num.Of(f.value), num.Of(f.value)
	}

	found := &incumbent{Best: t.best.Best, Cost: t.best.Cost, Bound: num.NegInf}
	found.Changed = func() {
		if found.Found {
			t.best.Offer(found.Best, found.Cost)
		}
	}
	s := &Search{meter: t.meter, best: found, settings: t.settings}
	s.program, s.start = t.withoutSlackCuts(p, t.lp.Basis())
	s.heuristic = true
	t.neighbourhood = &neighbourhood{s, neighbourhoodWork*int64(len(p.Min)+entries(p.Rows)) + t.heuristicWork/growingShare}
}

// fixings returns the value of each variable in the incumbent, or without one, its rounded
// value in the relaxation, where the domain allows that. It also counts those that the relaxation has elsewhere.
func (t *tree) fixings() (fixings []fixing, disputed int) {
	d := t.domain
	for j := range d.n {
		t.meter.Spend(30)
		value := int64(math.RoundToEven(t.value(j)))
		if t.best.Best != nil {
			value, _ = t.best.Best[j].Word()
		}
		switch distance := math.Abs(t.value(j) - float64(value)); {
		case d.lo[j] == d.hi[j] || value < d.lo[j] || value > d.hi[j] || !d.inReach(bound{j: j, value: value}):
		case distance < integrality:
			fixings = append(fixings, fixing{j, value, (math.Abs(t.lp.Reduced()[j]) + integrality) * t.random.ExpFloat64()})
		default:
			fixings = append(fixings, fixing{j, value, -distance - t.random.Float64()})
			disputed++
		}
	}
	return fixings, disputed
}

// searchNeighbourhood goes on with the neighbourhood. The next is wider if this one is
// searched to the end, and narrower if it is not.
func (t *tree) searchNeighbourhood(work int64) {
	before, s := t.meter.Spent(), t.neighbourhood
	over := s.Run(min(work, s.workLeft))
	s.workLeft -= t.meter.Spent() - before
	switch {
	case over:
		t.neighbourhood, t.breadth = nil, min(t.breadth+breadthStep, mostBreadth)
	case s.workLeft <= 0:
		t.neighbourhood, t.breadth = nil, t.breadth-breadthStep
	}
}
