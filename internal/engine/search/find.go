package search

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/bound/dual"
	"github.com/unimod/unimod/internal/engine/bound/interior"
	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/complete/backtrack"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/heuristic/sweep"
	"github.com/unimod/unimod/internal/engine/pass/aggregate"
	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// These are in steps of the interior-point method on the whole program.
const (
	// headStart is for how long a few large bricks are searched without it first. It is of
	// little use on puzzles.
	headStart = 2

	// aggregationStart is for how long ever finer aggregates are solved without it. It takes
	// a few times as long itself.
	aggregationStart = 4
)

// shortWork is too little work to be worth a head start.
const shortWork = 1 << 18

// anySolution returns an incumbent that is done with the first solution of a program without costs.
func anySolution() *incumbent {
	some := fold.NewIncumbent[[]num.Int](num.Inf)
	some.Raise(num.Int{})
	return some
}

// find decides whether p has a solution at any cost. It starts from an estimate, unless that is nil.
//
// Where costs are to follow, the sweeps get twice the patience: such problems mostly have room to
// spare, and the interior-point method would otherwise run twice.
func (s *solver) find(priced *fold.Program, near *relax.Estimate) *incumbent {
	m, p, some := s.meter, priced.WithoutCost(), anySolution()
	r, no := dual.Fit(m, s.shape, p, s.firstPoints(p, near), s.report)
	if no != nil {
		some.Refute(no)
		return some
	}
	var sweeper *sweep.Sweeper
	traits := s.traits(p)
	if !num.AllZero(r.Unmet) {
		schedule.Once(m, some, traits, schedule.Descent, func() {
			sweeper = sweep.New(m, s.shape.Graph, p, r.X, r.Unmet)
			if priced != p {
				sweeper.Patience *= 2
			}
			sweeper.Descend(s.report, func() bool {
				if aggregate.Pays(p) { // a few bricks give noisy multipliers
					some.Refute(r.Near(sweeper.Multipliers()))
				}
				return some.Done()
			})
		})
	}
	if num.AllZero(r.Unmet) {
		some.Offer(r.X, num.Int{})
	}
	if some.Done() {
		return some
	}
	classes := s.classes(p)
	some.Explain = func(m *halt.Meter) *fold.Infeasible { return s.beside(m).whyNot(r.From(m, r.X)) }
	if !classes.Trivial() {
		s.decideByClasses(r, classes, some)
	}
	s.decide(r, p, r.X, sweeper, some)
	return some
}

// decide searches p, which has no costs, until best is done. That program is the one of r or an aggregate
// of it, and has the points x in its bricks. The sweeper, unless it is nil, has begun on it.
func (s *solver) decide(r *dual.FarkasSearch, p *fold.Program, x []num.Int, sweeper *sweep.Sweeper, best *incumbent) {
	traits, rounding, delay := s.traits(p), false, headStart*interior.StepWork(p)
	if p != r.Program || delay < shortWork {
		delay = 0
	}
	idle := func() bool { return !rounding } // the interior-point method takes all cores
	others := []entry{{Method: schedule.Guess, Ready: idle, Search: func(m *halt.Meter, best *incumbent) { backtrack.Solve(m, p, best) }}}
	if sweeper != nil && delay > 0 {
		others = append(others, sweeps(sweeper, fold.Same))
		others[1].Ready = idle
	}
	schedule.Run(s.meter, best, traits, entry{Method: schedule.Blocks, Delay: delay, Search: func(m *halt.Meter, best *incumbent) {
		var repairs []entry
		start := m.Spent()
		schedule.Once(m, best, traits, schedule.Interior, func() {
			rounding = true
			x, repairs = s.round(r, p, best)
			rounding = false
		})
		tree := func(*halt.Meter, *incumbent) { s.branch(p, x, relax.Start{}, best) }
		schedule.Run(m, best, traits, entry{Method: schedule.Tree, Search: tree, Delay: float64(m.Spent()-start) / 2}, repairs...)
	}}, others...)
}

// sweeps returns the method that goes on with a sweeper, whose solutions lift takes to those of the portfolio.
func sweeps(sweeper *sweep.Sweeper, lift func([]num.Int) []num.Int) entry {
	return entry{Method: schedule.Sweep, Search: func(m *halt.Meter, best *incumbent) {
		best.Offer(lift(sweeper.Finish(m)), num.Int{})
	}}
}

// firstPoints returns where a search of p starts.
func (s *solver) firstPoints(p *fold.Program, near *relax.Estimate) []num.Int {
	if near != nil {
		return slices.Clone(near.X)
	}
	x := num.Zeros(p.Positions())
	if s.canSweep(p) && !aggregate.Pays(p) {
		shareOut(s.meter, p, x)
	}
	return x
}

// shareOut divides Total among the points of x, in proportion to the right-hand sides. From
// there the bricks fit to points with few zeros, which leave a sweep many cycles to push on.
// That matters where the bricks are too few to make up for each other.
func shareOut(m *halt.Meter, p *fold.Program, x []num.Int) {
	before := make([]num.Int, len(p.Bricks)+1) // the size of the bricks before each
	for k, b := range p.Bricks {
		before[k+1] = before[k]
		for _, v := range b.RHS {
			before[k+1] = before[k+1].Add(m.Made(v.Abs()))
		}
	}
	all := before[len(p.Bricks)]
	if all.IsZero() {
		return
	}
	const shareBits, golden = 24, 0x9e3779 // the golden ratio spreads the roundings evenly
	for k, v := range before {
		before[k] = m.Made(v.Lsh(shareBits).FloorDiv(all))
	}
	high, low := make([]num.Int, p.Dim()), make([]num.Int, p.Dim()) // apart, their products stay short
	for j, total := range p.Total {
		high[j] = m.Made(total.Rsh(shareBits))
		low[j] = total.Sub(high[j].Lsh(shareBits))
	}
	par.Each(m, len(p.Bricks), p.Grain(), func(m *halt.Meter, lo, hi int) {
		for k := lo; k < hi; k++ {
			share := before[k+1].Sub(before[k])
			for j := range p.Total {
				phase := num.Of(int64(j) * golden % (1 << shareBits))
				upTo := func(k int) num.Int { return low[j].Mul(before[k]).Add(phase).Rsh(shareBits) }
				p.Point(x, k)[j] = m.Made(high[j].Mul(share).Add(upTo(k + 1).Sub(upTo(k))))
			}
		}
	})
}
