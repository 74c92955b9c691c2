package floating

// The dual simplex method keeps the reduced costs optimal and removes one violated
// bound at each pivot. It picks the row by the steepest edge (Forrest and Goldfarb,
// 1992). Its ratio test flips variables with two bounds for as long as that does not
// overshoot, and among near ties takes a large pivot (Koberstein, 2005).

import (
	"cmp"
	"math"
	"slices"
)

const (
	shortestEdge = 1e-4 // a floor for the updated weights, which rounding could turn negative
	poorPivot    = 1e-4 // below this, a shorter step with a much larger pivot is preferred
	muchLarger   = 10   // the factor that makes a pivot so
	fewPoints    = 12   // so many breakpoints are sorted sooner than sifted
)

// A breakpoint is the step at which a variable's reduced cost changes its sign.
type breakpoint struct {
	j           int
	step, entry float64
}

// beginDual makes the basis optimal, with few ties: it flips the variables that
// gain if it can, and changes the costs of the rest.
func (s *Simplex) beginDual() {
	s.meter.Spend(5 * len(s.side))
	for j, movable := range s.movable {
		if !movable {
			continue
		}
		if s.side[j] == AtZero {
			s.shiftCost(j, 0)
			continue
		}
		if s.gain(j) > tolerance && s.hi[j]-s.lo[j] < longestFlip {
			s.flip(j)
		}
		s.shiftCost(j, math.Abs(s.reduced[j])+s.jitter(s.cost[j]))
	}
	s.findValues()
	s.stage, s.costsStale = inDual, true
}

// dual pivots to a feasible basis, which it calls Optimal. It leaves the costs shifted.
func (s *Simplex) dual(cutoff float64) Status {
	for {
		r := s.worstRow()
		if r < 0 {
			return Optimal
		}
		if s.objective > cutoff && !s.closeCall {
			return CutOff
		}
		if status, stop := s.interrupted(); stop {
			return status
		}
		p := s.head[r]
		to, sign, excess := AtMin, -1.0, s.lo[p]-s.x[p]
		if excess < 0 {
			to, sign, excess = AtMax, 1, s.x[p]-s.hi[p]
		}
		s.loadRow(r)
		points := s.breakpoints(sign, excess)
		flips, enter := s.longStep(points, excess)
		if enter >= 0 {
			s.loadColumn(points[enter].j)
		}
		switch doubtful := enter < 0 || s.drifted(r, points[enter].entry); {
		case enter < 0 && excess > clearly*s.accuracy.bounds && (s.inverse.Updates() == 0 || s.accuracy == coarse):
			s.flipAll(points)
			s.witness = p
			return Infeasible
		case doubtful && s.inverse.Updates() > 0:
			s.refactorDual()
		case enter < 0 || math.Abs(s.column.Value[r]) < s.accuracy.pivot/2: // too fine for floating point
			s.lo[p], s.hi[p] = min(s.lo[p], s.x[p]), max(s.hi[p], s.x[p])
			s.inspect(r, p)
		default:
			q := points[enter].j
			s.flipAll(points[:flips])
			s.updateEdges(r, q)
			if s.gain(q) > 0 {
				s.shiftCost(q, 0)
			}
			s.exchange(r, q, to)
			if s.stale() {
				s.refactorDual()
			}
		}
	}
}

// refactorDual factors the basis anew, and shifts the costs so that it stays optimal.
func (s *Simplex) refactorDual() {
	s.refactor()
	for j, movable := range s.movable {
		if movable && s.gain(j) > tolerance {
			s.shiftCost(j, 0)
		}
	}
}

// shiftCost changes the cost of j so that leaving its bound loses the given amount.
func (s *Simplex) shiftCost(j int, loss float64) {
	loss *= direction[s.side[j]&3]
	s.cost[j] += loss - s.reduced[j]
	s.reduced[j] = loss
}

// worstRow returns the slot with the steepest violation, or -1 if there is none.
func (s *Simplex) worstRow() int {
	s.meter.Spend(2 * len(s.suspects))
	worst, score, kept := -1, 0.0, s.suspects[:0]
	for _, slot := range s.suspects {
		excess := s.excess[slot]
		if excess == 0 {
			s.excess[slot] = -1
			continue
		}
		kept = append(kept, slot)
		if edge := s.edge[s.head[slot]]; excess > score*edge {
			worst, score = int(slot), excess/edge
		}
	}
	s.suspects = kept
	return worst
}

// breakpoints lists, by step, the variables of the loaded row that can reduce
// the violation and that a step can reach. The sign is that of the violation.
func (s *Simplex) breakpoints(sign, excess float64) []breakpoint {
	points, reach := s.points[:0], math.Inf(1)
	for _, e := range s.row {
		j, way := e.At, direction[s.side[e.At]&3]
		if way == 0 {
			way = math.Copysign(1, sign*e.Value)
		}
		size, loss := way*sign*e.Value, way*s.reduced[j]
		if loss > reach*math.Abs(size) || size < s.accuracy.pivot {
			continue
		}
		step := max(loss, 0) / size
		points = append(points, breakpoint{j, step, e.Value})
		if size*(s.hi[j]-s.lo[j]) >= excess && size >= poorPivot || math.IsInf(s.hi[j]-s.lo[j], 0) {
			reach = min(reach, step+tolerance/size)
		}
	}
	s.meter.Spend(3*len(s.row) + 4*len(points))
	if len(points) > fewPoints {
		reach = min(reach, s.ampleStep(points, excess))
	}
	points = slices.DeleteFunc(points, func(b breakpoint) bool { return b.step > reach })
	s.meter.Spend(20 * len(points))
	slices.SortFunc(points, func(a, b breakpoint) int {
		if a.step != b.step {
			return cmp.Compare(a.step, b.step)
		}
		return cmp.Or(cmp.Compare(s.hiddenGain(b.j), s.hiddenGain(a.j)), a.j-b.j)
	})
	s.points = points
	return points
}

// hiddenGain returns the reduced cost that beginDual has taken from j, if it has no bound. All such
// variables tie. The one that had most to gain is to enter, since the primal method would take it next.
func (s *Simplex) hiddenGain(j int) float64 {
	if s.side[j] != AtZero {
		return 0
	}
	return math.Abs(s.cost[j] - s.given.cost[j])
}

// ampleStep returns a step within which there are enough flips to remove the excess. It
// adds them up by the binary exponent of their steps, which spares sorting them all.
func (s *Simplex) ampleStep(points []breakpoint, excess float64) float64 {
	const least = -40 // exponent
	var removed [64]float64
	for _, b := range points {
		exponent := int(math.Float64bits(b.step)>>52&0x7ff) - 1023
		if size := math.Abs(b.entry); size >= poorPivot {
			removed[max(0, min(exponent-least, len(removed)-1))] += size * (s.hi[b.j] - s.lo[b.j])
		}
	}
	for k, part := range removed[:len(removed)-1] {
		excess -= part
		if excess <= 0 {
			return math.Ldexp(2, least+k) + tolerance
		}
	}
	return math.Inf(1)
}

// longStep returns how many of the points to flip and which one enters the
// basis, or -1 if flipping them all leaves some of the excess.
func (s *Simplex) longStep(points []breakpoint, excess float64) (flips, enter int) {
	for ; flips < len(points); flips++ {
		b := points[flips]
		excess -= math.Abs(b.entry) * (s.hi[b.j] - s.lo[b.j])
		if excess <= s.accuracy.bounds {
			break
		}
	}
	if flips == len(points) {
		return 0, -1
	}
	enter = flips
	for k, reach := flips, math.Inf(1); k < len(points) && points[k].step <= reach; k++ {
		size := math.Abs(points[k].entry)
		reach = min(reach, points[k].step+tolerance/size)
		if size > math.Abs(points[enter].entry) {
			enter = k
		}
	}
	for k := flips - 1; k >= 0 && math.Abs(points[enter].entry) < poorPivot; k-- {
		if math.Abs(points[k].entry) > muchLarger*math.Abs(points[enter].entry) {
			flips, enter = k, k
		}
	}
	return flips, enter
}

// flipAll moves the given variables to their other bounds.
func (s *Simplex) flipAll(points []breakpoint) {
	if len(points) == 0 {
		return
	}
	s.spare.Clear()
	for _, b := range points {
		s.meter.Spend(2 * len(s.cols[b.j]))
		s.inverse.Add(&s.spare, s.flip(b.j), s.cols[b.j])
	}
	s.inverse.Solve(&s.spare)
	s.advance(&s.spare, 1)
}

// updateEdges keeps each weight at the squared length of its row of the
// inverse, for the coming exchange of q into slot r.
func (s *Simplex) updateEdges(r, q int) {
	products := &s.spare
	products.Clear()
	products.Support = append(products.Support, s.prices.Support...)
	for _, slot := range s.prices.Support {
		products.Value[slot] = s.prices.Value[slot]
	}
	s.inverse.Solve(products)
	length, scale := s.pricesLength(), 1/s.column.Value[r]
	s.meter.Spend(2 * (len(s.prices.Support) + len(s.column.Support)))
	for _, slot := range s.column.Support {
		ratio, edge := s.column.Value[slot]*scale, &s.edge[s.head[slot]]
		*edge += ratio * (ratio*length - 2*products.Value[slot])
		if !(*edge >= shortestEdge) {
			*edge = shortestEdge
		}
	}
	s.edge[s.head[r]], s.edge[q] = length, max(length*scale*scale, shortestEdge)
}

// pricesLength returns the squared length of the loaded row of the inverse.
func (s *Simplex) pricesLength() (length float64) {
	for _, slot := range s.prices.Support {
		length += s.prices.Value[slot] * s.prices.Value[slot]
	}
	return length
}
