package floating

// The steps of a pivot that the primal and the dual method share.

import (
	"math"

	"github.com/unimod/unimod/internal/linear/lu"
)

// gain returns the rate at which the cost falls as j leaves its bound.
func (s *Simplex) gain(j int) float64 {
	if s.side[j] == AtZero {
		return math.Abs(s.reduced[j])
	}
	return -s.reduced[j] * direction[s.side[j]&3]
}

// direction is the sign with which a variable leaves its side.
var direction = [4]float64{AtMin: 1, AtMax: -1}

// flip moves the nonbasic j to its other bound, and returns the change.
func (s *Simplex) flip(j int) float64 {
	old := s.x[j]
	if s.side[j] == AtMin {
		s.side[j], s.x[j] = AtMax, s.hi[j]
	} else {
		s.side[j], s.x[j] = AtMin, s.lo[j]
	}
	s.objective += (s.x[j] - old) * s.given.cost[j]
	return s.x[j] - old
}

// advance subtracts a multiple of a solved column from the basic variables.
func (s *Simplex) advance(column *lu.Vector, step float64) {
	s.meter.Spend(4 * len(column.Support))
	fall := 0.0
	for _, slot := range column.Support {
		j, change := s.head[slot], step*column.Value[slot]
		s.x[j] -= change
		fall += change * s.given.cost[j]
		s.inspect(int(slot), j)
	}
	s.objective -= fall
}

// inspect records by how much j, the variable of a slot, violates its bounds.
func (s *Simplex) inspect(slot, j int) {
	excess := s.lo[j] - s.x[j]
	if over := s.x[j] - s.hi[j]; over > excess {
		excess = over
	}
	switch {
	case excess > s.accuracy.bounds:
		if s.excess[slot] < 0 {
			s.suspects = append(s.suspects, int32(slot))
		}
		s.excess[slot] = excess * excess
	case s.excess[slot] > 0:
		s.excess[slot] = 0
	}
}

// exchange lets q replace the basic variable of slot r, which goes to the given
// side. The row and the column must be loaded.
func (s *Simplex) exchange(r, q int, to Side) {
	p, pivot := s.head[r], s.column.Value[r]
	bound := s.lo[p]
	if to == AtMax {
		bound = s.hi[p]
	}
	step := (s.x[p] - bound) / pivot
	s.advance(&s.column, step)
	s.objective += step * s.given.cost[q]
	s.x[q] += step
	s.x[p] = bound

	price := s.reduced[q] / pivot
	s.meter.Spend(len(s.row))
	for _, e := range s.row {
		s.reduced[e.At] -= price * e.Value
	}
	s.reduced[q], s.reduced[p] = 0, -price

	s.side[p], s.side[q] = to, Basic
	s.setMovable(p, s.lo[p] < s.hi[p])
	s.setMovable(q, false)
	slot := s.inverse.Replace(r, pivot)
	s.head[r], s.head[slot], s.excess[r] = -1, q, 0
	s.inspect(slot, q)
	s.credit -= solvesPerPivot * int64(s.inverse.Added())
}
