package search

import (
	"github.com/unimod/unimod/internal/engine/bound/ascent"
	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/aggregate"
	"github.com/unimod/unimod/internal/num"
)

const (
	// The first core has coreShare positions with a reduced cost for each linking row, and each
	// further one coreGrowth times as many. A small core is quick, but may lack the optimum.
	coreShare, coreGrowth = 2, 2

	// A core with tiedShare times as many circuits is mostly ties. It is slow to branch on, and easy for
	// the heuristics.
	tiedShare = 24

	// A core is made afresh once a better solution has left staleBits less room than it has. That
	// loses its tree, but drops the large costs beside which floating point cannot see the small.
	staleBits = 16
)

// estimate returns an estimate of the optimum of p, or nil. It is for many bricks that are networks,
// unless their costs are so alike that they can be aggregated.
func (s *solver) estimate(p *fold.Program) *relax.Estimate {
	if s.shape.Graph == nil || !ascent.Suits(p) || !p.HasCost() || !aggregate.New(s.meter, s.shape, p).Trivial() {
		return nil
	}
	return relax.Climb(s.meter, s.shape, p, s.report)
}

// minimise searches p, which x solves, until best is done. It returns a ray if the cost has no
// minimum. The estimate may be nil. If there is one, p is known not to aggregate.
func (s *solver) minimise(p *fold.Program, x []num.Int, near *relax.Estimate, best *incumbent) (ray []num.Int) {
	if best.Done() {
		return nil
	}
	if near != nil {
		return s.minimiseEach(p, x, near, best)
	}
	classes := aggregate.New(s.meter, s.shape, p)
	for round := 0; !classes.Trivial() && !best.Done(); round++ {
		s.report("merge", round, 0)
		q, points := classes.Aggregate(x)
		relaxed := follower(best, num.Int{}, num.Inf, func([]num.Int) []num.Int { return nil })
		ray := s.minimiseEach(q, points, nil, relaxed)
		if ray != nil {
			return classes.Ray(ray)
		}
		if relaxed.Found {
			if y := s.disaggregate(p, q, classes, relaxed.Best); y != nil {
				best.Offer(y, p.Cost(y))
			}
		}
	}
	if best.Done() {
		return nil
	}
	return s.minimiseEach(p, x, nil, best)
}

// minimiseEach is minimise without aggregation.
func (s *solver) minimiseEach(p *fold.Program, x []num.Int, near *relax.Estimate, best *incumbent) (ray []num.Int) {
	if s.isSmall(p) {
		return s.branch(p, x, relax.Start{}, best, best.Done)
	}
	start := s.meter.Spent()
	relaxed := relax.Solve(s.meter, s.shape, p, near, s.report, func(bound num.Int) bool {
		best.Raise(bound)
		return best.Done()
	})
	if relaxed.Ray != nil || best.Done() {
		return relaxed.Ray
	}
	if x := relaxed.Rounded; num.AllZero(p.Residual(x)) {
		best.Offer(x, p.Cost(x))
	}
	heuristics := s.newHeuristics(p, relaxed, best, s.meter.Spent()-start)
	heuristics.searchBasis()

	// A solution costs the bound plus its reduced costs. So one that costs little more differs
	// from the relaxation's only in the positions with the least, the core.
	for size := coreShare * (1 + len(p.Total)); !best.Done(); size *= coreGrowth {
		room := num.Max(relaxed.RoomFor(s.meter, size), relaxed.Room(best.Bound))
		room = num.Min(room, relaxed.Room(best.Goal().Sub(num.One)))
		core, beyond := relaxed.Core(s.meter, p, room)
		enough := func() bool {
			heuristics.runIfDue()
			shrunken := relaxed.Room(best.Cost).Less(room.Rsh(staleBits))
			return best.Done() || !best.Bound.Less(beyond) || shrunken
		}
		if s.isTied(core.Program, size) {
			heuristics.begin()
		}
		if !enough() {
			s.branch(core.Program, core.X, relaxed.Start(s.meter, core), follower(best, core.Offset, beyond, core.Whole), enough)
		}
	}
	return nil
}

// isTied reports whether a core for so many positions with a reduced cost is mostly ties.
func (s *solver) isTied(core *fold.Program, size int) bool {
	return s.exceeds(core, fewCircuits+tiedShare*size)
}

// branch searches p by branch and bound until best is done, or enough says so. It returns a ray
// if the cost has no minimum.
func (s *solver) branch(p *fold.Program, x []num.Int, start relax.Start, best *incumbent, enough func() bool) (ray []num.Int) {
	t := s.newTree(p, x, start, best)
	for over := false; !over && !enough(); {
		_, over = t.Run(timeSlice)
	}
	if t.Ray() == nil {
		return nil
	}
	return t.flat.Point(t.Ray(), num.Int{})
}
