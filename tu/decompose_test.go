package tu_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/testkit/calltest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/splittest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/tu"
)

// Deal 10^20 hands from 3.5×10^20 red and 1.25×10^20 black cards, with at most 5 in a hand.
func ExampleDecompose() {
	hand := tu.Polyhedron{A: [][]int{{1, 1}}, RowMax: lp.Ints(5), Min: lp.Ints(0, 0)}
	red, _ := new(big.Int).SetString("350000000000000000000", 10)
	black, _ := new(big.Int).SetString("125000000000000000000", 10)
	hands, _ := new(big.Int).SetString("100000000000000000000", 10)

	terms, err := tu.Decompose(context.Background(), hand, []*big.Int{red, black}, hands)
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, term := range terms {
		fmt.Println(term.Count, "×", term.Point)
	}
	// Output:
	// 50000000000000000000 × [4 1]
	// 25000000000000000000 × [3 2]
	// 25000000000000000000 × [3 1]
}

// The bounds hug the mean, and now and then one of them cuts it off.
func TestDecomposeSucceedsExactlyWhenTheMeanIsInside(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows, dim := rapid.IntRange(0, 6).Draw(t, "rows"), rapid.IntRange(0, 8).Draw(t, "dim")
		a, n := splittest.Unimodular(t, rows, dim), splittest.Count(t)
		sum := splittest.Sum(t, dim, n)
		lo, hi := make([]*big.Int, dim+rows), make([]*big.Int, dim+rows)
		outside := rapid.IntRange(-2*(dim+rows)-1, 2*(dim+rows)-1).Draw(t, "bound that fails")
		for v, total := range slices.Concat(sum, splittest.Apply(a, sum)) {
			floor, rest := new(big.Int).DivMod(total, n, new(big.Int))
			ceil := new(big.Int).Add(floor, big.NewInt(int64(rest.Sign())))
			if rapid.Bool().Draw(t, "has a lower bound") {
				lo[v] = floor
			}
			if rapid.Bool().Draw(t, "has an upper bound") {
				hi[v] = ceil
			}
			switch outside {
			case 2 * v:
				lo[v] = new(big.Int).Add(floor, big.NewInt(1))
			case 2*v + 1:
				hi[v] = new(big.Int).Sub(ceil, big.NewInt(1))
			}
		}
		p := tu.Polyhedron{A: a, RowMin: lo[dim:], RowMax: hi[dim:], Min: lo[:dim], Max: hi[:dim]}
		terms, err := tu.Decompose(context.Background(), p, sum, n)
		if outside >= 0 {
			v, side := outside/2, [2]string{"Min", "Max"}[outside%2]
			name, total := fmt.Sprintf("p.%s[%d]", side, v), fmt.Sprintf("sum[%d]", v)
			if v >= dim {
				name, total = fmt.Sprintf("p.Row%s[%d]", side, v-dim), fmt.Sprintf("p.A[%d]*sum", v-dim)
			}
			no := new(lp.InfeasibleError)
			if errors.As(err, &no) && strings.Contains(no.Reason, "adds exactly") {
				name = total // a fixed variable is compared with another
			}
			if !strings.Contains(no.Reason, name) {
				t.Fatalf("got error %v, want one that blames %s", err, name)
			}
			return
		}
		if err == nil {
			err = splittest.Verify(a, sum, n, terms)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}

func TestDecomposeExposesAMinor(t *testing.T) {
	for _, c := range []struct {
		a    [][]int
		want tu.MinorError
	}{
		{[][]int{{1, 1, 0}, {0, 1, 1}, {1, 0, 1}}, tu.MinorError{Rows: []int{0, 1, 2}, Cols: []int{0, 1, 2}}},
		{[][]int{{0, 1, 1}, {0, 1, -1}}, tu.MinorError{Rows: []int{0, 1}, Cols: []int{1, 2}}},
		{[][]int{{1, 1, 0}, {0, 0, 2}}, tu.MinorError{Rows: []int{1}, Cols: []int{2}}},
		{[][]int{{0, math.MinInt, 0}}, tu.MinorError{Rows: []int{0}, Cols: []int{1}}},
	} {
		_, err := tu.Decompose(t.Context(), tu.Polyhedron{A: c.a}, lp.Ints(1, 1, 1), big.NewInt(2))
		if got := new(tu.MinorError); !errors.As(err, &got) || !errors.Is(err, lp.ErrInvalid) || !cmp.Equal(*got, c.want) {
			t.Errorf("%v: got error %v, want %v", c.a, err, &c.want)
		}
	}
}

func TestABadEntryIsReportedAsThatEntry(t *testing.T) {
	const want = "tu: the matrix is not totally unimodular: its entry in row 0 and column 1 is 9, not 0, 1 or -1"
	a := [][]int{{1, 9}}
	_, err := tu.Decompose(t.Context(), tu.Polyhedron{A: a}, lp.Ints(1, 1), big.NewInt(2))
	for _, err := range []error{err, tu.Check(t.Context(), a)} {
		var minor *tu.MinorError
		if !errors.As(err, &minor) || err.Error() != want || minor.Error() != strings.NewReplacer("tu: ", "", "9, ", "").Replace(want) {
			t.Errorf("got error %q and minor %q, want %q", err, minor, want)
		}
	}
}

func TestDecomposeNamesItsArguments(t *testing.T) {
	for _, c := range []struct {
		sum  []*big.Int
		n    *big.Int
		kind error
		want string
	}{
		{lp.Ints(1, 2), nil, lp.ErrInvalid, "tu: n is nil"},
		{lp.Ints(1, 2), big.NewInt(-4), lp.ErrInvalid, "tu: n is -4, which is negative"},
		{lp.Ints(1), big.NewInt(1), lp.ErrInvalid, "tu: p.A[0] has 2 entries but sum has 1"},
		{lp.Ints(0, 2), big.NewInt(0), lp.ErrInfeasible, "tu: n is 0, but sum[1] is 2"},
		{lp.Ints(9, 2), big.NewInt(2), lp.ErrInfeasible, "tu: n is 2, but p.A[0]*sum = 11 and p.RowMax[0] = 5 need at least 3 summands"},
	} {
		_, err := tu.Decompose(t.Context(), tu.Polyhedron{A: [][]int{{1, 1}}, RowMax: lp.Ints(5)}, c.sum, c.n)
		if !errors.Is(err, c.kind) || err.Error() != c.want {
			t.Errorf("got error %q, want %q", err, c.want)
		}
	}
}

func TestDecomposeTakesAnyInput(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, v := splittest.Shapeless(t)
		p, sum, n := tu.Polyhedron{A: a, RowMin: v[0], RowMax: v[1], Min: v[2], Max: v[3]}, v[4], append(v[5], nil)[0]
		before := fmt.Sprint(a, v)
		terms, err := tu.Decompose(context.Background(), p, sum, n)
		if err != nil && !errors.Is(err, lp.ErrInvalid) && !errors.Is(err, lp.ErrInfeasible) {
			t.Fatal(err)
		}
		if err == nil {
			if err := splittest.Verify(a, sum, n, terms); err != nil {
				t.Fatal(err)
			}
		}
		if err := calltest.OwnNumbers(terms); err != nil {
			t.Fatal(err)
		}
		splittest.Scribble(terms)
		if after := fmt.Sprint(a, v); after != before {
			t.Fatalf("the input went from %s to %s", before, after)
		}
	})
}

func TestDecomposeReturnsTheContextsError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if terms, err := tu.Decompose(ctx, tu.Polyhedron{}, lp.Ints(3), big.NewInt(2)); terms != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v and error %v", terms, err)
	}
}

func TestDecompositionKeepsItsJSON(t *testing.T) {
	var sample struct {
		Polyhedron tu.Polyhedron
		Sum        []*big.Int
		N          *big.Int
		Terms      []tu.Term
	}
	if err := calltest.Stored("testdata/decomposition.json", &sample); err != nil {
		t.Fatal(err)
	}
	terms, err := tu.Decompose(t.Context(), sample.Polyhedron, sample.Sum, sample.N)
	for _, terms := range [][]tu.Term{sample.Terms, terms} {
		if err := errors.Join(err, splittest.Verify(sample.Polyhedron.A, sample.Sum, sample.N, terms)); err != nil {
			t.Error(err)
		}
	}
}
