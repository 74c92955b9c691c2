package peel_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"runtime/debug"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/split/peel"
	"github.com/unimod/unimod/internal/split/tableau"
	"github.com/unimod/unimod/internal/testkit/calltest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
	"github.com/unimod/unimod/internal/testkit/splittest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/tu"
)

func ints(v []*big.Int) []num.Int { return num.Vector(v, len(v), num.Int{}) }

func split(ctx context.Context, a *sparse.Matrix, sum []num.Int, n num.Int) ([]tu.Term, error) {
	return halt.Run(ctx, func(m *halt.Meter) (terms []tu.Term, err error) {
		found, err := peel.New(a).Split(m, sum, n)
		var arena num.Arena
		for _, t := range found {
			count, point := t.Big(m, &arena)
			terms = append(terms, tu.Term{Count: count, Point: point})
		}
		return terms, err
	})
}

// remainders returns a sum for n summands whose mean is anywhere in the unit cube.
func remainders(dim int, n *big.Int) []num.Int {
	rng, sum := rand.New(rand.NewPCG(1, 2)), make([]num.Int, dim)
	for j := range sum {
		sum[j] = num.FromBig(splittest.Below(rng, n))
	}
	return sum
}

func TestSplitRoundsTheMean(t *testing.T) {
	for name, size := range map[string][2]int{"small": {6, 8}, "tall": {70, 20}, "wide": {12, 140}} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			rows, cols := rapid.IntRange(0, size[0]).Draw(t, "rows"), rapid.IntRange(0, size[1]).Draw(t, "cols")
			a, n := splittest.Unimodular(t, rows, cols), splittest.Count(t)
			sum := splittest.Sum(t, cols, n)
			terms, err := split(context.Background(), sparsetest.FromDense(a, cols), ints(sum), num.FromBig(n))
			if err == nil {
				err = splittest.Verify(a, sum, n, terms)
			}
			if err != nil {
				t.Fatal(err)
			}
		}))
	}
}

func TestSplitIsRightOrFindsAMinor(t *testing.T) {
	var answers, minors int
	rapid.Check(t, func(t *rapid.T) {
		rows, cols := rapid.IntRange(2, 7).Draw(t, "rows"), rapid.IntRange(2, 7).Draw(t, "cols")
		a, n := splittest.Arbitrary(t, rows, cols), splittest.Count(t)
		sum := splittest.Sum(t, cols, n)
		terms, err := split(context.Background(), sparsetest.FromDense(a, cols), ints(sum), num.FromBig(n))
		if minor := new(tableau.MinorError); errors.As(err, &minor) {
			minors++
			err = splittest.VerifyMinor(a, minor.Rows, minor.Cols)
		} else if err == nil {
			answers++
			err = splittest.Verify(a, sum, n, terms)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
	if answers == 0 || minors == 0 {
		t.Errorf("%d answers and %d minors, want some of each", answers, minors)
	}
}

// mostOften returns, by enumeration, the greatest count of any rounding of sum/n.
func mostOften(a [][]int, sum []int64, n int64) (most int64) {
	totals := append(lp.Ints(sum...), splittest.Apply(a, lp.Ints(sum...))...)
	for up := range 1 << len(sum) {
		point := make([]*big.Int, len(sum))
		for j, total := range sum {
			point[j] = big.NewInt(total/n + int64(up>>j&1))
		}
		count := n
		for v, value := range append(point, splittest.Apply(a, point)...) {
			gap := totals[v].Int64() - n*value.Int64()
			count = min(count, n-max(gap, -gap))
		}
		most = max(most, count)
	}
	return most
}

func TestEachTermIsNearlyTheHeaviest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows, cols := rapid.IntRange(0, 6).Draw(t, "rows"), rapid.IntRange(1, 7).Draw(t, "cols")
		a, n := splittest.Unimodular(t, rows, cols), rapid.Int64Range(1, 1000).Draw(t, "n")
		sum := rapid.SliceOfN(rapid.Int64Range(0, 2*n), cols, cols).Draw(t, "sum")
		terms, err := split(context.Background(), sparsetest.FromDense(a, cols), ints(lp.Ints(sum...)), num.Of(n))
		if err != nil {
			t.Fatal(err)
		}
		for _, term := range terms {
			count := term.Count.Int64()
			if most := mostOften(a, sum, n); 16*count < 15*most {
				t.Fatalf("%v of %v/%d, though a point can be taken %d times", term, sum, n, most)
			}
			n -= count
			for j, v := range term.Point {
				sum[j] -= count * v.Int64()
			}
		}
	})
}

// With few summands, many variables flip at once and many paths are needed.
func TestSplitLayersWithManyTies(t *testing.T) {
	for _, shape := range [][2]int{{3, 150}, {150, 2}, {20, 20}} {
		for _, count := range []int64{2, 3, 7} {
			a, n := sparsetest.LineSums(shape[0], shape[1]), big.NewInt(count)
			sum := remainders(len(a.Cols), n)
			terms, err := split(t.Context(), a, sum, num.FromBig(n))
			if err == nil {
				err = splittest.Verify(a.Dense(), new(num.Arena).Bigs(sum), n, terms)
			}
			if err != nil {
				t.Errorf("%v in %d: %v", shape, count, err)
			}
		}
	}
}

// A context that ends at any of the looks that a split takes ends the split.
func TestSplitHeedsTheContextThroughout(t *testing.T) {
	n := splittest.Power(30)
	for _, a := range []*sparse.Matrix{
		sparsetest.LineSums(120, 4),
		sparsetest.FromDense(splittest.Conetwork(rand.New(rand.NewPCG(1, 2)), 120, 150), 150),
	} {
		sum := remainders(len(a.Cols), n)
		if err := calltest.CancelEverywhere(func(ctx context.Context) error {
			terms, err := split(ctx, a, sum, num.FromBig(n))
			if err != nil && terms != nil {
				t.Errorf("%d terms come with the error %v", len(terms), err)
			}
			return err
		}); err != nil {
			t.Error(err)
		}
	}
}

// The limit is on the terms that there are, not on those that there might be.
func TestSplitRefusesOnlyWhatDoesNotFit(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(100 << 20))
	a, n := sparsetest.LineSums(3, 10_000), splittest.Power(18)
	if _, err := split(t.Context(), a, remainders(len(a.Cols), n), num.FromBig(n)); !errors.Is(err, fault.ErrLimit) {
		t.Errorf("30,000 terms of 30,000 coordinates: got error %v, want ErrLimit", err)
	}
	halves := num.Repeat(num.FromBig(n).Rsh(1), len(a.Cols))
	if terms, err := split(t.Context(), a, halves, num.FromBig(n)); len(terms) != 2 {
		t.Errorf("halves: got %d terms and error %v, want 2 terms", len(terms), err)
	}
}
