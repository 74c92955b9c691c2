package lp_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/lptest"
	"github.com/unimod/unimod/lp"
)

// pinned reports whether the rows that are tight at x leave no direction free.
// A nil x counts all rows with a bound as tight, and so asks if there is a vertex.
func pinned(t rapid.TB, dim int, rows []lp.Row, x []*big.Rat) bool {
	var still []lp.Row
	for _, r := range rows {
		meets := func(b *big.Rat) bool { return b != nil && (x == nil || lptest.Activity(r, x).Cmp(b) == 0) }
		if meets(r.Min) || meets(r.Max) {
			still = append(still, lp.Row{Index: r.Index, Coef: r.Coef, Min: new(big.Rat), Max: new(big.Rat)})
		}
	}
	for j := range dim {
		p := lp.Problem{Cost: make([]*big.Rat, dim), Rows: still}
		p.Cost[j] = big.NewRat(1, 1)
		if solved(t, p) != "0" {
			return false
		}
	}
	return true
}

// checkCombination checks all that Decompose promises, given rows that include
// those that make the vertices.
func checkCombination(t rapid.TB, rows []lp.Row, x []*big.Rat, c *lp.Combination) {
	t.Helper()
	if k := len(c.Vertices); k != len(c.Weights) || k > len(x)+1 {
		t.Fatalf("%d vertices and %d weights in dimension %d", k, len(c.Weights), len(x))
	}
	if total := lptest.Dot(c.Weights, slices.Repeat(rats(1), len(c.Weights))); total.RatString() != "1" {
		t.Fatalf("the weights add up to %v", total)
	}
	for j := range x {
		sum := new(big.Rat).Set(c.Ray[j])
		for k, v := range c.Vertices {
			sum.Add(sum, new(big.Rat).Mul(c.Weights[k], v[j]))
		}
		if sum.Cmp(x[j]) != 0 {
			t.Fatalf("coordinate %d is %v, want %v", j, sum, x[j])
		}
	}
	for k, v := range c.Vertices {
		if c.Weights[k].Sign() <= 0 || !pinned(t, len(x), rows, v) || lptest.Listed(len(x), rows).Find(v) != nil {
			t.Fatalf("%v with weight %v is no vertex with a positive weight", v, c.Weights[k])
		}
	}
	for _, r := range rows {
		if !lptest.Holds(r, c.Ray, true) {
			t.Fatalf("the ray %v leaves %v", c.Ray, r)
		}
	}
}

var anyNumber = rapid.SampledFrom([]*rapid.Generator[*big.Rat]{lptest.Small, lptest.Small, lptest.Awkward})

func TestMinimizeAgreesWithSolve(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := lptest.Program(t, 4, anyNumber.Draw(t, "numbers"))
		rows := rapid.Permutation(lptest.AllRows(p)).Draw(t, "order")
		o := lptest.Listed(len(p.Cost), rows)
		s, err := lp.Minimize(context.Background(), o, p.Cost)
		if err := lptest.Verify(lp.Problem{Cost: p.Cost, Rows: o.Given}, s, err); err != nil {
			t.Fatal(err)
		}
		if got, want := outcome(s, err), solved(t, p); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
		if errors.Is(err, lp.ErrUnbounded) {
			if err := lptest.Verify(p, nil, err); err != nil {
				t.Fatal(err)
			}
		}
		if err == nil && (o.Find(s.X) != nil || pinned(t, o.N, rows, s.X) != pinned(t, o.N, rows, nil)) {
			t.Fatalf("%v is outside, or no vertex though there are some", s.X)
		}
	})
}

func TestDecomposeListedRows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		number := anyNumber.Draw(t, "numbers")
		p := lptest.Program(t, 4, number)
		dim, rows := len(p.Cost), lptest.AllRows(p)
		x := rapid.SliceOfN(number, dim, dim).Draw(t, "x")
		if rapid.IntRange(0, 9).Draw(t, "keep all") < 9 {
			rows = slices.DeleteFunc(rows, func(r lp.Row) bool { return !lptest.Holds(r, x, false) })
		}
		o := lptest.Listed(dim, rapid.Permutation(rows).Draw(t, "order"))
		var want error
		if o.Find(x) != nil {
			want = lp.ErrInfeasible
		} else if !pinned(t, dim, rows, nil) {
			want = lp.ErrInvalid
		}
		c, err := lp.Decompose(context.Background(), o, x)
		if !errors.Is(err, want) {
			t.Fatalf("got %v, want %v", err, want)
		}
		if err == nil {
			checkCombination(t, rows, x, c)
		}
	})
}

// mixture returns a point inside the hull of the permutations of 1 to dim.
func mixture(rng *rand.Rand, dim int) []*big.Rat {
	x := rats(make([]int64, dim)...)
	for _, weight := range parse("1/2 1/3 1/7 1/43 1/1806") {
		for j, v := range rng.Perm(dim) {
			x[j].Add(x[j], new(big.Rat).Mul(weight, big.NewRat(int64(v+1), 1)))
		}
	}
	return x
}

func TestExponentiallyManyFacets(t *testing.T) {
	const dim = 14
	rng := rand.New(rand.NewPCG(1, 1))
	cost, least := make([]*big.Rat, dim), 0
	for j, rank := range rng.Perm(dim) { // the dearest variable gets 1, the next 2, and so on
		cost[j], least = big.NewRat(int64(rank+1), 1), least+(rank+1)*(dim-rank)
	}
	for _, above := range []bool{false, true} {
		o := lptest.Permutations(dim, above)
		if s, err := lp.Minimize(t.Context(), o, cost); err != nil || outcome(s, err) != fmt.Sprint(least) {
			t.Errorf("Minimize: got %v and %v, want %d", s, err, least)
		}
		x := mixture(rng, dim)
		if above {
			x[0].Add(x[0], lptest.Power(30))
		}
		c, err := lp.Decompose(t.Context(), o, x)
		if err != nil {
			t.Fatal(err)
		}
		checkCombination(t, o.Given, x, c)
		for _, v := range c.Vertices {
			if o.Find(v) != nil {
				t.Errorf("%v is outside", v)
			}
		}
		if o.Calls > 4*dim*dim {
			t.Errorf("%d calls", o.Calls)
		}
	}
}

func TestDecomposeDegenerateVertices(t *testing.T) {
	x, o := parse("1/2 -1/5 0 1/7 -1/11 1/100"), lptest.Diamond(6)
	c, err := lp.Decompose(t.Context(), o, x)
	if err != nil {
		t.Fatal(err)
	}
	checkCombination(t, o.Given, x, c)
}

func TestDistantRowIsNoRay(t *testing.T) {
	o := lptest.Listed(2, []lp.Row{row("0 1 0 _"), row("0 0 1 _"), row("_ 1e-4000 1 1e4000")})
	if s, err := lp.Minimize(t.Context(), o, rats(-1, 0)); err != nil || s.X[0].Cmp(lptest.Power(8000)) != 0 {
		t.Errorf("Minimize: got %v", err)
	}
	c, err := lp.Decompose(t.Context(), o, rats(1, 0))
	if err != nil || len(c.Vertices) != 2 || c.Ray[0].Sign() != 0 {
		t.Errorf("Decompose: got %v", err)
	}
}

func TestCrossedRowIsInfeasible(t *testing.T) {
	_, err := lp.Minimize(t.Context(), lptest.Listed(1, []lp.Row{row("2 1 1")}), rats(1))
	if want := "lp: row 0 of the oracle has its Min above its Max"; !errors.Is(err, lp.ErrInfeasible) || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

// scripted is an oracle of the plane that gives its answers in order, and then the last for ever.
type scripted struct {
	answers []*lp.Row
	err     error
}

func (*scripted) Dim() int { return 2 }

func (s *scripted) Separate(context.Context, []*big.Rat) (*lp.Row, error) {
	answer := s.answers[0]
	if len(s.answers) > 1 {
		s.answers = s.answers[1:]
	}
	return answer, s.err
}

func TestMisbehavingOracle(t *testing.T) {
	broken := errors.New("disk on fire")
	rowOf := func(text string) *lp.Row { r := row(text); return &r }
	for want, c := range map[string]struct {
		scripted
		kind error
	}{
		"returned the row x[0] - 2*x[1] <= 1/2, which the point (0, 0) does not violate": {scripted{[]*lp.Row{rowOf("_ 1 -2 1/2")}, nil}, lp.ErrInvalid},
		"returned the row 0, which the point (0, 0) does not violate":                    {scripted{[]*lp.Row{{}}, nil}, lp.ErrInvalid},
		"bad row for (0, 0): Index[2] is 2, but there are 2 variables":                   {scripted{[]*lp.Row{rowOf("1 1 1 1 _")}, nil}, lp.ErrInvalid},
		"bad row for (0, 0): Index has 0 entries but Coef has 1":                         {scripted{[]*lp.Row{{Coef: rats(1)}}, nil}, lp.ErrInvalid},
		"returned the row 1 <= 0, which cuts off (0, 0), though it accepted that before": {scripted{[]*lp.Row{nil, rowOf("1 _")}, nil}, lp.ErrInvalid},
		"the oracle's Separate failed: disk on fire":                                     {scripted{[]*lp.Row{nil}, broken}, broken},
		"the oracle's Separate failed: infeasible":                                       {scripted{[]*lp.Row{nil}, lp.ErrInfeasible}, lp.ErrInvalid},
	} {
		first, second := c.scripted, c.scripted
		_, errMinimize := lp.Minimize(t.Context(), &first, rats(0, 0))
		_, errDecompose := lp.Decompose(t.Context(), &second, rats(0, 0))
		for _, err := range []error{errMinimize, errDecompose} {
			if !errors.Is(err, c.kind) || errors.Is(err, lp.ErrInfeasible) || !strings.HasSuffix(err.Error(), want) {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	}
}

func TestOracleCallsSurviveAnyShape(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		vector, row := shapeless(t)
		v, answers := vector.Draw(t, "vector"), rapid.SliceOfN(rapid.Ptr(row, true), 1, 5).Draw(t, "answers")
		before := calltest.JSON(v) + calltest.JSON(answers)
		oracle := func() lp.Oracle { return &scripted{answers: answers} }
		if rapid.IntRange(0, 9).Draw(t, "nil oracle") == 9 {
			oracle = func() lp.Oracle { return nil }
		}
		_, errMinimize := lp.Minimize(context.Background(), oracle(), v)
		_, errDecompose := lp.Decompose(context.Background(), oracle(), v)
		for _, err := range []error{errMinimize, errDecompose} {
			known := slices.ContainsFunc([]error{nil, lp.ErrInfeasible, lp.ErrUnbounded, lp.ErrInvalid}, func(kind error) bool { return errors.Is(err, kind) })
			if !known || len(v) != 2 && !errors.Is(err, lp.ErrInvalid) {
				t.Fatalf("got %v", err)
			}
		}
		if calltest.JSON(v)+calltest.JSON(answers) != before {
			t.Fatal("the input was changed")
		}
	})
}

func TestOracleCallsHeedContext(t *testing.T) {
	x := mixture(rand.New(rand.NewPCG(1, 1)), 6)
	if err := calltest.CancelEverywhere(func(ctx context.Context) error {
		_, err := lp.Minimize(ctx, lptest.Permutations(6, false), x)
		return err
	}); err != nil {
		t.Error(err)
	}
	if err := calltest.CancelEverywhere(func(ctx context.Context) error {
		_, err := lp.Decompose(ctx, lptest.Permutations(6, false), x)
		return err
	}); err != nil {
		t.Error(err)
	}
}

// Each ray follows the variable with the greatest cost, so the rows come in the greedy algorithm's order.
func TestMinimizeFindsAPermutationInFewQuestions(t *testing.T) {
	const dim = 25
	for seed := range uint64(5) {
		o := lptest.Permutations(dim, false)
		cost := rand.New(rand.NewPCG(seed, 1)).Perm(dim)
		var rats []*big.Rat
		for _, c := range cost {
			rats = append(rats, big.NewRat(int64(1+c), 1))
		}
		if _, err := lp.Minimize(t.Context(), o, rats); err != nil || o.Calls > 2*dim {
			t.Errorf("the costs %v take %d questions, and give %v", cost, o.Calls, err)
		}
	}
}
