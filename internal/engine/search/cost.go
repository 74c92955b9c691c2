package search

import (
	"github.com/unimod/unimod/internal/engine/bound/ascent"
	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/aggregate"
	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/halt"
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

	// repairGrowth is by how much each core on which sweeps repair the rounded relaxation is larger
	// than the last.
	repairGrowth = 4
)

// estimate returns an estimate of the optimum of p, or nil. It is for many bricks that are networks,
// unless their costs are so alike that they can be aggregated.
func (s *solver) estimate(p *fold.Program) *relax.Estimate {
	if !ascent.Suits(p) || !s.classes(p).Trivial() {
		return nil
	}
	return relax.Climb(s.meter, s.shape, p, s.report)
}

// minimise searches p, which best has a solution of, until best is done. The estimate may be nil. If there
// is one, p is known not to aggregate.
func (s *solver) minimise(p *fold.Program, near *relax.Estimate, best *incumbent) {
	if near == nil {
		s.minimiseByClasses(p, best)
	}
	if !best.Done() {
		s.minimiseEach(p, best.Best, near, best)
	}
}

// minimiseEach is minimise without aggregation, from a point x of each brick.
func (s *solver) minimiseEach(p *fold.Program, x []num.Int, near *relax.Estimate, best *incumbent) {
	m, traits := s.meter, s.traits(p)
	var relaxed relax.Relaxation
	if !schedule.Once(m, best, traits, schedule.Sift, func() { relaxed = relax.Solve(m, s.shape, p, near, s.report, best) }) {
		s.branch(p, x, relax.Start{}, best)
	}
	if best.Done() {
		return
	}
	c := &cores{s, p, relaxed}
	if num.AllZero(p.Residual(relaxed.Rounded)) {
		best.Offer(relaxed.Rounded, p.Cost(m, relaxed.Rounded))
	}
	beside := func(search func(*cores, *incumbent)) func(*halt.Meter, *incumbent) {
		return func(m *halt.Meter, best *incumbent) { search(&cores{s.beside(m), p, relaxed}, best) }
	}
	schedule.Run(m, best, traits,
		entry{Method: schedule.Blocks, Search: func(*halt.Meter, *incumbent) { c.searchAll(best) }},
		entry{Method: schedule.Round, Search: beside((*cores).repair)},
		entry{Method: schedule.Face, Search: beside((*cores).searchFace)},
	)
}

// cores are the searches that build on the relaxation of p. A solution costs the bound plus its reduced
// costs. So one that costs little more differs from the relaxation's only in the positions with the least, the core.
type cores struct {
	*solver
	p *fold.Program
	relax.Relaxation
}

// searchAll branches on ever larger cores.
func (c *cores) searchAll(best *incumbent) {
	for size := coreShare * (1 + len(c.p.Total)); !best.Done(); size *= coreGrowth {
		room := num.Max(c.RoomFor(c.meter, c.p, size), c.Room(best.Bound))
		room = num.Min(room, c.Room(best.Goal().Sub(num.One)))
		core, outside := c.Core(c.meter, c.p, room)
		isUseful := func(int64) bool { return best.Bound.Less(outside) && !c.Room(best.Cost).Less(room.Rsh(staleBits)) }
		c.meter.While(isUseful, func() {
			restatement{Offset: core.Offset, Lift: core.Whole, Outside: &outside}.Search(c.meter, best, func(part *incumbent) {
				c.branch(core.Program, core.X, c.Start(c.meter, core), part)
			})
		})
	}
}

// repair offers best the rounded relaxation, once sweeps have made it a solution. They are kept
// to the smallest core on which they succeed, so it costs little more.
func (c *cores) repair(best *incumbent) {
	m, p, x := c.meter, c.p, c.Rounded
	for size, outside := coreShare*(1+len(p.Total)), num.NegInf; !num.AllZero(p.Residual(x)); size *= repairGrowth {
		if !outside.Less(best.Cost) {
			return
		}
		var core *relax.Core
		core, outside = c.Around(m, p, x, c.RoomFor(m, p, size))
		if c.canSweep(core.Program) {
			x = core.Whole(c.sweepAll(core.Program, core.X))
		}
	}
	best.Offer(x, p.Cost(m, x))
}

// searchFace decides whether a solution costs just what the relaxation does, if there are very many
// ties. That is a question without costs, which sweeps and aggregation can answer.
func (c *cores) searchFace(best *incumbent) {
	if !c.Room(best.Bound).IsZero() {
		return
	}
	face, outside := c.Core(c.meter, c.p, num.Int{})
	if !aggregate.Pays(face.Program) && !c.exceeds(face.Program, fewCircuits+tiedShare*coreShare*(1+len(c.p.Total))) {
		return
	}
	if some := c.find(face.Program, nil); some.Found {
		best.Offer(face.Whole(some.Best), c.Bound())
	}
	best.Raise(outside)
}
