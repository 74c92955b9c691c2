package shapes

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/unimod/unimod/lp"
)

// An answer is what one call, or the planting, has shown of a problem.
type answer struct {
	feasible, infeasible bool // neither is set if the call was stopped too soon
	stopped              bool // by its deadline

	// minima has an interval for each quantity that the problem minimises. That is the cost, or
	// for Bounds each cell and then its negative. Those that are left off the end are unknown.
	minima []interval
}

// An interval holds a minimum. A nil end is unknown.
type interval struct{ lower, upper *big.Rat }

// costsAtMost is what a planted solution shows.
func costsAtMost(cost *big.Rat) answer {
	return answer{feasible: true, minima: []interval{{upper: cost}}}
}

// costsExactly is what a planted solution shows if the costs were made to favour it.
func costsExactly(cost *big.Rat) answer {
	return answer{feasible: true, minima: []interval{{cost, cost}}}
}

// hasCells is what a planted table shows of the least and the greatest value of its cells.
func hasCells(cells []*big.Int) answer {
	a := answer{feasible: true}
	for _, v := range cells {
		a.minima = append(a.minima, interval{upper: rational(v)}, interval{upper: rational(neg(v))})
	}
	return a
}

// hasRanges is the answer of Bounds.
func hasRanges(lo, hi []*big.Int) answer {
	a := answer{feasible: true}
	for j := range lo {
		least, most := rational(lo[j]), rational(neg(hi[j]))
		a.minima = append(a.minima, interval{least, least}, interval{most, most})
	}
	return a
}

// unsolved is the answer of a call that gave err and no solution.
func unsolved(err error) (answer, error) {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return answer{stopped: true}, nil
	case errors.Is(err, lp.ErrInfeasible):
		return answer{infeasible: true}, nil
	case err == nil:
		return answer{}, errors.New("neither a solution nor an error")
	}
	return answer{}, err
}

// solved is the answer of a call that gave a solution beside err. With no error, the cost
// must be proved least, or within the gap if there is one.
func solved(cost, bound, gap *big.Rat, err error) (answer, error) {
	a := answer{feasible: true, stopped: errors.Is(err, context.DeadlineExceeded), minima: []interval{{bound, cost}}}
	switch {
	case a.stopped:
		return a, nil
	case err != nil:
		return a, fmt.Errorf("a solution beside the error: %w", err)
	case bound == nil:
		return costsExactly(cost), nil
	case gap == nil || new(big.Rat).Sub(cost, bound).Cmp(new(big.Rat).Mul(gap, new(big.Rat).Abs(cost))) > 0:
		return a, fmt.Errorf("no error for a cost of %v and a bound of %v, at a gap of %v", cost, bound, gap)
	}
	return a, nil
}

// solvedInIntegers is solved for a cost and a bound that are integers.
func solvedInIntegers(cost, bound *big.Int, gap *big.Rat, err error) (answer, error) {
	if bound == nil {
		return solved(rational(cost), nil, gap, err)
	}
	return solved(rational(cost), rational(bound), gap, err)
}

// contradicts returns an error unless both answers can be true. An answer whose bound
// is above its cost contradicts itself.
func (a answer) contradicts(b answer) error {
	if a.feasible && b.infeasible || a.infeasible && b.feasible {
		return errors.New("one has a solution, and the other says that there is none")
	}
	above := func(lower, upper *big.Rat) bool { return lower != nil && upper != nil && lower.Cmp(upper) > 0 }
	for i := range min(len(a.minima), len(b.minima)) {
		if x, y := a.minima[i], b.minima[i]; above(x.lower, y.upper) || above(y.lower, x.upper) {
			return fmt.Errorf("minimum %d lies from %v to %v, and from %v to %v", i, x.lower, x.upper, y.lower, y.upper)
		}
	}
	return nil
}

// plusCost returns s with a constant added to its cost and its bound.
func (s statement) plusCost(constant *big.Int) statement {
	moved := func(end *big.Rat) *big.Rat {
		if end == nil {
			return nil
		}
		return new(big.Rat).Add(end, rational(constant))
	}
	return statement{s.name, func(ctx context.Context) (answer, error) {
		a, err := s.call(ctx)
		for i, m := range a.minima {
			a.minima[i] = interval{moved(m.lower), moved(m.upper)}
		}
		return a, err
	}}
}

// asMinimum returns s with its cost as minimum i of a problem that has many.
func (s statement) asMinimum(i int) statement {
	return statement{s.name, func(ctx context.Context) (answer, error) {
		a, err := s.call(ctx)
		a.minima = append(make([]interval, i), a.minima...)
		return a, err
	}}
}

// costOfMinimum returns the costs of n cells under which a solve finds minimum i of Bounds.
func costOfMinimum(i, n int) []*big.Int {
	cost := zeros(n)
	cost[i/2] = integer(1 - 2*(i%2))
	return cost
}
