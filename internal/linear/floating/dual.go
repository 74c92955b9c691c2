package floating

// The dual simplex method keeps the reduced costs optimal and removes one
// violated bound at each pivot. It picks the row by the steepest edge. Its ratio
// test flips variables with two bounds for as long as that does not overshoot,
// and among near ties takes a large pivot.

import (
	"cmp"
	"math"
	"slices"
)

// A breakpoint is the step at which a variable's reduced cost changes its sign.
type breakpoint struct {
	j           int
	step, entry float64
}

// dual pivots to a feasible basis and returns -1, or returns a basic variable
// that cannot reach its bounds. It leaves the costs shifted.
func (s *Simplex) dual(perturbation float64) (witness int) {
	s.suitCosts(perturbation)
	var points []breakpoint
	for ; s.pivotsLeft > 0; s.pivotsLeft-- {
		s.meter.Poll()
		r := s.worstRow()
		if r < 0 {
			return -1
		}
		p := s.head[r]
		to, sign, excess := AtMin, -1.0, s.lo[p]-s.x[p]
		if excess < 0 {
			to, sign, excess = AtMax, 1, s.x[p]-s.hi[p]
		}
		s.loadRow(r)
		points = s.breakpoints(points[:0], sign)
		flips, enter := s.longStep(points, excess)
		if enter >= 0 {
			s.loadColumn(points[enter].j)
		}
		switch doubtful := enter < 0 || s.drifted(r, points[enter].entry); {
		case doubtful && s.updates.Len() > 0:
		case enter < 0 && excess > 1000*tolerance:
			s.flipAll(points)
			return p
		case enter < 0 || math.Abs(s.dense[r]) < smallest/2: // too fine for floating point
			s.lo[p], s.hi[p] = min(s.lo[p], s.x[p]), max(s.hi[p], s.x[p])
			continue
		default:
			q := points[enter].j
			s.flipAll(points[:flips])
			s.updateEdges(r, q)
			if s.gain(q) > 0 {
				s.shiftCost(q, 0)
			}
			if s.exchange(r, q, to); !s.stale() {
				continue
			}
		}
		s.refactor()
		s.absorbGains()
	}
	return -1
}

// suitCosts makes the basis optimal, with few ties: it flips the variables that
// gain if it can, and changes the costs of the rest.
func (s *Simplex) suitCosts(perturbation float64) {
	s.findReduced()
	for j, at := range s.side {
		s.meter.Spend(1)
		s.weight[j] = 1
		if at != AtMin && at != AtMax {
			continue
		}
		if s.gain(j) > tolerance && s.hi[j]-s.lo[j] < 1e6 {
			s.flip(j)
		}
		s.shiftCost(j, math.Abs(s.reduced[j])+s.jitter(s.cost[j], perturbation))
	}
	s.findValues()
	s.absorbGains()
}

// shiftCost changes the cost of j so that leaving its bound loses the given amount.
func (s *Simplex) shiftCost(j int, loss float64) {
	if s.side[j] == AtMax {
		loss = -loss
	}
	s.cost[j] += loss - s.reduced[j]
	s.reduced[j] = loss
}

// absorbGains shifts the costs so that the basis is optimal.
func (s *Simplex) absorbGains() {
	for j := range s.side {
		if s.gain(j) > tolerance {
			s.shiftCost(j, 0)
		}
	}
}

// worstRow returns the row with the steepest violation, or -1 if there is none.
func (s *Simplex) worstRow() int {
	worst, score := -1, 0.0
	for r, j := range s.head {
		excess := s.lo[j] - s.x[j]
		if excess <= tolerance {
			excess = s.x[j] - s.hi[j]
		}
		if excess > tolerance && excess*excess > score*s.weight[j] {
			worst, score = r, excess*excess/s.weight[j]
		}
	}
	return worst
}

// breakpoints lists, by step, the variables of the loaded row that can reduce
// the violation and that a step can reach. The sign is that of the violation.
func (s *Simplex) breakpoints(points []breakpoint, sign float64) []breakpoint {
	points = slices.Grow(points, len(s.row))
	reach := math.Inf(1)
	for _, e := range s.row {
		j := e.At
		s.meter.Spend(1)
		entry := e.Value
		size := math.Abs(entry)
		if rises := entry*sign > 0; size < smallest || rises && s.side[j] == AtMax || !rises && s.side[j] == AtMin {
			continue
		}
		if step := max(-s.gain(j), 0) / size; step <= reach {
			points = append(points, breakpoint{j, step, entry})
			if math.IsInf(s.hi[j]-s.lo[j], 0) {
				reach = min(reach, step+tolerance/size)
			}
		}
	}
	points = slices.DeleteFunc(points, func(b breakpoint) bool { return b.step > reach })
	slices.SortFunc(points, func(a, b breakpoint) int {
		s.meter.Spend(1)
		return cmp.Compare(a.step, b.step)
	})
	return points
}

// longStep returns how many of the points to flip and which one enters the
// basis, or -1 if flipping them all leaves some of the excess.
func (s *Simplex) longStep(points []breakpoint, excess float64) (flips, enter int) {
	for ; flips < len(points); flips++ {
		b := points[flips]
		if excess -= math.Abs(b.entry) * (s.hi[b.j] - s.lo[b.j]); excess <= tolerance {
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
	for k := flips - 1; k >= 0 && math.Abs(points[enter].entry) < 1e-4; k-- {
		if math.Abs(points[k].entry) > 10*math.Abs(points[enter].entry) {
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
	clear(s.spare)
	for _, b := range points {
		s.meter.Spend(len(s.cols[b.j]))
		floats{}.Scatter(s.spare, s.flip(b.j), s.cols[b.j])
	}
	s.solve(s.spare)
	for r, j := range s.head {
		s.x[j] += s.spare[r]
	}
}

// updateEdges keeps each weight at the squared length of its row of the
// inverse, for the coming exchange of q into row r.
func (s *Simplex) updateEdges(r, q int) {
	length := 0.0
	for _, v := range s.prices {
		length += v * v
	}
	products := s.spare
	copy(products, s.prices)
	s.solve(products)
	pivot := s.dense[r]
	for _, e := range s.column {
		ratio, w := e.Value/pivot, &s.weight[s.head[e.At]]
		*w = max(*w+ratio*(ratio*length-2*products[e.At]), 1e-4)
	}
	s.weight[q] = max(length/(pivot*pivot), 1e-4)
}
