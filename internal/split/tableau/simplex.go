package tableau

// The search is the dual simplex method. Nonbasic variables rest on a bound, or
// on 0 if they have none. Each pivot takes a basic variable that is out of
// bounds, puts it on the bound that it missed, and lets a nonbasic one make up
// the difference. If none can, that row of the tableau proves that there is no
// real solution either.
//
// Any solution will do, yet the variables get costs, scattered and fixed. With
// no costs every pivot is degenerate and the search wanders; with them the
// dual objective rises, and after a small change of bounds the next solution is
// a few pivots away. Where it fails to rise, Bland's rule takes over until it
// does, so no basis comes twice: the number of pivots is bounded by the matrix
// alone, however long the numbers are.

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A System is a matrix with bounds on its variables, and a value for each.
type System struct {
	grid
	work *halt.Meter
	vars []variable
	cost []int64 // by column: the reduced cost

	rowBuf, columnBuf []cell
	moves             moveHeap
}

type variable struct {
	value, lo, hi num.Int
	atHi          bool // a nonbasic variable rests on hi, not on lo
}

// A Conflict is a signed sum of variables that is 0 for every x, but negative
// even with each of Plus at its upper bound and each of Minus at its lower.
type Conflict struct {
	Plus, Minus []int
}

// New returns the system of a in which each variable v lies within bounds(v).
// Bounds may be infinite, and must not cross. Only the columns for which keep
// is true are read; the others count as zero.
func New(work *halt.Meter, a *sparse.Matrix, keep func(col int) bool, bounds func(v int) (lo, hi num.Int)) (*System, error) {
	g, err := newGrid(work, a, keep)
	if err != nil {
		return nil, err
	}
	s := &System{grid: g, work: work, vars: make([]variable, len(g.place)), cost: make([]int64, len(g.nonbasic))}
	for v := range s.vars {
		lo, hi := bounds(v)
		if v < len(s.cost) {
			switch {
			case !lo.IsInf():
				s.cost[v] = scatter(v)
			case !hi.IsInf():
				s.cost[v], s.vars[v].atHi = -scatter(v), true
			}
		}
		s.Bound(v, lo, hi)
	}
	return s, nil
}

// scatter returns a number from 1 to 2^30 that looks unrelated to v.
func scatter(v int) int64 {
	h := uint64(v+1) * 0x9e3779b97f4a7c15
	h = (h ^ h>>29) * 0xbf58476d1ce4e5b9
	return 1 + int64(h>>34)
}

// Value returns the value of variable v.
func (s *System) Value(v int) num.Int { return s.vars[v].value }

// Bound gives variable v new bounds. They must be finite where the old ones were.
func (s *System) Bound(v int, lo, hi num.Int) {
	x := &s.vars[v]
	x.lo, x.hi = lo, hi
	j := s.place[v]
	if j >= 0 && s.cost[j] != 0 && !lo.IsInf() && !hi.IsInf() {
		x.atHi = s.cost[j] < 0 // while the bounds were equal, the cost was free to change its sign
	}
	if j >= 0 && !x.rest().Eq(x.value) {
		s.shift(j, x.rest().Sub(x.value))
	}
	s.work.Spend(1)
}

// rest returns the value of x while it is nonbasic.
func (x *variable) rest() num.Int {
	switch {
	case x.atHi:
		return x.hi
	case x.lo.IsInf():
		return num.Int{}
	}
	return x.lo
}

// shift adds step to the variable of column j, and updates the basic ones. It
// leaves the column in columnBuf.
func (s *System) shift(j int, step num.Int) {
	x := &s.vars[s.nonbasic[j]]
	x.value = x.value.Add(step)
	s.columnBuf = s.columnCells(j, s.columnBuf)
	s.work.Spend(1 + len(s.basic))
	signed := [2]num.Int{step, step.Neg()}
	for _, e := range s.columnBuf {
		y := &s.vars[s.basic[e.at]]
		y.value = y.value.Add(signed[e.sign>>1&1])
		if _, short := y.value.Word(); !short {
			s.work.Made(y.value)
		}
	}
}

// Solve brings every variable within its bounds, or returns the Conflict that
// forbids it. It ends at a vertex, if there is one: d variables that determine
// the rest are each on a bound, or have none and are 0. After a Conflict the
// bounds may be changed and Solve called again, but not after an error.
func (s *System) Solve() (*Conflict, error) {
	for stalled := false; ; {
		r := s.violatedRow(stalled)
		if r < 0 {
			return nil, nil
		}
		x := &s.vars[s.basic[r]]
		x.atHi = x.hi.Less(x.value)
		need := int32(x.rest().Cmp(x.value))
		s.rowBuf = s.rowCells(r, s.rowBuf)

		entering, ok := s.choose(x, need, stalled)
		if !ok {
			return s.conflict(r, need), nil
		}
		if err := s.exchange(r, entering.cell); err != nil {
			return nil, err
		}
		stalled = entering.price == 0
	}
}

// violatedRow returns a row whose variable is out of bounds, or -1: the one
// with the fewest nonzeros, or by Bland's rule the one with the least variable.
func (s *System) violatedRow(bland bool) int {
	best, least := -1, 0
	s.work.Spend(len(s.basic))
	for i, v := range s.basic {
		if x := &s.vars[v]; x.value.Less(x.lo) || x.hi.Less(x.value) {
			rank := v
			if !bland {
				s.work.Spend(s.width)
				rank = s.weight(i)
			}
			if best < 0 || rank < least {
				best, least = i, rank
			}
		}
	}
	return best
}

// choose returns the cheapest move that takes x, whose row is in rowBuf, in the
// direction of need. Unless Bland's rule applies, it first makes the cheaper moves
// that cannot go far enough: each goes from one bound to the other, with no pivot.
func (s *System) choose(x *variable, need int32, bland bool) (entering move, ok bool) {
	moves := slices.Grow(s.moves[:0], len(s.rowBuf))
	for _, e := range s.rowBuf {
		s.work.Spend(1)
		v := s.nonbasic[e.at]
		if y := &s.vars[v]; (e.sign == need) != y.atHi && y.lo.Less(y.hi) || y.lo.IsInf() && y.hi.IsInf() {
			moves = append(moves, move{max(s.cost[e.at], -s.cost[e.at]), v, e})
		}
	}
	if s.moves = moves; len(moves) == 0 {
		return move{}, false
	}
	for moves.arrange(s.work); !bland && len(moves) > 1; moves = moves.withoutFirst() {
		y := &s.vars[moves[0].variable]
		if !y.hi.Sub(y.lo).Less(x.rest().Sub(x.value).Abs()) {
			break
		}
		y.atHi = !y.atHi
		s.shift(int(moves[0].at), y.rest().Sub(y.value))
	}
	return moves[0], true
}

// exchange puts the variable of row r, which is in rowBuf, on its bound by
// changing the variable of the given cell, and pivots there.
func (s *System) exchange(r int, at cell) error {
	x, c := &s.vars[s.basic[r]], int(at.at)
	s.shift(c, num.Int{}.AddSigned(int(at.sign), x.rest().Sub(x.value)))
	ratio := s.cost[c] * int64(at.sign)
	for _, e := range s.rowBuf {
		s.cost[e.at] -= ratio * int64(e.sign)
	}
	s.cost[c] = ratio
	s.work.Spend(len(s.rowBuf) + len(s.columnBuf)*s.width)
	return s.pivot(r, c, at.sign, s.columnBuf)
}

// conflict reads off row r, which is in rowBuf and cannot go in the direction of need.
func (s *System) conflict(r int, need int32) *Conflict {
	c := new(Conflict)
	add := func(v int, plus bool) {
		if plus {
			c.Plus = append(c.Plus, v)
		} else {
			c.Minus = append(c.Minus, v)
		}
	}
	add(s.basic[r], need < 0)
	for _, e := range s.rowBuf {
		s.work.Spend(1)
		add(s.nonbasic[e.at], e.sign == need)
	}
	return c
}
