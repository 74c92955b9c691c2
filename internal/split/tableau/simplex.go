package tableau

// The search is the dual simplex method (Lemke, 1954). Nonbasic variables rest on a bound, or
// on 0 if they have none. Each pivot takes an infeasible basic
// variable, puts it on the bound that it missed, and lets a nonbasic one make up
// the difference. If none can, that row of the tableau proves that there is no
// real solution either.
//
// Any solution will do, yet the variables get costs, scattered and fixed. With
// no costs every pivot is degenerate and the search wanders; with them the
// dual objective rises, and after a small change of bounds the next solution is
// a few pivots away. Where it fails to rise, Bland's rule (1977) takes over until
// it does, so no basis comes twice: the number of pivots is bounded by the matrix
// alone, however long the numbers are.

import (
	"math"
	"math/bits"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/heap"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A System is a matrix with bounds on its variables, and a value for each.
type System struct {
	grid
	m    *halt.Meter
	vars []variable
	cost []int64 // by column: the reduced cost

	// The rows, as bits, whose variables have changed since they were seen within bounds.
	suspects []uint64

	stuck int // the basic variable that the last Solve could not repair

	rowBuf, columnBuf []cell
	moves             heap.Heap[move] // a row may offer a million and need only a few
}

// A move is a way to repair a row: a change of one nonbasic variable.
type move struct {
	ratio    int64 // the size of its reduced cost
	variable int
	cell
}

func (a move) before(b move) bool {
	return a.ratio < b.ratio || a.ratio == b.ratio && a.variable < b.variable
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
func New(m *halt.Meter, a *sparse.Matrix, keep func(col int) bool, bounds func(v int) (lo, hi num.Int)) (*System, error) {
	g, err := newGrid(m, a, keep)
	if err != nil {
		return nil, err
	}
	s := &System{grid: g, m: m, vars: make([]variable, len(g.place)), cost: make([]int64, len(g.nonbasic))}
	s.suspects, s.moves.Less = make([]uint64, (len(g.basic)+63)/64), move.before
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
	s.m.Spend(1)
	if j < 0 {
		s.suspect(^j)
		return
	}
	if s.cost[j] != 0 && !lo.IsInf() && !hi.IsInf() {
		x.atHi = s.cost[j] < 0 // while the bounds were equal, the cost was free to change its sign
	}
	if !x.resting().Eq(x.value) {
		s.shift(j, x.resting().Sub(x.value))
	}
}

func (s *System) suspect(i int) { s.suspects[i>>6] |= 1 << (i & 63) }

// resting returns the value of x while it is nonbasic.
func (x *variable) resting() num.Int {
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
	s.m.Spend(1 + len(s.basic))
	signed := [2]num.Int{step, step.Neg()}
	for _, e := range s.columnBuf {
		y := &s.vars[s.basic[e.at]]
		y.value = y.value.Add(signed[e.sign>>1&1])
		s.suspect(int(e.at))
		if _, short := y.value.Word(); !short {
			s.m.Made(y.value)
		}
	}
}

// Solve brings every variable within its bounds, or reports that a Conflict
// forbids it. It ends at a vertex, if there is one: d variables that determine
// the rest are each on a bound, or have none and are 0. After a Conflict the
// bounds may be changed and Solve called again, but not after an error.
func (s *System) Solve() (ok bool, err error) {
	for stalled := false; ; {
		r := s.violatedRow(stalled)
		if r < 0 {
			return true, nil
		}
		x := &s.vars[s.basic[r]]
		x.atHi = x.hi.Less(x.value)
		need := int32(x.resting().Cmp(x.value))
		s.rowBuf = s.rowCells(r, s.rowBuf)

		entering, ok := s.choose(x, need, stalled)
		if !ok {
			s.stuck = s.basic[r]
			return false, nil
		}
		if err := s.exchange(r, entering.cell); err != nil {
			return false, err
		}
		stalled = entering.ratio == 0
	}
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
			if x := &s.vars[s.basic[i]]; x.value.Less(x.lo) || x.hi.Less(x.value) {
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
// moves that cannot go far enough: each flips from one bound to the other, with no pivot.
func (s *System) choose(x *variable, need int32, bland bool) (entering move, ok bool) {
	moves := &s.moves
	moves.Items = moves.Items[:0]
	for _, e := range s.rowBuf {
		s.m.Spend(2)
		v := s.nonbasic[e.at]
		if y := &s.vars[v]; (e.sign == need) != y.atHi && y.lo.Less(y.hi) || y.lo.IsInf() && y.hi.IsInf() {
			moves.Items = append(moves.Items, move{max(s.cost[e.at], -s.cost[e.at]), v, e})
		}
	}
	if moves.Len() == 0 {
		return move{}, false
	}
	moves.Init()
	for !bland && moves.Len() > 1 {
		y := &s.vars[moves.Min().variable]
		if !y.hi.Sub(y.lo).Less(x.resting().Sub(x.value).Abs()) {
			break
		}
		y.atHi = !y.atHi
		s.shift(int(moves.Pop().at), y.resting().Sub(y.value))
	}
	return moves.Min(), true
}

// exchange puts the variable of row r, which is in rowBuf, on its bound by
// changing the variable of the given cell, and pivots there.
func (s *System) exchange(r int, at cell) error {
	x, c := &s.vars[s.basic[r]], int(at.at)
	s.shift(c, num.Int{}.AddSigned(int(at.sign), x.resting().Sub(x.value)))
	ratio := s.cost[c] * int64(at.sign)
	for _, e := range s.rowBuf {
		s.cost[e.at] -= ratio * int64(e.sign)
	}
	s.cost[c] = ratio
	s.m.Spend(len(s.rowBuf) + len(s.columnBuf)*s.width)
	return s.pivot(r, c, at.sign, s.columnBuf)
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
	tooHigh := s.vars[s.stuck].atHi
	add(s.stuck, tooHigh)
	s.m.Spend(len(s.rowBuf))
	for _, e := range s.rowBuf {
		add(s.nonbasic[e.at], (e.sign < 0) == tooHigh)
	}
	return c
}
