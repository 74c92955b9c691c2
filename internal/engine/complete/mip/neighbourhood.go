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
	neighbourhoodWork = 2000
	growingShare      = 8

	// The breadth moves by breadthStep after each neighbourhood. It never frees more than mostFree of the variables.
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
	for breadth := 0.0; !best.Done(); {
		s := *latest
		p, settings := s.neighbourhood(m, best.Best, breadth, random)
		work := neighbourhoodWork*int64(len(p.Min)+entries(p.Rows)) + m.Spent()/growingShare
		part := fold.Restatement[[]num.Int, []num.Int]{Lift: fold.Same, Project: fold.Same, Outside: &num.NegInf}
		if m.Within(float64(work), func() { part.Search(m, best, func(found *incumbent) { settings.solve(m, p, found) }) }) {
			breadth = min(breadth+breadthStep, mostBreadth)
		} else {
			breadth -= breadthStep
		}
	}
}

// neighbourhood frees 2^breadth times as many variables as are disputed, in that the relaxation has them
// elsewhere than x: the most disputed first, and then those with the least reduced costs, with some
// chance in both. Without an x, it takes the rounded relaxation.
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
		case p.Min[j].Eq(p.Max[j]) || value.Less(p.Min[j]) || p.Max[j].Less(value):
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
	settings := s.settings
	settings.heuristic = true
	q, start := withoutSlackCuts(&p, s.start, s.firstCut)
	settings.start = start
	return q, settings
}
