package floating

// The primal simplex method keeps the basis feasible and lowers the cost. It prices by
// the Devex estimates of the steepest edge, and its ratio test oversteps a bound by the
// tolerance if that gives a larger pivot. Both are from Harris (1973).

import (
	"math"
	"slices"
)

const (
	// stallLimit is the number of pivots without a step after which bounds are perturbed.
	stallLimit = 30
	// devexError is the factor by which an estimate may be too large before all are reset.
	devexError = 9
)

// devex is the state of the primal method.
type devex struct {
	started   bool      // some variable has gained, and the fields below are set
	weight    []float64 // by variable: the estimate of its edge's squared length
	reference []bool    // the variables in whose space edges are measured
	stalled   int       // pivots since x last moved
}

func (s *Simplex) beginPrimal() { s.stage, s.devex.started, s.devex.stalled = inPrimal, false, 0 }

// primal pivots to an optimal basis. It leaves the bounds widened.
func (s *Simplex) primal() Status {
	if !s.devex.started {
		if s.isOptimal() {
			return Optimal
		}
		s.resetDevex()
	}
	for {
		q := s.bestColumn()
		if q < 0 {
			return Optimal
		}
		if status, stop := s.interrupted(); stop {
			return status
		}
		sign := math.Copysign(1, -s.reduced[q])
		s.loadColumn(q)
		r, step := s.blockingRow(sign)
		if span := s.hi[q] - s.lo[q]; span <= step && !math.IsInf(span, 0) {
			s.advance(&s.column, s.flip(q))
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
		case doubtful && s.inverse.Updates() > 0:
			s.refactor()
		case r < 0 && s.gain(q) > clearly*tolerance:
			s.witness = q
			return Unbounded
		case r < 0: // too fine for floating point
			s.shiftCost(q, 0)
			s.costsStale = true
		default:
			s.pivotPrimal(r, q, sign, step)
		}
	}
}

// pivotPrimal lets q, which moves by a step with the given sign, into slot r.
func (s *Simplex) pivotPrimal(r, q int, sign, step float64) {
	p, pivot, to := s.head[r], s.column.Value[r], AtMin
	if sign*pivot < 0 {
		to = AtMax
	}
	if s.lo[p] < s.hi[p] { // never step backwards
		s.lo[p], s.hi[p] = min(s.lo[p], s.x[p]), max(s.hi[p], s.x[p])
	} else {
		s.lo[p], s.hi[p] = s.x[p], s.x[p]
	}
	accurate := s.updateDevex(r, q)
	s.edge[q] = max(s.pricesLength()/(pivot*pivot), shortestEdge)
	s.exchange(r, q, to)
	if !accurate {
		s.resetDevex()
	}
	if s.stale() {
		s.refactor()
	}
	s.devex.stalled++
	if step > s.accuracy.bounds {
		s.devex.stalled = 0
	} else if s.devex.stalled%stallLimit == 0 {
		s.widen()
	}
}

// isOptimal reports whether no variable gains.
func (s *Simplex) isOptimal() bool {
	s.meter.Spend(len(s.side))
	for j, movable := range s.movable {
		if movable && s.gain(j) > tolerance {
			return false
		}
	}
	return true
}

// bestColumn returns the variable with the steepest gain, or -1 if none gains.
func (s *Simplex) bestColumn() int {
	s.meter.Spend(len(s.side))
	best, score, weight := -1, 0.0, s.devex.weight
	for j, d := range s.reduced {
		if d*d > score*weight[j] && s.gain(j) > tolerance && s.movable[j] {
			best, score = j, d*d/weight[j]
		}
	}
	return best
}

// blockingRow returns the slot that stops the loaded column as it moves with
// the given sign, and the step until then. It returns -1 if none does.
func (s *Simplex) blockingRow(sign float64) (row int, step float64) {
	s.meter.Spend(6 * len(s.column.Support))
	room := func(slot int32) float64 {
		j := s.head[slot]
		if sign*s.column.Value[slot] > 0 {
			return max(s.x[j]-s.lo[j], 0)
		}
		return max(s.hi[j]-s.x[j], 0)
	}
	reach := math.MaxFloat64
	for _, slot := range s.column.Support {
		if size := math.Abs(s.column.Value[slot]); size >= s.accuracy.pivot {
			reach = min(reach, (room(slot)+s.accuracy.bounds)/size)
		}
	}
	row, step = -1, math.Inf(1)
	largest := s.accuracy.pivot
	for _, slot := range s.column.Support {
		if size := math.Abs(s.column.Value[slot]); size >= largest && room(slot)/size <= reach {
			row, step, largest = int(slot), room(slot)/size, size
		}
	}
	return row, step
}

// widen moves the bounds that basic variables rest on by small random amounts.
func (s *Simplex) widen() {
	const resting = 10 // tolerances from a bound; more prevents more stalls, and leaves more to repair
	for _, j := range s.head {
		if j < 0 || s.lo[j] == s.hi[j] {
			continue // a fixed variable leaves the basis at most once
		}
		if s.x[j]-s.lo[j] < resting*s.accuracy.bounds {
			s.lo[j] -= s.jitter(0)
		}
		if s.hi[j]-s.x[j] < resting*s.accuracy.bounds {
			s.hi[j] += s.jitter(0)
		}
	}
}

// resetDevex measures edges in the space of the variables now nonbasic.
func (s *Simplex) resetDevex() {
	d, all := &s.devex, len(s.side)
	d.started, d.weight, d.reference = true, slices.Grow(d.weight[:0], all)[:all], slices.Grow(d.reference[:0], all)[:all]
	for j, at := range s.side {
		d.reference[j], d.weight[j] = at != Basic, 1
	}
}

// updateDevex prepares the weights for the exchange of q into slot r, and
// reports whether they are still fair estimates.
func (s *Simplex) updateDevex(r, q int) bool {
	d, length := &s.devex, 0.0
	s.meter.Spend(2 * (len(s.column.Support) + len(s.row)))
	if d.reference[q] {
		length = 1
	}
	for _, slot := range s.column.Support {
		if d.reference[s.head[slot]] {
			length += s.column.Value[slot] * s.column.Value[slot]
		}
	}
	accurate := d.weight[q] <= devexError*max(length, 1)
	length /= s.column.Value[r] * s.column.Value[r]
	for _, e := range s.row {
		d.weight[e.At] = max(d.weight[e.At], e.Value*e.Value*length)
	}
	d.weight[s.head[r]] = max(length, 1)
	return accurate
}
