package multiway

import (
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// Verify returns nil if s is a table with the axes of p that keeps to its bounds, has the
// margins that carry no Penalty, and costs s.Cost, where nil is 0. Otherwise it returns an
// [lp.ErrInvalid] that names the first fault. It does not check that the cost is the least,
// nor s.Bound, except that it must not be above the cost.
func Verify(p Problem, s *Solution) error {
	_, err := runNow(func(m *halt.Meter) (*Solution, error) {
		q := check(m, p)
		q.findScale(m)
		if s == nil {
			return nil, fault.Invalid("the solution is nil")
		}
		if !slices.EqualFunc(p.Axes, s.Table.Axes, isAxisOf) {
			return nil, fault.Invalid("the solution's Table.Axes are not those of the problem")
		}
		cost := s.Cost
		if cost == nil {
			cost = new(big.Rat)
		}
		if s.Bound != nil && s.Bound.Cmp(cost) > 0 {
			return nil, fault.Invalid("the solution's Bound is %s, above its Cost of %s", fraction(s.Bound), fraction(cost))
		}
		units, err := q.verify(m, s.Table.source(m, "the solution", true).cells)
		if err != nil {
			return nil, err
		}
		if actual := ratio(units, q.scale); actual.Cmp(cost) != 0 {
			return nil, fault.Invalid("the table costs %s, but Cost is %s", fraction(actual), fraction(cost))
		}
		return s, nil
	})
	return err
}

// isAxisOf reports whether a solution's axis is that of a problem. It may leave out the groupings.
func isAxisOf(problem, solution Axis) bool {
	same := func(a, b Grouping) bool { return a.Name == b.Name && slices.Equal(a.Of, b.Of) }
	return problem.Name == solution.Name && slices.Equal(problem.Levels, solution.Levels) &&
		(len(solution.Groups) == 0 || slices.EqualFunc(problem.Groups, solution.Groups, same))
}

// verify is the verifier of p. It uses no part of the reduction.
func (p *problem) verify(m *halt.Meter, cells []num.Int) (cost num.Int, err error) {
	var distance num.Int
	for i, v := range cells {
		m.Spend(4)
		if lo, hi := p.cellRange(i); v.Less(lo) || hi.Less(v) {
			return cost, fault.Invalid("cell %d, %s, is %s, but must be %s", i, p.label(i), number(v), nearestEnd(v, lo, hi))
		}
		if len(p.Cost) > 0 {
			cost = m.Made(cost.Add(v.Mul(at(p.Cost, i, num.Int{}))))
		}
		if t, given := p.target(i); given {
			distance = m.Made(distance.Add(v.Mul(p.scale).Sub(t).Abs()))
		}
	}
	for i, margin := range p.Margins {
		t := p.tallies[i]
		for e, sum := range t.sums(m, p.frame, cells) {
			m.Spend(4)
			lo, hi := at(margin.Min, e, num.NegInf), at(margin.Max, e, num.Inf)
			switch {
			case !sum.Less(lo) && !hi.Less(sum):
			case margin.Penalty == nil || hi.Less(lo):
				return cost, fault.Invalid("%s has %s, but Margins[%d] asks for %s", t.listing.label(e), number(sum), i, nearestEnd(sum, lo, hi))
			default:
				cost = m.Made(cost.Add(sum.Sub(sum.Clamp(lo, hi)).Abs().Mul(num.FromBig(margin.Penalty))))
			}
		}
	}
	return cost.Mul(p.scale).Add(distance), nil
}

// nearestEnd returns the words for the end of a range that v is beyond.
func nearestEnd(v, lo, hi num.Int) string {
	switch {
	case lo.Eq(hi):
		return number(lo)
	case v.Less(lo):
		return "at least " + number(lo)
	}
	return "at most " + number(hi)
}
