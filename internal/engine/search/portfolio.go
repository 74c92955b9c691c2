package search

import (
	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// timeSlice is the work that a search does before another has its turn, or progress is reported.
const timeSlice = 1 << 18

// A pausable is a search for any solution that runs for some work at a time. When it is over it
// has a solution, or has proved that there is none.
type pausable interface {
	Run(work int64) (x []num.Int, over bool)
}

// A portfolio is searches of one program that get equal work. No one of them is always the
// quickest, and together they take a bounded factor longer than that one.
type portfolio []pausable

// withPropagation adds the search by propagation, if p suits it.
func (all portfolio) withPropagation(m *halt.Meter, p *fold.Program) portfolio {
	return append(all, &lazy{start: func() pausable {
		if s := propagate.New(m, p); s != nil {
			return s
		}
		return nil
	}})
}

// run gives out time slices until a search is over, or the work is used up. A search that
// overruns its slice sits out until the others have caught up.
func (all portfolio) run(m *halt.Meter, work float64, report func(done, total int)) (x []num.Int, over bool) {
	spent := make([]int64, len(all))
	for round := 1; float64(round-1)*timeSlice*float64(len(all)) < work; round++ {
		m.Poll()
		report(round-1, 0)
		for i, s := range all {
			if spent[i] >= int64(round)*timeSlice {
				continue
			}
			before := m.Spent()
			x, over := s.Run(timeSlice)
			if over {
				return x, true
			}
			spent[i] += m.Spent() - before
		}
	}
	return nil, false
}

// A lazy search is set up in its first time slice. If start returns nil, it does nothing.
type lazy struct {
	start func() pausable
	pausable
}

func (l *lazy) Run(work int64) (x []num.Int, over bool) {
	if l.start != nil {
		l.pausable, l.start = l.start(), nil
	}
	if l.pausable == nil {
		return nil, false
	}
	return l.pausable.Run(work)
}

// A tree is branch and bound on the flat form of a program.
type tree struct {
	*mip.Search
	flat   *relax.Flat
	best   *incumbent
	report fold.Reporter
}

// newTree returns a search of p for best, which starts from the points x of the bricks.
func (s *solver) newTree(p *fold.Program, x []num.Int, start relax.Start, best *incumbent) *tree {
	flat := relax.Flatten(s.meter, s.shape, p, x, start)
	flat.RepriceWhole(start.Prices)
	steps := follower(best, flat.Offset, num.Inf, func(steps []num.Int) []num.Int { return flat.Point(steps, num.One) })
	return &tree{mip.New(s.meter, &flat.Program, steps, mip.WithBasis(flat.Basis()), mip.WithSums(flat.Sums(s.narrowForms(p)))), flat, best, s.report}
}

func (t *tree) Run(work int64) (x []num.Int, over bool) {
	if t.Nodes() == 0 {
		t.report("branch", 0, 0)
	}
	over = t.Search.Run(work)
	t.report("branch", t.Nodes(), 0)
	return t.best.Best, over
}

// newLocalSearch returns the heuristic for programs that do not suit the sweeps. The program
// must have a point in each brick.
func (s *solver) newLocalSearch(p *fold.Program, best *incumbent) pausable {
	return &lazy{start: func() pausable {
		if q := propagate.Tighten(s.meter, p); q != nil {
			return &localSearch{meter: s.meter, program: q, best: best, report: s.report}
		}
		return nil
	}}
}

func (l *localSearch) Run(work int64) (x []num.Int, over bool) {
	l.run(work)
	if l.best.Found && !l.program.HasCost() {
		l.best.Raise(num.Inf)
	}
	return l.best.Best, l.best.Done()
}
