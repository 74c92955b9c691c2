package monoid_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
	"github.com/unimod/unimod/internal/testkit/splittest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/tu"
)

func TestDecomposeAtTheEdges(t *testing.T) {
	empty := tu.Polyhedron{Min: lp.Ints(3), Max: lp.Ints(2)}
	for name, c := range map[string]struct {
		p    monoid.Problem
		want string
	}{
		"nothing":                  {monoid.Problem{}, "[]"},
		"no coordinates":           {monoid.Problem{Count: big.NewInt(4)}, "[{4 []}]"},
		"0 from an empty set":      {monoid.Problem{Set: empty, Target: lp.Ints(0)}, "[]"},
		"0 as no summands":         {monoid.Problem{Set: empty, Target: lp.Ints(0), Count: new(big.Int)}, "[]"},
		"0 as several summands":    {monoid.Problem{Target: lp.Ints(0, 0), Count: big.NewInt(7)}, "[{7 [0 0]}]"},
		"all of space":             {monoid.Problem{Target: lp.Ints(-8, 5)}, "[{1 [-8 5]}]"},
		"negative points":          {monoid.Problem{Set: tu.Polyhedron{Min: lp.Ints(-3)}, Target: lp.Ints(-7)}, "[{2 [-2]} {1 [-3]}]"},
		"an empty projection":      {monoid.Problem{Projection: [][]int{}, Target: lp.Ints(2)}, "[{1 [2]}]"},
		"a projection to no space": {monoid.Problem{Set: tu.Polyhedron{Min: lp.Ints(1, 2)}, Projection: [][]int{}, Count: big.NewInt(3)}, "[{3 []}]"},
		"a count that is a long row sum": {
			monoid.Problem{Set: tu.Polyhedron{A: [][]int{{1, 1}}, RowMax: lp.Ints(1)}, Target: lp.Ints(9e18, 8e18)},
			"[{9000000000000000000 [1 0]} {8000000000000000000 [0 1]}]",
		},
	} {
		if terms, err := monoid.Decompose(t.Context(), c.p); err != nil || fmt.Sprint(terms) != c.want {
			t.Errorf("%s: got %v and error %v, want %s", name, terms, err, c.want)
		}
	}
}

func TestDecomposeSaysWhatIsWrong(t *testing.T) {
	pair := tu.Polyhedron{A: [][]int{{1, 1}}, RowMin: lp.Ints(5), RowMax: lp.Ints(6), Min: lp.Ints(0, 0)}
	both, long := [][]int{{1, 0}, {0, 1}}, new(big.Int).Lsh(big.NewInt(1), 1<<20)
	for _, c := range []struct {
		p    monoid.Problem
		kind error
		want string
	}{
		{monoid.Problem{Set: pair, Target: lp.Ints(1)}, lp.ErrInvalid, "Set.A[0] has 2 entries but Target has 1"},
		{monoid.Problem{Target: []*big.Int{nil}}, lp.ErrInvalid, "Target[0] is nil"},
		{monoid.Problem{Count: big.NewInt(-1)}, lp.ErrInvalid, "Count is -1, which is negative"},
		{monoid.Problem{Set: tu.Polyhedron{RowMax: lp.Ints(1)}}, lp.ErrInvalid, "Set.RowMax has 1 entries but Set.A has 0 rows"},
		{monoid.Problem{Set: tu.Polyhedron{Min: lp.Ints(1, 1)}}, lp.ErrInvalid, "Set.Min has 2 entries but Target has 0"},
		{monoid.Problem{Projection: both, Target: lp.Ints(1)}, lp.ErrInvalid, "Projection has 2 rows but Target has 1 entries"},
		{monoid.Problem{Projection: [][]int{{1, 0}, {}}, Target: lp.Ints(1, 1)}, lp.ErrInvalid, "Projection[1] has 0 entries but Projection[0] has 2"},
		{
			monoid.Problem{Set: pair, Projection: [][]int{{1, -1}}, Target: lp.Ints(0), Count: big.NewInt(1)}, lp.ErrInvalid,
			"the matrix is not totally unimodular: rows [0 1] and columns [0 1] have a determinant other than 0, 1 and -1",
		},
		{
			monoid.Problem{Set: pair, Projection: [][]int{{0, 9}}, Target: lp.Ints(9)}, lp.ErrInvalid,
			"the matrix is not totally unimodular: its entry in row 1 and column 1 is 9, not 0, 1 or -1",
		},
		{
			monoid.Problem{Count: new(big.Int).Neg(splittest.Power(5000))}, lp.ErrInvalid,
			"Count is -10000000000000000000...00000000000000000000 (5001 digits), which is negative",
		},

		{monoid.Problem{Count: long}, lp.ErrLimit, "Count has more than 200000 digits"},
		{monoid.Problem{Set: tu.Polyhedron{Max: []*big.Int{long}}, Target: lp.Ints(1)}, lp.ErrLimit, "Set.Max[0] has more than 200000 digits"},

		{
			monoid.Problem{Set: tu.Polyhedron{Min: lp.Ints(3), Max: lp.Ints(2)}, Target: lp.Ints(1)}, lp.ErrInfeasible,
			"the set is empty: Set.Min[0] = 3 is above Set.Max[0] = 2",
		},
		{
			monoid.Problem{Set: assignments(2), Target: lp.Ints(4e17, 6e17, 6e17, 4e17+1)}, lp.ErrInfeasible,
			"Set.A[0]*Target = 1000000000000000000 and Set.A[1]*Target = 1000000000000000001 differ by 1, " +
				"but they must be equal: each summand adds exactly 1 to both",
		},
		{
			monoid.Problem{Set: assignments(2), Target: lp.Ints(4, 6, 4, 6), Count: big.NewInt(10)}, lp.ErrInfeasible,
			"Set.A[0]*Target = 10 and Set.A[2]*Target = 8 differ by 2, but they must be equal: each summand adds exactly 1 to both",
		},
		{
			monoid.Problem{Set: tu.Polyhedron{Min: lp.Ints(2, -3), Max: lp.Ints(2, -3)}, Target: lp.Ints(4, -9)}, lp.ErrInfeasible,
			"Target[0] = 4 and Target[1] = -9 are out of proportion: each summand adds exactly 2 to the first and -3 to the second",
		},
		{
			monoid.Problem{Set: pair, Target: lp.Ints(-1, 6)}, lp.ErrInfeasible,
			"Target[0] = -1 and Set.Min[0] = 0 allow no number of summands",
		},
		{
			monoid.Problem{Set: pair, Target: lp.Ints(4, 3), Count: big.NewInt(2)}, lp.ErrInfeasible,
			"Count is 2, but Set.A[0]*Target = 7 and Set.RowMin[0] = 5 allow at most 1 summand",
		},
		{
			monoid.Problem{Set: pair, Projection: both, Target: lp.Ints(4, 3)}, lp.ErrInfeasible,
			"Target[0] = 4, Target[1] = 3 and Set.RowMax[0] = 6 need at least 2 summands, " +
				"but Target[0] = 4, Target[1] = 3 and Set.RowMin[0] = 5 allow at most 1 summand",
		},
		{
			monoid.Problem{Set: tu.Polyhedron{Min: lp.Ints(0), Max: lp.Ints(0)}, Projection: [][]int{{1}}, Target: lp.Ints(4)}, lp.ErrInfeasible,
			"Target[0] = 4 and Set.Max[0] = 0 allow no number of summands",
		},
		{
			monoid.Problem{Projection: [][]int{{1}, {1}}, Target: lp.Ints(4, 3)}, lp.ErrInfeasible,
			"no point projects to Target[0] = 4 and Target[1] = 3",
		},
		{
			monoid.Problem{Set: tu.Polyhedron{A: pair.A, RowMax: lp.Ints(1), Min: lp.Ints(1, 1)}, Projection: [][]int{{0, 0}}, Target: lp.Ints(0), Count: big.NewInt(2)},
			lp.ErrInfeasible, "the set is empty: Set.Min[0] = 1, Set.Min[1] = 1 and Set.RowMax[0] = 1 conflict",
		},
	} {
		if _, err := monoid.Decompose(t.Context(), c.p); !errors.Is(err, c.kind) || err.Error() != "monoid: "+c.want {
			t.Errorf("got error %q, want %q", err, c.want)
		}
	}
}

// assignments returns the set of permutation matrices of a side.
func assignments(side int) tu.Polyhedron {
	ones := slices.Repeat(lp.Ints(1), 2*side)
	return tu.Polyhedron{A: sparsetest.LineSums(side, side).Dense(), RowMin: ones, RowMax: ones, Min: lp.Ints(make([]int64, side*side)...)}
}

// Any rounding that comes to hand would take about 700 terms.
func TestFewPermutationsGiveFewTerms(t *testing.T) {
	const side, planted = 30, 60
	rng, cells := rand.New(rand.NewPCG(1, 2)), make([]int64, side*side)
	for range planted {
		weight := 1 + rng.Int64N(10_000)
		for i, j := range rng.Perm(side) {
			cells[i*side+j] += weight
		}
	}
	terms, err := monoid.Decompose(t.Context(), monoid.Problem{Set: assignments(side), Target: lp.Ints(cells...)})
	if err != nil || len(terms) > 3*planted {
		t.Errorf("got %d terms and error %v, want at most %d terms", len(terms), err, 3*planted)
	}
}

func TestEachNumberIsTheCallersOwn(t *testing.T) {
	projected := projectedLayers(rand.New(rand.NewPCG(1, 2)), 4, splittest.Power(30))
	for name, call := range map[string]func() ([]monoid.Term, error){
		"a matrix": func() ([]monoid.Term, error) {
			return monoid.Decompose(t.Context(), monoid.Problem{Set: assignments(2), Target: lp.Ints(1, 1, 1, 1)})
		},
		"a projection": func() ([]monoid.Term, error) { return monoid.Decompose(t.Context(), projected) },
		"an oracle":    func() ([]monoid.Term, error) { return monoid.DecomposeOracle(t.Context(), segment(), lp.Ints(4, 4)) },
	} {
		terms, err := call()
		if err := errors.Join(err, calltest.OwnNumbers(terms)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestDecomposeTakesAnyInput(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, v := splittest.Shapeless(t)
		p := monoid.Problem{Set: tu.Polyhedron{A: a, RowMin: v[0], RowMax: v[1], Min: v[2], Max: v[3]}, Target: v[4], Count: append(v[5], nil)[0]}
		if rapid.Bool().Draw(t, "projected") {
			p.Projection = a
		}
		before := fmt.Sprint(p)
		terms, err := monoid.Decompose(context.Background(), p)
		if err == nil {
			err = splittest.Verify(nil, p.Target, totalCount(terms), terms)
		}
		if err != nil && !errors.Is(err, lp.ErrInvalid) && !errors.Is(err, lp.ErrInfeasible) {
			t.Fatal(err)
		}
		if err := calltest.OwnNumbers(terms); err != nil {
			t.Fatal(err)
		}
		splittest.Scribble(terms)
		if after := fmt.Sprint(p); after != before {
			t.Fatalf("the input went from %s to %s", before, after)
		}
	})
}

func TestDecomposeHeedsTheContextThroughout(t *testing.T) {
	p := projectedLayers(rand.New(rand.NewPCG(1, 2)), 12, splittest.Power(100))
	if err := calltest.CancelEverywhere(func(ctx context.Context) error {
		terms, err := monoid.Decompose(ctx, p)
		if err != nil && terms != nil {
			t.Errorf("%d terms come with the error %v", len(terms), err)
		}
		return err
	}); err != nil {
		t.Error(err)
	}
}

func TestCallsSideBySide(t *testing.T) {
	p, target := projectedLayers(rand.New(rand.NewPCG(1, 2)), 12, splittest.Power(100)), lp.Ints(4, 4)
	if err := errors.Join(
		calltest.SideBySide(func() ([]monoid.Term, error) { return monoid.Decompose(t.Context(), p) }),
		calltest.SideBySide(func() ([]monoid.Term, error) { return monoid.DecomposeOracle(t.Context(), segment(), target) }),
	); err != nil {
		t.Error(err)
	}
}

// One long number in many places takes little memory, but its roundings would not.
func TestDecomposeRefusesWhatDoesNotFit(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(200 << 20))
	p := monoid.Problem{Target: slices.Repeat([]*big.Int{splittest.Power(100_000)}, 20_000), Count: big.NewInt(3)}
	if _, err := monoid.Decompose(t.Context(), p); !errors.Is(err, lp.ErrLimit) {
		t.Errorf("got error %v, want ErrLimit", err)
	}
}

func TestProblemKeepsItsJSON(t *testing.T) {
	var sample struct {
		Problem monoid.Problem
		Terms   []monoid.Term
	}
	if err := calltest.Stored("testdata/projection.json", &sample); err != nil {
		t.Fatal(err)
	}
	terms, err := monoid.Decompose(t.Context(), sample.Problem)
	if err := errors.Join(err, splittest.Verify(nil, sample.Problem.Target, totalCount(sample.Terms), terms)); err != nil {
		t.Error(err)
	}
}
