package shapes

import (
	"context"
	"math/big"
	"testing"

	"github.com/unimod/unimod/lp"
)

func TestContradictions(t *testing.T) {
	whole := func(v int64) *big.Rat { return big.NewRat(v, 1) }
	between := func(bound, cost int64) answer {
		return answer{feasible: true, minima: []interval{{whole(bound), whole(cost)}}}
	}
	for name, c := range map[string]struct {
		a, b answer
		want bool
	}{
		"two verdicts":                 {costsAtMost(whole(1)), answer{infeasible: true}, true},
		"no verdict":                   {answer{stopped: true}, answer{infeasible: true}, false},
		"two optima":                   {costsExactly(whole(1)), costsExactly(whole(2)), true},
		"an optimum above the planted": {costsExactly(whole(2)), costsAtMost(whole(1)), true},
		"an optimum below the planted": {costsExactly(whole(1)), costsAtMost(whole(2)), false},
		"intervals that touch":         {between(1, 3), between(3, 5), false},
		"intervals apart":              {between(1, 3), between(4, 5), true},
		"a bound above its cost":       {between(2, 1), between(2, 1), true},
		"a range that holds the cell":  {hasRanges(lp.Ints(1), lp.Ints(4)), hasCells(lp.Ints(4)), false},
		"a range that ends too soon":   {hasRanges(lp.Ints(1), lp.Ints(4)), hasCells(lp.Ints(5)), true},
		"a range that starts too late": {hasRanges(lp.Ints(1), lp.Ints(4)), hasCells(lp.Ints(0)), true},
	} {
		if there, back := c.a.contradicts(c.b), c.b.contradicts(c.a); (there != nil) != c.want || (back != nil) != c.want {
			t.Errorf("%s: got %v and %v, want a contradiction: %v", name, there, back, c.want)
		}
	}
}

func TestAnUnprovedCostNeedsAGapOrADeadline(t *testing.T) {
	for _, c := range []struct {
		gap  *big.Rat
		err  error
		fine bool
	}{
		{nil, nil, false},
		{big.NewRat(1, 100), nil, false},
		{big.NewRat(2, 100), nil, true},
		{nil, context.DeadlineExceeded, true},
		{nil, lp.ErrLimit, false},
	} {
		if _, fault := solvedInIntegers(integer(100), integer(98), c.gap, c.err); (fault == nil) != c.fine {
			t.Errorf("a gap of %v and the error %v give the fault %v", c.gap, c.err, fault)
		}
	}
}
