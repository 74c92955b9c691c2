package tableau

import "github.com/unimod/unimod/internal/num"

// Minimise goes from a solution to one of the least cost, by the primal simplex method.
// The costs are by coordinate. If there is no least, it takes one step along a ray and
// reports false. Only Start may follow, apart from reading the result.
//
// The column with the largest reduced cost enters (Dantzig's rule), except that Bland's
// rule takes over for as long as the pivots are degenerate.
func (s *System) Minimise(cost []num.Int) (bounded bool, err error) {
	s.Price(cost)
	for stalled := false; ; {
		c := s.improvingColumn(stalled)
		if c < 0 {
			return true, nil
		}
		direction := -int32(s.reduced[c].Sign())
		s.loadColumn(c)
		step, blocking := s.blockingRow(c, direction)
		if step.IsInf() {
			s.shift(c, num.Of(direction))
			return false, nil
		}
		stalled = step.IsZero()
		if !stalled {
			s.shift(c, step.Mul(num.Of(direction)))
		}
		if blocking.sign == 0 {
			continue
		}
		ratio := s.reduced[c].Mul(num.Of(blocking.sign))
		s.subtractRow(int(blocking.at), ratio)
		s.reduced[c] = ratio
		if err := s.exchange(int(blocking.at), cell{int32(c), blocking.sign}); err != nil {
			return false, err
		}
	}
}

// Reduced returns the reduced cost of variable v after Price or Minimise. That of a row is its dual.
func (s *System) Reduced(v int) num.Int {
	if j := s.place[v]; j >= 0 {
		return s.reduced[j]
	}
	return num.Int{}
}

// Price computes the reduced costs of the present basis, for costs by coordinate.
func (s *System) Price(cost []num.Int) {
	if s.reduced == nil {
		s.reduced = make([]num.Int, len(s.nonbasic))
	}
	for j, v := range s.nonbasic {
		s.reduced[j] = num.Int{}
		if v < len(cost) {
			s.reduced[j] = cost[v]
		}
	}
	for i, v := range s.basic {
		if v < len(cost) && !cost[v].IsZero() {
			s.subtractRow(i, cost[v].Neg())
		}
	}
}

// subtractRow takes f times row i from the reduced costs.
func (s *System) subtractRow(i int, f num.Int) {
	s.loadRow(i)
	s.m.Spend(len(s.rowBuf) * (f.BitLen() / 64))
	for _, e := range s.rowBuf {
		num.Put(&s.reduced[e.at], s.reduced[e.at].AddSigned(-int(e.sign), f))
	}
}

// improvingColumn returns a column whose variable can lower the cost, or -1.
func (s *System) improvingColumn(bland bool) int {
	s.m.Spend(len(s.reduced))
	best := -1
	for j, d := range s.reduced {
		v := s.nonbasic[j]
		if d.IsZero() || !s.vars[v].hasRoom(-int32(d.Sign())) {
			continue
		}
		if best < 0 || bland && v < s.nonbasic[best] || !bland && s.reduced[best].Abs().Less(d.Abs()) {
			best = j
		}
	}
	return best
}

// blockingRow is the ratio test. It returns how far the variable of the loaded column c
// can move, and the cell of the row that stops it, which is zero if its own bound does.
// Ties go to the least variable.
func (s *System) blockingRow(c int, direction int32) (step num.Int, blocking cell) {
	first := s.nonbasic[c]
	step = s.vars[first].room(direction)
	for _, e := range s.columnBuf {
		v := s.basic[e.at]
		room := s.m.Made(s.vars[v].room(direction * e.sign))
		if order := room.Cmp(step); order < 0 || order == 0 && v < first {
			step, blocking, first = room, e, v
		}
	}
	return step, blocking
}
