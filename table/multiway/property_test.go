package multiway

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/lp"
)

func wantInfeasible(t *rapid.T, err error) {
	t.Helper()
	if no := new(lp.InfeasibleError); !errors.As(err, &no) || no.Reason == "" {
		t.Fatalf("got the error %v, want an InfeasibleError", err)
	}
}

func TestSolveMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 8)
		var least *big.Rat
		eachTable(p, func(_ []int64, cost *big.Rat) {
			if least == nil || cost.Cmp(least) < 0 {
				least = cost
			}
		})
		given := calltest.JSON(p)
		t.Log(given)
		s, err := Solve(t.Context(), p)
		if calltest.JSON(p) != given {
			t.Fatal("the problem has changed")
		}
		if least == nil {
			wantInfeasible(t, err)
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		if cost := plainCost(p, words(s.Table.Cells)); cost == nil || cost.Cmp(least) != 0 || s.Cost.Cmp(least) != 0 || s.Bound != nil {
			t.Fatalf("got %v at the cost %v, said to be %v with the bound %v; want %v", s.Table.Cells, cost, s.Cost, s.Bound, least)
		}
		if err := Verify(p, s); err != nil {
			t.Fatal(err)
		}
	})
}

func TestBoundsMatchBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 8)
		t.Log(calltest.JSON(p))
		var least, most []int64
		eachTable(p, func(cells []int64, _ *big.Rat) {
			if least == nil {
				least, most = slices.Clone(cells), slices.Clone(cells)
			}
			for i, v := range cells {
				least[i], most[i] = min(least[i], v), max(most[i], v)
			}
		})
		lo, hi, err := Bounds(t.Context(), p)
		if least == nil {
			wantInfeasible(t, err)
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff([][]int64{least, most}, [][]int64{words(lo.Cells), words(hi.Cells)}); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestRoundMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		axes, base := drawAxes(t, 9), between(t, 1, 5)
		cells := make([]int64, sizeOf(axes))
		for i := range cells {
			cells[i] = between(t, -4, 12)
		}
		var margins [][]string
		for range pick(t, 8) {
			margins = append(margins, drawNames(t, axes))
		}
		least, rounded := int64(far), slices.Clone(cells)
		for ups := range 1 << len(cells) {
			for i, v := range cells {
				rounded[i] = v - (v%base+base)%base + base*int64(ups>>i&1)
			}
			least = min(least, plainDistance(axes, cells, rounded, base, margins))
		}
		t.Log(axes, cells, base, margins)
		s, err := Round(t.Context(), &Table{axes, ints(cells...)}, big.NewInt(base), margins)
		if least == far {
			wantInfeasible(t, err)
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		if got := plainDistance(axes, cells, words(s.Table.Cells), base, margins); got != least || s.Cost.Cmp(big.NewRat(least, 1)) != 0 {
			t.Fatalf("got %v at the distance %d, said to be %v; want %d", s.Table.Cells, got, s.Cost, least)
		}
	})
}
