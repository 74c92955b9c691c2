package search

import (
	"math"

	"github.com/unimod/unimod/internal/engine/aggregate"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/relax"
	"github.com/unimod/unimod/internal/engine/sweep"
	"github.com/unimod/unimod/internal/num"
)

const (
	// Branch and bound mostly ends soon. So unless a gap is allowed, the heuristics wait until it
	// has had one part in heuristicsDelay of the work of the relaxation.
	heuristicsDelay = 4

	// repairGrowth is by how much each core on which sweeps repair the rounded relaxation is larger
	// than the last.
	repairGrowth = 4
)

// newHeuristics returns a function to call between the time slices of branch and bound, which
// runs the heuristics that are due. The relaxation has taken the given work.
func (s *solver) newHeuristics(p *fold.Program, relaxed relax.Relaxation, best *incumbent, work int64) func() {
	due := s.meter.Spent()
	if best.Gap == nil {
		due += work / heuristicsDelay
	}
	var local pausable
	return func() {
		switch {
		case s.meter.Spent() < due || best.Done():
		case local == nil:
			s.repair(p, relaxed, best)
			s.searchFace(p, relaxed.Lagrangian, best)
			local = s.newLocalSearch(p, best)
			if s.canSweep(p) && best.Gap == nil {
				due = math.MaxInt64 // only the optimum would be better than the repaired solution
			}
		default: // ever longer turns, each half as long as that of branch and bound after it
			local.Run(work)
			work *= 2
			due = s.meter.Spent() + work
		}
	}
}

// repair offers best the rounded relaxation, once sweeps have made it a solution. They are kept
// to the smallest core on which they succeed, so it costs little more.
func (s *solver) repair(p *fold.Program, relaxed relax.Relaxation, best *incumbent) {
	x := relaxed.Rounded
	for size, beyond := coreShare*(1+len(p.Total)), num.NegInf; !num.AllZero(p.Residual(x)); size *= repairGrowth {
		if !s.canSweep(p) || !beyond.Less(best.Cost) {
			return
		}
		var core *relax.Core
		core, beyond = relaxed.Around(s.meter, p, x, relaxed.RoomFor(s.meter, size))
		if s.canSweep(core.Program) {
			sweep.New(s.meter, s.shape.Graph, core.Program, core.X, core.Residual(core.X)).Descend(s.report, nil)
			x = core.Whole(core.X)
		}
	}
	best.Offer(x, p.Cost(x))
}

// searchFace decides whether a solution costs just what the relaxation does, if very many bricks
// have ties. That is a question without costs, so those bricks can be aggregated.
func (s *solver) searchFace(p *fold.Program, l *relax.Lagrangian, best *incumbent) {
	if best.Done() || !l.Room(best.Bound).IsZero() {
		return
	}
	face, beyond := l.Core(s.meter, p, num.Int{})
	if !aggregate.Pays(face.Program) {
		return
	}
	r, no := s.start(withoutCost(face.Program))
	if no == nil {
		if y, no := s.find(r); no == nil {
			best.Offer(face.Whole(y), best.Bound)
		}
	}
	best.Raise(beyond)
}
