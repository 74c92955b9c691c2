package nfold_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
)

// extreme draws the entries of a matrix on which arithmetic in an int overflows.
var extreme = rapid.SampledFrom([]int{0, 0, 1, -1, 2, math.MinInt, math.MinInt, math.MinInt + 1, math.MaxInt, math.MinInt / 2, math.MinInt32, math.MaxInt32, 256})

func extremeMatrix(t *rapid.T, rows, cols int) [][]int {
	return rapid.SliceOfN(rapid.SliceOfN(extreme, cols, cols), rows, rows).Draw(t, "matrix")
}

// image returns a times x, where a nil a is the identity.
func image(a [][]int, x []int64) (y []*big.Int) {
	if a == nil {
		return lp.Ints(x...)
	}
	for _, row := range a {
		sum := new(big.Int)
		for j, entry := range row {
			sum.Add(sum, new(big.Int).Mul(big.NewInt(int64(entry)), big.NewInt(x[j])))
		}
		y = append(y, sum)
	}
	return y
}

func same(a, b []*big.Int) bool {
	for i := range a {
		if a[i].Cmp(b[i]) != 0 {
			return false
		}
	}
	return true
}

func worth(prices []*big.Rat, v []*big.Int) *big.Rat {
	sum := new(big.Rat)
	for i, price := range prices {
		sum.Add(sum, new(big.Rat).Mul(price, new(big.Rat).SetInt(v[i])))
	}
	return sum
}

func TestPricesOfTheLeastInt(t *testing.T) {
	for _, total := range []int64{1, -1} {
		p := nfold.Problem{A: [][]int{{math.MinInt}}, Total: lp.Ints(total), Types: []nfold.Type{{RHS: lp.Ints(0)}}}
		_, err := nfold.Solve(t.Context(), p, nfold.WithAnyMatrix())
		var no *lp.InfeasibleError
		if !errors.As(err, &no) || len(no.Prices) != 1 || worth(no.Prices, p.Total).Sign() <= 0 {
			t.Errorf("the only brick is 0, so the Total %d must be worth more than that: got %#v", total, err)
		}
	}
}

// Bricks have three entries of -1, 0 or 1, so that all of them can be listed.
func TestExtremeEntriesAgreeWithBruteForce(t *testing.T) {
	type point = [3]int64
	rapid.Check(t, func(t *rapid.T) {
		drawPoint := func(reach int64) []int64 {
			return rapid.SliceOfN(rapid.Int64Range(-reach, reach), 3, 3).Draw(t, "point")
		}
		count, cost := rapid.Int64Range(1, 3).Draw(t, "count"), drawPoint(3)
		p := nfold.Problem{A: extremeMatrix(t, rapid.IntRange(1, 2).Draw(t, "rows"), 3)}
		if links := rapid.IntRange(0, 2).Draw(t, "links"); links > 0 {
			p.Link = extremeMatrix(t, links, 3)
		}
		rhs := image(p.A, drawPoint(1))
		p.Total = image(p.Link, drawPoint(count))
		p.Types = []nfold.Type{{Count: big.NewInt(count), RHS: rhs, Min: lp.Ints(-1, -1, -1), Max: lp.Ints(1, 1, 1), Cost: lp.Ints(cost...)}}

		var bricks []point
		for i := range int64(27) {
			if x := (point{i%3 - 1, i/3%3 - 1, i/9 - 1}); same(image(p.A, x[:]), rhs) {
				bricks = append(bricks, x)
			}
		}
		sums := map[point]bool{{}: true}
		for range count {
			longer := map[point]bool{}
			for s := range sums {
				for _, x := range bricks {
					longer[point{s[0] + x[0], s[1] + x[1], s[2] + x[2]}] = true
				}
			}
			sums = longer
		}
		least := int64(math.MaxInt64)
		for s := range sums {
			if same(image(p.Link, s[:]), p.Total) {
				least = min(least, s[0]*cost[0]+s[1]*cost[1]+s[2]*cost[2])
			}
		}

		s, err := nfold.Solve(context.Background(), p, nfold.WithAnyMatrix())
		var no *lp.InfeasibleError
		switch {
		case least < math.MaxInt64:
			if err != nil || s.Cost.Int64() != least {
				t.Fatalf("got %v and the error %v, want the cost %d", s, err, least)
			}
		case !errors.As(err, &no):
			t.Fatalf("got %v and the error %v, want none to be found", s, err)
		case no.Prices != nil:
			for sum := range sums {
				if worth(no.Prices, image(p.Link, sum[:])).Cmp(worth(no.Prices, p.Total)) >= 0 {
					t.Fatalf("the prices %v do not set Total apart from the sum %v", no.Prices, sum)
				}
			}
		}
	})
}

func TestGraverOfExtremeEntriesIsInTheKernel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := extremeMatrix(t, 1, 2)
		basis, err := nfold.Graver(context.Background(), a)
		if len(basis) == 0 && !errors.Is(err, lp.ErrLimit) {
			t.Fatalf("got no vector and the error %v", err)
		}
		for _, g := range basis {
			if image(a, []int64{int64(g[0]), int64(g[1])})[0].Sign() != 0 {
				t.Fatalf("%v is not in the kernel", g)
			}
		}
	})
}
