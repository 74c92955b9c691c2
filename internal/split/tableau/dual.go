package tableau

// Solve is the dual simplex method (Lemke, 1954). Each pivot takes an infeasible basic
// variable, puts it on the bound that it missed, and lets a nonbasic one make up the
// difference. If none can, that row of the tableau proves that there is no real
// solution either.
//
// Any solution will do, yet the variables get costs, scattered and fixed. With
// no costs every pivot is degenerate and the search wanders; with them the
// dual objective rises, and after a small change of bounds the next solution is
// a few pivots away. Where it fails to rise, Bland's rule (1977) takes over until
// it does, so no basis comes twice: the number of pivots is bounded by the matrix
// alone, however long the numbers are. A nonbasic variable is on its lower bound if
// its reduced cost is positive, on its upper if that is negative, and else anywhere.

import (
	"math"
	"math/bits"

	"github.com/unimod/unimod/internal/num"
)

// A move is a way to repair a row: a change of one nonbasic variable.
type move struct {
	ratio    int64 // the size of its reduced cost
	variable int
	cell
}

func (a move) before(b move) bool {
	return a.ratio < b.ratio || a.ratio == b.ratio && a.variable < b.variable
}

// A Conflict is a signed sum of variables that is 0 for every x, but negative
// even with each of Plus at its upper bound and each of Minus at its lower.
type Conflict struct {
	Plus, Minus []int
}

// Solve brings every variable within its bounds, or reports that a Conflict forbids it.
// If all bounds came from Bound, it ends at a vertex, if there is one: d variables that
// determine the rest are each on a bound, or have none and are 0. After a Conflict the
// bounds may be changed and Solve called again, but not after an error.
func (s *System) Solve() (ok bool, err error) {
	for stalled := false; ; {
		r := s.violatedRow(stalled)
		if r < 0 {
			return true, nil
		}
		x := &s.vars[s.basic[r]]
		need := x.need()
		s.loadRow(r)
		entering, ok := s.choose(x, need, stalled)
		if !ok {
			s.stuck = s.basic[r]
			return false, nil
		}
		c := int(entering.at)
		s.loadColumn(c)
		s.shift(c, num.Int{}.AddSigned(int(entering.sign), x.bound(-need).Sub(x.value)))
		ratio := s.cost[c] * int64(entering.sign)
		for _, e := range s.rowBuf {
			s.cost[e.at] -= ratio * int64(e.sign)
		}
		s.cost[c], stalled = ratio, ratio == 0
		if err := s.exchange(r, entering.cell); err != nil {
			return false, err
		}
	}
}

// need returns the direction in which x must move to be within its bounds, or 0.
func (x *variable) need() int32 {
	switch {
	case x.value.Less(x.lo):
		return 1
	case x.hi.Less(x.value):
		return -1
	}
	return 0
}

// violatedRow returns a row whose variable is out of bounds, or -1: the one
// with the fewest nonzeros, or by Bland's rule the one with the least variable.
func (s *System) violatedRow(bland bool) int {
	best, least := -1, math.MaxInt
	for k, rows := range s.suspects {
		s.m.Spend(1 + bits.OnesCount64(rows))
		for ; rows != 0; rows &= rows - 1 {
			i := 64*k + bits.TrailingZeros64(rows)
			rank := s.weights[i]
			if bland {
				rank = s.basic[i]
			}
			if rank >= least {
				continue
			}
			if s.vars[s.basic[i]].need() != 0 {
				best, least = i, rank
			} else {
				s.suspects[k] &^= rows & -rows
			}
		}
	}
	return best
}

// choose is the ratio test. It returns the cheapest move that takes x, whose row is in
// rowBuf, in the direction of need. Unless Bland's rule applies, it first makes the cheaper
// moves that cannot go far enough: each takes its variable to a bound, with no pivot.
func (s *System) choose(x *variable, need int32, bland bool) (entering move, ok bool) {
	moves := &s.moves
	moves.Items = moves.Items[:0]
	for _, e := range s.rowBuf {
		s.m.Spend(1)
		v := s.nonbasic[e.at]
		if s.vars[v].hasRoom(need * e.sign) {
			moves.Items = append(moves.Items, move{max(s.cost[e.at], -s.cost[e.at]), v, e})
		}
	}
	if moves.Len() == 0 {
		return move{}, false
	}
	moves.Init()
	for !bland && moves.Len() > 1 {
		y, direction := &s.vars[moves.Min().variable], need*moves.Min().sign
		if !y.room(direction).Less(x.bound(-need).Sub(x.value).Abs()) {
			break
		}
		s.moveTo(int(moves.Pop().at), y.bound(direction))
	}
	return moves.Min(), true
}

// Conflict returns what made the last Solve fail, if no bound has changed since.
func (s *System) Conflict() (c Conflict) {
	add := func(v int, plus bool) {
		if plus {
			c.Plus = append(c.Plus, v)
		} else {
			c.Minus = append(c.Minus, v)
		}
	}
	tooHigh := s.vars[s.stuck].need() < 0
	add(s.stuck, tooHigh)
	s.m.Spend(len(s.rowBuf))
	for _, e := range s.rowBuf {
		add(s.nonbasic[e.at], (e.sign < 0) == tooHigh)
	}
	return c
}
