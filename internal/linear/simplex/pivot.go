package simplex

// This is the primal simplex method, from any basis. While basic variables
// violate their bounds, the cost is a weighted sum of the violations, and a step
// ends where that sum stops falling or another bound would be violated. If the
// sum cannot fall at all, its prices prove the program infeasible.
//
// It cannot cycle. A step of positive length lowers the cost, and during a long
// run of steps of length zero the rule of Bland (1977) picks the pivots.

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
)

// stallLimit, plus the number of rows, is the run of degenerate pivots after which
// Bland's rule takes over. That rule is sure to end, but takes many more pivots.
const stallLimit = 20

// step makes one pivot, or returns the result if the basis is final.
// With rounded numbers, a result only says that they have no more to offer.
func (s *solver) step() *Result {
	x, cost := s.solution(), s.cost
	if len(x.violated) > 0 {
		cost = s.penalty(x.violated)
	}
	reduced, prices := s.price(cost)
	switch q := s.entering(reduced.Num); {
	case q >= 0:
		return s.enter(q, -reduced.Num[q].Sign(), cost)
	case len(x.violated) > 0:
		return &Result{Status: Infeasible, Prices: prices}
	}
	return &Result{Status: Optimal, X: s.variables(x.Vector), Prices: prices}
}

// variables drops the values of the rows from v.
func (s *solver) variables(v frac.Vector) frac.Vector {
	return frac.Vector{Num: v.Num[:s.n], Den: v.Den}
}

// penalty returns a cost that falls as the given variables near their bounds.
func (s *solver) penalty(violated []int) []num.Int {
	top := math.MinInt
	for _, j := range violated {
		top = max(top, s.unit[j])
	}
	cost := make([]num.Int, len(s.side))
	for _, j := range violated {
		cost[j] = s.meter.Made(num.One.Lsh(top - s.unit[j]))
		if s.x.overMin[j].Sign() < 0 {
			cost[j] = cost[j].Neg()
		}
	}
	return cost
}

// gains reports whether moving j off its bound lowers the cost.
func (s *solver) gains(j int, reduced num.Int) bool {
	sign := reduced.Sign()
	return (sign < 0 && s.side[j] != floating.AtMax || sign > 0 && s.side[j] != floating.AtMin) && !s.Min[j].Eq(s.Max[j])
}

// entering returns a variable that gains, or -1 if none does. It follows Dantzig's
// rule, in the scaled units.
func (s *solver) entering(reduced []num.Int) int {
	bland := s.stalled > stallLimit+len(s.Rows)
	best, rate := -1, math.Inf(-1)
	for j, d := range reduced {
		s.meter.Spend(1)
		if !s.gains(j, d) {
			continue
		}
		if bland {
			return j
		}
		if f, e := d.Frexp(); float64(e+s.unit[j])+math.Abs(f) > rate {
			best, rate = j, float64(e+s.unit[j])+math.Abs(f)
		}
	}
	return best
}

// enter moves q with the given sign for as long as the cost falls and no bound
// is broken, and changes the basis to match. It returns a result if that is for ever.
func (s *solver) enter(q, sign int, cost []num.Int) *Result {
	x, direction := s.solution(), make([]num.Int, len(s.side))
	direction[q] = num.Of(sign)
	edge := s.complete(direction)
	end, ok := s.ratioTest(x, edge.Num, cost)
	if !ok {
		return &Result{Status: Unbounded, X: s.variables(x.Vector), Ray: s.variables(edge)}
	}
	s.side[q] = floating.Basic
	s.side[end.j] = end.side
	s.stalled++
	if !end.room.IsZero() {
		s.x, s.stalled = nil, 0
	}
	if end.j != q && !s.factor() {
		return &Result{}
	}
	return nil
}

// A breakpoint is variable j reaching a bound, after a step of room/speed.
type breakpoint struct {
	j           int
	side        floating.Side
	room, speed num.Int
}

// ratioTest returns the breakpoint that ends a step from x along edge, if one does.
// Among ties it takes the least variable.
func (s *solver) ratioTest(x *point, edge, cost []num.Int) (first breakpoint, ok bool) {
	var recoveries []breakpoint // of violated variables, at the bounds they violate
	for j, v := range edge {
		if v.IsZero() {
			continue
		}
		ahead, behind, front, back := x.underMax[j], x.overMin[j], floating.AtMax, floating.AtMin
		if v.Sign() < 0 {
			ahead, behind, front, back = behind, ahead, back, front
		}
		if behind.Sign() < 0 {
			recoveries = append(recoveries, breakpoint{j, back, behind.Neg(), v.Abs()})
		}
		if a := (breakpoint{j, front, ahead, v.Abs()}); ahead.Sign() >= 0 && !ahead.IsInf() && (!ok || s.compare(a, first) < 0) {
			first, ok = a, true
		}
	}
	slices.SortStableFunc(recoveries, s.compare)
	slope := Value(s.meter, cost, edge)
	for k, a := range recoveries {
		if ok && s.compare(first, a) < 0 {
			break
		}
		slope = slope.Add(cost[a.j].Abs().Mul(a.speed))
		if slope.Sign() >= 0 || k == len(recoveries)-1 {
			return a, true
		}
	}
	return first, ok
}

// compare orders breakpoints by the length of their steps.
func (s *solver) compare(a, b breakpoint) int {
	s.meter.Spend(1)
	if a.room.IsZero() || b.room.IsZero() {
		return a.room.Sign() - b.room.Sign()
	}
	if lead := a.room.BitLen() + b.speed.BitLen() - b.room.BitLen() - a.speed.BitLen(); lead < -1 || lead > 1 {
		return lead
	}
	return s.meter.Made(a.room.Mul(b.speed)).Cmp(b.room.Mul(a.speed))
}
