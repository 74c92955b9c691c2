package floating

// The primal simplex method keeps the basis feasible and lowers the cost. It
// prices by Harris's Devex estimates of the steepest edge, and uses her ratio
// test, which oversteps a bound by the tolerance if that gives a larger pivot.

import "math"

// primal pivots to an optimal basis and returns -1, or returns a variable
// along which the cost falls for ever. It leaves the bounds widened.
func (s *Simplex) primal(perturbation float64) (witness int) {
	s.findReduced()
	reference := make([]bool, len(s.side))
	s.resetDevex(reference)
	for stalled := 0; s.pivotsLeft > 0; s.pivotsLeft-- {
		s.meter.Poll()
		q := s.bestColumn()
		if q < 0 {
			return -1
		}
		sign := math.Copysign(1, -s.reduced[q])
		s.loadColumn(q)
		r, step := s.blockingRow(sign)
		if span := s.hi[q] - s.lo[q]; span <= step && !math.IsInf(span, 0) {
			s.advance(s.flip(q))
			continue
		}
		entry := 0.0
		if r >= 0 {
			s.loadRow(r)
			if k := s.row.Find(q); k >= 0 {
				entry = s.row[k].Value
			}
		}
		switch doubtful := r < 0 || s.drifted(r, entry); {
		case doubtful && s.updates.Len() > 0:
			s.refactor()
			continue
		case r < 0 && s.gain(q) > 1000*tolerance:
			return q
		case r < 0: // too fine for floating point
			s.shiftCost(q, 0)
			continue
		}

		p, to := s.head[r], AtMin
		if sign*s.dense[r] < 0 {
			to = AtMax
		}
		s.lo[p], s.hi[p] = min(s.lo[p], s.x[p]), max(s.hi[p], s.x[p]) // never step backwards
		accurate := s.updateDevex(r, q, reference)
		s.exchange(r, q, to)
		if !accurate {
			s.resetDevex(reference)
		}
		if s.stale() {
			s.refactor()
		}
		if stalled++; step > tolerance {
			stalled = 0
		} else if stalled%30 == 0 {
			s.widen(perturbation)
		}
	}
	return -1
}

// bestColumn returns the variable with the steepest gain, or -1 if none gains.
func (s *Simplex) bestColumn() int {
	best, score := -1, 0.0
	for j, d := range s.reduced {
		if d*d > score*s.weight[j] && s.gain(j) > tolerance && s.lo[j] < s.hi[j] {
			best, score = j, d*d/s.weight[j]
		}
	}
	return best
}

// blockingRow returns the row that stops the loaded column as it moves with
// the given sign, and the step until then. It returns -1 if none does.
func (s *Simplex) blockingRow(sign float64) (row int, step float64) {
	room := func(k int) float64 {
		j := s.head[s.column[k].At]
		if sign*s.column[k].Value > 0 {
			return max(s.x[j]-s.lo[j], 0)
		}
		return max(s.hi[j]-s.x[j], 0)
	}
	reach := math.MaxFloat64
	for k, e := range s.column {
		if size := math.Abs(e.Value); size >= smallest {
			reach = min(reach, (room(k)+tolerance)/size)
		}
	}
	row, step = -1, math.Inf(1)
	largest := smallest
	for k, e := range s.column {
		if size := math.Abs(e.Value); size >= largest && room(k)/size <= reach {
			row, step, largest = s.column[k].At, room(k)/size, size
		}
	}
	return row, step
}

// widen moves the bounds that basic variables rest on by small random amounts.
func (s *Simplex) widen(perturbation float64) {
	for _, j := range s.head {
		if s.lo[j] == s.hi[j] {
			continue // it leaves the basis at most once
		}
		if s.x[j]-s.lo[j] < 10*tolerance {
			s.lo[j] -= s.jitter(0, perturbation)
		}
		if s.hi[j]-s.x[j] < 10*tolerance {
			s.hi[j] += s.jitter(0, perturbation)
		}
	}
}

// resetDevex measures edges in the space of the variables now nonbasic.
func (s *Simplex) resetDevex(reference []bool) {
	for j, at := range s.side {
		reference[j], s.weight[j] = at != Basic, 1
	}
}

// updateDevex prepares the weights for the exchange of q into row r, and
// reports whether they are still fair estimates.
func (s *Simplex) updateDevex(r, q int, reference []bool) bool {
	length := 0.0
	if reference[q] {
		length = 1
	}
	for _, e := range s.column {
		if reference[s.head[e.At]] {
			length += e.Value * e.Value
		}
	}
	accurate := s.weight[q] <= 9*max(length, 1)
	length /= s.dense[r] * s.dense[r]
	for _, e := range s.row {
		s.weight[e.At] = max(s.weight[e.At], e.Value*e.Value*length)
	}
	s.weight[s.head[r]] = max(length, 1)
	return accurate
}
