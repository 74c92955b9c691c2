package search

import (
	"math"

	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/heuristic/sweep"
	"github.com/unimod/unimod/internal/engine/pass/aggregate"
	"github.com/unimod/unimod/internal/num"
)

const (
	// The bricks of the basis are searched first if they are likely to be at most one in bricksPerBasic, for
	// one part in basisShare of the work of the relaxation.
	bricksPerBasic, basisShare = 4, 2

	// Branch and bound mostly ends soon. So unless a gap is allowed, the other heuristics wait until it
	// has had heuristicsDelay times the work of the relaxation.
	heuristicsDelay = 4

	// repairGrowth is by how much each core on which sweeps repair the rounded relaxation is larger
	// than the last.
	repairGrowth = 4
)

// The heuristics improve the incumbent between the time slices of branch and bound.
type heuristics struct {
	*solver
	p       *fold.Program
	relaxed relax.Relaxation
	best    *incumbent

	local     pausable // nil until they have begun
	due, work int64    // of their next time slice
}

// newHeuristics returns the heuristics for a relaxation that has taken the given work.
func (s *solver) newHeuristics(p *fold.Program, relaxed relax.Relaxation, best *incumbent, work int64) *heuristics {
	h := &heuristics{solver: s, p: p, relaxed: relaxed, best: best, due: s.meter.Spent(), work: work}
	if best.Gap == nil {
		h.due += heuristicsDelay * work
	}
	return h
}

// searchBasis looks briefly for a solution that reaches the bound, and differs from the rounded relaxation
// only in the bricks of its basis. There mostly is one, and it is found much sooner than among all ties.
func (h *heuristics) searchBasis() {
	p, relaxed, best := h.p, h.relaxed, h.best
	if best.Done() || len(p.Bricks) < bricksPerBasic*len(p.Total) {
		return
	}
	room := relaxed.Room(best.Bound)
	core := relax.NewCore(h.meter, p, relaxed.Rounded, func(at int) bool {
		return relaxed.Basis.Moves[at/p.Dim()] && !room.Less(relaxed.Reduced[at].Abs())
	})
	if h.isTied(core.Program, 1+len(p.Total)) {
		return
	}
	part := follower(best, core.Offset, best.Bound, core.Whole)
	end := h.meter.Spent() + h.work/basisShare
	h.branch(core.Program, core.X, relaxed.Start(h.meter, core), part, func() bool { return best.Done() || h.meter.Spent() > end })
}

// begin runs the heuristics that run only once, unless they have.
func (h *heuristics) begin() {
	if h.local != nil {
		return
	}
	h.repair()
	h.searchFace()
	h.local = h.newLocalSearch(h.p, h.best)
	if h.canSweep(h.p) && h.best.Gap == nil {
		h.due = math.MaxInt64 // only the optimum would be better than the repaired solution
	}
}

func (h *heuristics) runIfDue() {
	switch {
	case h.meter.Spent() < h.due || h.best.Done():
	case h.local == nil:
		h.begin()
	default: // ever longer time slices, each half as long as that of branch and bound after it
		h.local.Run(h.work)
		h.work *= 2
		h.due = h.meter.Spent() + h.work
	}
}

// repair offers best the rounded relaxation, once sweeps have made it a solution. They are kept
// to the smallest core on which they succeed, so it costs little more.
func (h *heuristics) repair() {
	p, relaxed, best := h.p, h.relaxed, h.best
	x := relaxed.Rounded
	for size, beyond := coreShare*(1+len(p.Total)), num.NegInf; !num.AllZero(p.Residual(x)); size *= repairGrowth {
		if !h.canSweep(p) || !beyond.Less(best.Cost) {
			return
		}
		var core *relax.Core
		core, beyond = relaxed.Around(h.meter, p, x, relaxed.RoomFor(h.meter, size))
		if h.canSweep(core.Program) {
			sweep.New(h.meter, h.shape.Graph, core.Program, core.X, core.Residual(core.X)).Descend(h.report, nil)
			x = core.Whole(core.X)
		}
	}
	best.Offer(x, p.Cost(x))
}

// searchFace decides whether a solution costs just what the relaxation does, if there are very many
// ties. That is a question without costs, which sweeps and aggregation can answer.
func (h *heuristics) searchFace() {
	p, l, best := h.p, h.relaxed.Lagrangian, h.best
	if best.Done() || !l.Room(best.Bound).IsZero() {
		return
	}
	face, beyond := l.Core(h.meter, p, num.Int{})
	if !aggregate.Pays(face.Program) && !h.isTied(face.Program, coreShare*(1+len(p.Total))) {
		return
	}
	if y := h.solveAny(face.Program); y != nil {
		best.Offer(face.Whole(y), best.Bound)
	}
	best.Raise(beyond)
}
