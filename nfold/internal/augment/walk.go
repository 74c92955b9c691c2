package augment

// Step lengths. The walk looks for steps of length 2^scale, from a length that no
// finite bound allows down to 1, and stretches each step as far as it goes. It
// leaves a scale only when no step of that length improves, so it ends at a point
// that no Graver element improves.
//
// That is quick, but the bound on the number of steps comes from a safeguard.
// With N variables, the way to the optimum is a sum of multiples of at most 2N
// Graver elements in one orthant, so the best step over all scales closes at least
// 1/(4N) of the gap. After each 2N steps at one scale, the walk takes that step.
// For numbers of L bits it thus takes O(N L) of them, and O(N² L) steps in all.
// While bounds are being repaired, a step may gain less than its price says, but
// then it ends a violation for good, which happens at most N times.

import (
	"math"
	"math/bits"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A walk moves x, an integer solution of the equations. No coordinate ever leaves
// its bounds, or gets further from them.
type walk struct {
	pricer
	p        *fold.Program
	x        []num.Int
	patience int // the steps between two uses of the safeguard

	// While bounds are being repaired, penalty stands in for the costs: it is -1 for
	// a coordinate that is too low, 1 for one too high, and otherwise 0.
	penalty    []num.Int
	violations int
}

func newWalk(m *halt.Meter, p *fold.Program, moves *moves, x []num.Int, patience int) *walk {
	w := &walk{p: p, x: x, patience: patience, penalty: make([]num.Int, len(x))}
	w.pricer = pricer{moves: moves, meter: m, dim: p.Dim(), room: make([]num.Int, 2*len(x))}
	for range moves.parts {
		m.Poll()
		w.rankings = append(w.rankings, newRanking(len(p.Bricks)))
	}
	for brick := range p.Bricks {
		for j := range w.dim {
			w.measure(brick, j)
		}
	}
	return w
}

// repair brings x within its bounds, and reports whether any solution is.
func (w *walk) repair(report fold.Reporter) bool {
	w.descend("repair", report)
	return w.violations == 0
}

// cheapen takes x from a solution to a cheapest one. If there is none, it returns
// a ray along which the cost falls. An interrupted walk leaves a solution in x.
func (w *walk) cheapen(report fold.Reporter) (ray []num.Int) {
	w.penalty = nil
	return w.descend("optimise", report)
}

func (w *walk) repairing() bool { return w.penalty != nil }

// done reports whether there is plainly nothing to improve.
func (w *walk) done() bool { return len(w.x) == 0 || w.repairing() && w.violations == 0 }

// descend takes improving steps until there is none, or one has no end.
func (w *walk) descend(phase string, report fold.Reporter) (ray []num.Int) {
	top := w.widestRoom(math.MaxInt)
	for scale := top; ; {
		report(phase, top-scale, top+1)
		ray = w.exhaust(scale)
		if ray != nil || scale == 0 || w.done() {
			report(phase, top+1, top+1)
			return ray
		}
		// A shorter step gains nothing until it fits where this one did not.
		tight := w.widestRoom(scale + bits.Len(maxPatternSize))
		scale = max(min(scale, tight)-1, 0)
	}
}

// exhaust is descend for one scale.
func (w *walk) exhaust(scale int) (ray []num.Int) {
	w.rescale(scale)
	for steps := 1; ray == nil && !w.done(); steps++ {
		s := w.search(false)
		if s.parts == nil {
			break
		}
		if steps%w.patience == 0 {
			s = w.bestOfAllScales()
			w.rescale(scale)
		}
		ray = w.take(s)
	}
	return ray
}

// bestOfAllScales returns the step that gains most, at its best scale.
func (w *walk) bestOfAllScales() (best step) {
	var least num.Int
	for scale := range w.widestRoom(math.MaxInt) + 1 {
		w.rescale(scale)
		s := w.search(true)
		if s.parts == nil {
			break // what does not fit now will not at a greater length
		}
		if change := s.price.Lsh(scale); change.Less(least) {
			best, least = s, change
		}
	}
	return best
}

// widestRoom returns the bit length of the largest finite room that has at most
// the given number of bits.
func (w *walk) widestRoom(atMost int) (widest int) {
	for _, room := range w.room {
		w.meter.Spend(1)
		if n := room.BitLen(); !room.IsInf() && n <= atMost {
			widest = max(widest, n)
		}
	}
	return widest
}
