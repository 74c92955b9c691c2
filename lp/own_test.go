package lp_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/lptest"
	"github.com/unimod/unimod/lp"
)

// numbersOf returns all numbers of an outcome.
func numbersOf(s *lp.Solution, err error) []*big.Rat {
	var no *lp.InfeasibleError
	var endless *lp.UnboundedError
	switch {
	case errors.As(err, &no):
		return no.Prices
	case errors.As(err, &endless):
		return slices.Concat(endless.Point, endless.Ray)
	}
	return slices.Concat(s.X, s.Dual, []*big.Rat{s.Value})
}

func TestEachNumberOfAResultIsTheCallersOwn(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ctx, p := context.Background(), lptest.Program(t, 3, anyNumber.Draw(t, "numbers"))
		before, o := calltest.JSON(p), lptest.Listed(len(p.Cost), lptest.AllRows(p))
		s, err := lp.Solve(ctx, p)
		all := slices.Concat(numbersOf(s, err), numbersOf(lp.Minimize(ctx, o, p.Cost)))
		if err == nil {
			if c, err := lp.Decompose(ctx, o, s.X); err == nil {
				all = slices.Concat(all, slices.Concat(c.Vertices...), c.Weights, c.Ray)
			}
		}
		want := make([]big.Rat, len(all))
		for i, r := range all {
			want[i].Set(r)
		}
		for _, factor := range []*big.Rat{big.NewRat(5, 7), lptest.Power(60), lptest.Power(-200)} {
			for i, r := range all {
				for _, v := range []*big.Rat{r, &want[i]} {
					v.Mul(v.Add(v, big.NewRat(int64(i), 1)), factor)
				}
			}
		}
		for i, r := range all {
			if r.Cmp(&want[i]) != 0 {
				t.Fatalf("number %d has become %v, not %v", i, r, &want[i])
			}
		}
		if calltest.JSON(p) != before {
			t.Fatal("the input has changed with the result")
		}
	})
}
