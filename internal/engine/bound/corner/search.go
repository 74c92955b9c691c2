// Package corner searches the integer points near the optimal vertex of a relaxation, by
// meeting in the middle (Horowitz and Sahni, 1974) in Gomory's group (1969).
//
// An integer point is the vertex plus whole steps of the nonbasic variables, and costs the
// vertex's cost plus their reduced costs. Its basic variables are whole only if the steps
// add up to one particular element of a finite group, whose order is the basis's
// determinant. Where that is in the millions, branching fixes one fraction after another
// and hardly ever meets an integer point. But the steps can be divided into two halves, the
// cheap sums of each half listed, and the two lists matched in a hash table. A match is a
// solution if the basic variables also keep their bounds.
//
// The lists hold sums of ever more steps. Once they hold all that are cheap enough,
// finding no solution proves that there is none.
package corner

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

const (
	// Each round allows one more step up to shortSums, and half as many again after that, when
	// the room for costs has slowed the growth of the lists.
	shortSums = 6
	// mostSteps is the length of the longest sums. The search gives up if it needs longer ones.
	mostSteps = 1 << 9
)

// A search seeks a solution that costs at most a target.
type search struct {
	meter  *halt.Meter
	best   *fold.Incumbent[[]num.Int]
	vertex *vertex
	*moves
	table table
	walk  walk
}

// Search offers best solutions of p and raises its bound, until it is done or p is seen not to suit
// the method. It starts from a basis that should be optimal, or nearly so.
func Search(m *halt.Meter, p *simplex.Program, start simplex.Basis, best *fold.Incumbent[[]num.Int]) {
	s := &search{meter: m, best: best, vertex: newVertex(m, p, start)}
	for suits := s.vertex != nil; suits && !best.Done(); {
		target := num.Min(num.Max(s.vertex.promisingCost(), best.Bound), best.Cost.Sub(num.One))
		isOpen := func(int64) bool { return target.Less(best.Cost) && !target.Less(best.Bound) }
		if s.moves = s.vertex.moves(target); s.moves == nil {
			return
		}
		m.While(isOpen, func() { suits = s.decide(target) })
	}
}

// decide finds a solution within the target or raises the bound past it, and reports false if it can do neither.
//
// A round matches each half's cheap sums with all sums of the other, since one of a solution's
// two sums takes at most half the room.
func (s *search) decide(target num.Int) bool {
	for steps := 1; steps <= mostSteps; steps = longer(steps) {
		complete := s.all // no sum is left out
		for half := range 2 {
			complete = s.list(half, steps) && complete
			if s.probe(half, steps) {
				return true
			}
			complete = complete && s.walk.isComplete()
		}
		if complete {
			s.best.Raise(target.Add(num.One))
			return true
		}
		if s.walk.isComplete() && s.table.full {
			break
		}
	}
	return false
}

func longer(steps int) int {
	if steps < shortSums {
		return steps + 1
	}
	return steps + steps/2
}

// list puts the cheap sums of a half in the table, and reports whether those are all.
func (s *search) list(half, steps int) (complete bool) {
	s.table.reset()
	s.walk.begin(s.listed[half], s.order, 0, s.room/2, steps)
	for s.table.add(s.meter, &s.walk) && s.walk.next() {
		s.meter.Spend(10)
	}
	s.table.index(s.meter)
	return s.walk.isComplete()
}

// probe looks the sums of the other half up in the table, and reports whether that gives a better solution.
func (s *search) probe(half, steps int) bool {
	s.walk.begin(s.probed[1-half], s.order, s.shortfall, s.room, steps)
	for more := true; more; more = s.walk.next() {
		s.meter.Spend(5)
		if sum := s.walk.last(); s.table.mayHold(sum.element) && s.match(sum, half) {
			return true
		}
	}
	return false
}

// match tries the table's sums that complete the walk's.
func (s *search) match(sum partial, half int) bool {
	s.meter.Spend(50)
	for k := s.table.first(sum.element); k >= 0; k = s.table.sums[k].next {
		s.meter.Spend(20)
		other := &s.table.sums[k]
		if other.element != sum.element || other.cost > min(sum.cost, s.room-sum.cost) {
			continue
		}
		s.taken = s.table.appendMoves(s.walk.appendMoves(s.taken[:0]), k, s.listed[half])
		x := s.vertex.reach(s.moves, s.taken)
		if x != nil && s.best.Offer(x, simplex.Value(s.meter, s.vertex.program.Cost, x)) {
			return true
		}
	}
	return false
}
