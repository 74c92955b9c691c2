package mip

// A neighbourhood is the program with most variables fixed where the relaxation has them
// (RENS: Berthold, 2014), or where it agrees with the incumbent (RINS: Danna, Rothberg and
// Le Pape, 2005). It is presolved and searched like any program, but with little work.

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

const (
	// A neighbourhood may take this much work for each entry and line of the program, and one
	// part in growingShare of what the heuristics have had so far.
	neighbourhoodWork = 1000
	growingShare      = 8

	// One neighbourhood in roundingEvery ignores the incumbent, which may be far from the best solutions.
	roundingEvery = 3

	// The breadth moves by breadthStep after each neighbourhood, and by that much for each factor of 4 in the
	// work that one leaves unused. It never frees more than mostFree of the variables.
	breadthStep, mostBreadth = 0.4, 6
	mostFree                 = 0.75
)

// A fixing is a value at which a variable may be held.
type fixing struct {
	j     int
	value num.Int
	key   float64 // the least are freed first
}

// searchNeighbourhoods searches one after another, each around the latest relaxation. The next is wider
// if one is searched to the end, and narrower if it is not.
func searchNeighbourhoods(m *halt.Meter, latest **snapshot, best *incumbent) {
	random := rand.New(rand.NewPCG(1, 1))
	var breadths [2]float64 // around the relaxation alone, and around the incumbent too
	for count := 0; !best.Done(); count++ {
		s, x, breadth := *latest, best.Best, &breadths[1]
		if x == nil || count%roundingEvery == 0 {
			x, breadth = nil, &breadths[0]
		}
		p, settings := s.neighbourhood(m, x, *breadth, random)
		work := neighbourhoodWork*int64(len(p.Min)+entries(p.Rows)) + m.Spent()/growingShare
		part := fold.Restatement[[]num.Int, []num.Int]{Lift: fold.Same, Project: fold.Same, Outside: &num.NegInf}
		before := m.Spent()
		if m.Within(float64(work), func() { part.Search(m, best, func(found *incumbent) { settings.solve(m, p, found) }) }) {
			spare := math.Log2(float64(work)/float64(1+m.Spent()-before)) / 2
			*breadth = min(*breadth+breadthStep*max(1, spare), mostBreadth)
		} else {
			*breadth -= breadthStep
		}
	}
}

// neighbourhood frees 2^breadth times as many variables as are disputed, in that the relaxation has them
// elsewhere than x: the most disputed first, and then those with the least reduced costs, with some
// chance in both. Without an x, it takes the rounded relaxation. A free variable stays within 2^breadth of
// the stretch between the two.
func (s *snapshot) neighbourhood(m *halt.Meter, x []num.Int, breadth float64, random *rand.Rand) (*simplex.Program, settings) {
	p := *s.program
	p.Min, p.Max = slices.Clone(p.Min), slices.Clone(p.Max)
	var fixings []fixing
	disputed := 0
	for j, relaxed := range s.values {
		m.Spend(40)
		value := num.Nearest(relaxed, 0)
		if x != nil {
			value = x[j]
		}
		switch distance := math.Abs(relaxed - value.Float()); {
		case s.isFine(j) || p.Min[j].Eq(p.Max[j]) || value.Less(p.Min[j]) || p.Max[j].Less(value):
		case distance < integrality:
			fixings = append(fixings, fixing{j, value, (math.Abs(s.reduced[j]) + integrality) * random.ExpFloat64()})
		default:
			fixings = append(fixings, fixing{j, value, -distance - random.Float64()})
			disputed++
		}
	}
	slices.SortFunc(fixings, func(a, b fixing) int {
		m.Spend(10)
		return cmp.Or(cmp.Compare(a.key, b.key), a.j-b.j)
	})
	free := min(mostFree*float64(len(fixings)), math.Exp2(breadth)*float64(disputed+1))
	for _, f := range fixings[int(free):] {
		p.Min[f.j], p.Max[f.j] = f.value, f.value
	}
	leeway := num.Of(int64(math.Exp2(breadth)))
	for _, f := range fixings[:int(free)] {
		lo, hi := num.Nearest(math.Floor(s.values[f.j]), 0), num.Nearest(math.Ceil(s.values[f.j]), 0)
		p.Min[f.j] = num.Max(p.Min[f.j], num.Min(lo, f.value).Sub(leeway))
		p.Max[f.j] = num.Min(p.Max[f.j], num.Max(hi, f.value).Add(leeway))
	}
	settings := s.settings
	settings.heuristic = true
	q, start := withoutSlackCuts(&p, s.start, s.firstCut)
	settings.start = start
	return q, settings
}
