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

// A Search can pause at any point of its lists.
type Search struct {
	meter   *halt.Meter
	program *simplex.Program
	best    *fold.Incumbent[[]num.Int]
	start   simplex.Basis

	vertex *vertex
	target num.Int // the greatest cost that is sought
	*moves
	hopeless bool

	// A round matches each half's cheap sums with all sums of the other, since one of a
	// solution's two sums takes at most half the room.
	steps    int  // the most in a sum
	half     int  // the half that is in the table
	complete bool // the round has left out no sum so far
	table    table
	walk     walk
	probing  bool
}

// New returns a search for a solution of p that costs less than best.Cost. It starts from a
// basis that should be optimal, or nearly so. The search keeps p and does not change it.
func New(m *halt.Meter, p *simplex.Program, start simplex.Basis, best *fold.Incumbent[[]num.Int]) *Search {
	return &Search{meter: m, program: p, best: best, start: start}
}

// Hopeless reports whether the search has found that the program does not suit it.
func (s *Search) Hopeless() bool { return s.hopeless }

// Run searches for about that much work, offers solutions to the incumbent and raises its bound.
func (s *Search) Run(work int64) {
	for start := s.meter.Spent(); !s.hopeless && !s.best.Done() && s.meter.Spent()-start < work; {
		switch {
		case s.vertex == nil:
			s.vertex = newVertex(s.meter, s.program, s.start)
			s.hopeless = s.vertex == nil
		case s.moves == nil || !s.target.Less(s.best.Cost) || s.target.Less(s.best.Bound):
			s.aim()
		case s.probing:
			s.probe()
		default:
			s.list()
		}
	}
}

// aim picks the target, and starts the first round for it.
func (s *Search) aim() {
	s.target = num.Min(num.Max(s.vertex.promisingCost(), s.best.Bound), s.best.Cost.Sub(num.One))
	s.moves = s.vertex.moves(s.target)
	if s.moves == nil {
		s.hopeless = true
		return
	}
	s.steps = 0
	s.nextRound()
}

// nextRound allows longer sums.
func (s *Search) nextRound() {
	if s.steps < shortSums {
		s.steps++
	} else {
		s.steps += s.steps / 2
	}
	s.hopeless = s.steps > mostSteps
	s.complete = s.all
	s.beginList(0)
}

func (s *Search) beginList(half int) {
	s.half, s.probing = half, false
	s.table.reset()
	s.walk.begin(s.listed[half], s.order, 0, s.room/2, s.steps)
}

// batch is the number of sums between two looks at the incumbent and the meter.
const batch = 1 << 10

// list puts more sums in the table.
func (s *Search) list() {
	for range batch {
		s.meter.Spend(10)
		if s.table.add(s.meter, &s.walk) && s.walk.next() {
			continue
		}
		s.complete = s.complete && s.walk.isComplete()
		s.table.index(s.meter)
		s.walk.begin(s.probed[1-s.half], s.order, s.shortfall, s.room, s.steps)
		s.probing = true
		return
	}
}

// probe looks more sums up in the table.
func (s *Search) probe() {
	s.meter.Spend(5 * batch)
	for range batch {
		sum := s.walk.last()
		if s.table.mayHold(sum.element) && s.match(sum) {
			return
		}
		if !s.walk.next() {
			s.endProbes()
			return
		}
	}
}

// match tries the table's sums that complete the walk's, and reports whether one is a better solution.
func (s *Search) match(sum partial) bool {
	s.meter.Spend(50)
	for k := s.table.first(sum.element); k >= 0; k = s.table.sums[k].next {
		s.meter.Spend(20)
		other := &s.table.sums[k]
		if other.element != sum.element || other.cost > min(sum.cost, s.room-sum.cost) {
			continue
		}
		s.taken = s.table.appendMoves(s.walk.appendMoves(s.taken[:0]), k, s.listed[s.half])
		x := s.vertex.reach(s.moves, s.taken)
		if x != nil && s.best.Offer(x, simplex.Value(s.meter, s.program.Cost, x)) {
			return true
		}
	}
	return false
}

func (s *Search) endProbes() {
	s.complete = s.complete && s.walk.isComplete()
	switch {
	case s.half == 0:
		s.beginList(1)
	case s.complete:
		s.best.Raise(s.target.Add(num.One))
	case s.walk.isComplete() && s.table.full:
		s.hopeless = true
	default:
		s.nextRound()
	}
}
