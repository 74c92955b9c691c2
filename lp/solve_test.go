package lp_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/lptest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/lp"
)

var rats = lptest.Rats

// parse reads fractions that are separated by spaces, with _ for nil.
func parse(text string) (v []*big.Rat) {
	for _, field := range strings.Fields(text) {
		r, _ := new(big.Rat).SetString(field)
		v = append(v, r)
	}
	return v
}

// row reads a dense row between its two bounds.
func row(text string) lp.Row {
	v := parse(text)
	r := lp.Row{Min: v[0], Coef: v[1 : len(v)-1], Max: v[len(v)-1]}
	for j := range r.Coef {
		r.Index = append(r.Index, j)
	}
	return r
}

// outcome returns the optimal value, or which error there is instead.
func outcome(s *lp.Solution, err error) string {
	for _, kind := range []error{lp.ErrInfeasible, lp.ErrUnbounded} {
		if errors.Is(err, kind) {
			return kind.Error()
		}
	}
	return s.Value.RatString()
}

// solved returns the verified outcome of p.
func solved(t rapid.TB, p lp.Problem) string {
	t.Helper()
	before := calltest.JSON(p)
	s, err := lp.Solve(context.Background(), p)
	if err := lptest.Verify(p, s, err); err != nil {
		t.Fatal(err)
	}
	got := outcome(s, err)
	if s != nil {
		lptest.Spoil(slices.Concat(s.X, s.Dual, []*big.Rat{s.Value}))
	}
	if calltest.JSON(p) != before {
		t.Fatal("the problem was changed, or the solution points into it")
	}
	return got
}

func TestSolveProvesEachOutcome(t *testing.T) {
	for name, number := range map[string]*rapid.Generator[*big.Rat]{"small": lptest.Small, "awkward": lptest.Awkward} {
		t.Run(name, func(t *testing.T) {
			seen := map[string]bool{}
			rapid.Check(t, func(t *rapid.T) { seen[solved(t, lptest.Program(t, 9, number))] = true })
			if !seen["infeasible"] || !seen["unbounded"] || len(seen) < 3 {
				t.Errorf("not all three outcomes were drawn: %v", seen)
			}
		})
	}
}

func TestSolveKnownPrograms(t *testing.T) {
	for name, c := range map[string]struct {
		lp.Problem
		want string
	}{
		"nothing":             {lp.Problem{}, "0"},
		"no rows":             {lp.Problem{Cost: parse("1 -1 _"), Min: parse("2 _ _"), Max: parse("_ 1/2 _")}, "3/2"},
		"free and costly":     {lp.Problem{Cost: rats(1)}, "unbounded"},
		"empty row":           {lp.Problem{Rows: []lp.Row{row("1 _")}}, "infeasible"},
		"zero value":          {lp.Problem{Cost: []*big.Rat{{}}, Rows: []lp.Row{{Index: []int{0}, Coef: []*big.Rat{{}}, Min: &big.Rat{}}}}, "0"},
		"repeats add up":      {lp.Problem{Cost: rats(1), Rows: []lp.Row{{Index: []int{0, 0}, Coef: rats(1, 2), Min: big.NewRat(1, 1)}}}, "1/3"},
		"repeats cancel":      {lp.Problem{Cost: rats(1), Rows: []lp.Row{{Index: []int{0, 0}, Coef: rats(1, -1), Min: big.NewRat(1, 1)}}}, "infeasible"},
		"dependent equations": {lp.Problem{Cost: rats(1, 2), Min: rats(0, 0), Rows: []lp.Row{row("1 1 1 1"), row("2 2 2 2"), row("1 1 1 1")}}, "1"},
		"a hair too tight":    {lp.Problem{Cost: rats(0, 0), Rows: []lp.Row{row("1e-400 1 -1 _"), row("_ 1 -1 0")}}, "infeasible"},
		"a hair downhill":     {lp.Problem{Cost: parse("1e400 -1e-400"), Min: rats(0, 0), Rows: []lp.Row{row("_ 1 -1 0")}}, "unbounded"},
		"a distant bound":     {lp.Problem{Cost: parse("-1e-400 0"), Min: rats(0, 0), Max: parse("_ 1e400"), Rows: []lp.Row{row("_ 1 -1 0")}}, "-1"},
		"nearly parallel": {lp.Problem{Cost: parse("0 -1e-30"), Rows: []lp.Row{
			row("0 1 -1 0"), row("_ -1 1.000000000000000000000000000001 1")}}, "-1"},
		"cycles by the textbook rule": {lp.Problem{Cost: parse("-3/4 150 -1/50 6"), Min: rats(0, 0, 0, 0), Rows: []lp.Row{
			row("_ 1/4 -60 -1/25 9 0"), row("_ 1/2 -90 -1/50 3 0"), row("_ 0 0 1 0 1")}}, "-1/20"},
	} {
		if got := solved(t, c.Problem); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestSolveLargerPrograms(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	plan := lptest.Staircase(rng, 150, 20, lptest.Decimal)
	if want, got := solved(t, plan), solved(t, lptest.Rescale(rng, plan)); got != want {
		t.Errorf("in other units the optimum is %s, not %s", got, want)
	}
	solved(t, lptest.Assignment(rng, 30))
	solved(t, lptest.Dense(rng, 30, lptest.Decimal))
	solved(t, lptest.Staircase(rng, 16, 8, lptest.Wild(3)))
}

// All rows but the last pass through the origin, so the primal method stalls there.
func TestSolveDegenerateCone(t *testing.T) {
	const n = 60
	rng := rand.New(rand.NewPCG(1, 1))
	p := lptest.Dense(rng, n, lptest.Decimal)
	for i := range n - 1 {
		for j := range n {
			p.Rows[i].Coef[j] = lptest.Decimal(rng)
		}
		p.Rows[i].Max = new(big.Rat)
	}
	if got := solved(t, p); got == "infeasible" || got == "unbounded" {
		t.Errorf("got %s", got)
	}
}

func TestVerifyRejectsWrongAnswers(t *testing.T) {
	p := lp.Problem{Cost: rats(1, 2), Min: rats(0, 0), Rows: []lp.Row{row("1 1 1 _")}}
	one := big.NewRat(1, 1)
	if err := lptest.Verify(p, &lp.Solution{X: rats(1, 0), Dual: rats(1), Value: one}, nil); err != nil {
		t.Fatal(err)
	}
	for name, err := range map[string]error{
		"outside":     lptest.Verify(p, &lp.Solution{X: rats(3, -1), Dual: rats(1), Value: one}, nil),
		"not optimal": lptest.Verify(p, &lp.Solution{X: rats(0, 1), Dual: rats(2), Value: big.NewRat(2, 1)}, nil),
		"no prices":   lptest.Verify(p, nil, &lp.InfeasibleError{Reason: "none"}),
		"zero prices": lptest.Verify(p, nil, &lp.InfeasibleError{Reason: "none", Prices: rats(0)}),
		"ray leaves":  lptest.Verify(p, nil, &lp.UnboundedError{Point: rats(1, 0), Ray: rats(1, -1)}),
		"ray climbs":  lptest.Verify(p, nil, &lp.UnboundedError{Point: rats(1, 0), Ray: rats(1, 0)}),
	} {
		if err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

func TestSolveErrors(t *testing.T) {
	long := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 4*limit.Digits))
	var coprime []*big.Rat
	for k := range int64(3) {
		den := new(big.Int).Lsh(big.NewInt(1), 3*limit.Digits)
		coprime = append(coprime, new(big.Rat).SetFrac(big.NewInt(1), den.Add(den, big.NewInt(k-1))))
	}
	for want, c := range map[string]struct {
		lp.Problem
		kind error
	}{
		"lp: Max has 1 entries but Cost has 2":                                                      {lp.Problem{Cost: rats(1, 2), Max: rats(1)}, lp.ErrInvalid},
		"lp: Rows[1]: Index has 1 entries but Coef has 0":                                           {lp.Problem{Cost: rats(1), Rows: []lp.Row{{}, {Index: []int{0}}}}, lp.ErrInvalid},
		"lp: Rows[0]: Index[1] is 1, but there are 1 variables":                                     {lp.Problem{Cost: rats(1), Rows: []lp.Row{row("_ 1 1 _")}}, lp.ErrInvalid},
		"lp: Rows[0]: Coef[0] is nil":                                                               {lp.Problem{Cost: rats(1), Rows: []lp.Row{row("_ _ _")}}, lp.ErrInvalid},
		"lp: Cost[0] has more than 200000 digits":                                                   {lp.Problem{Cost: []*big.Rat{long}}, lp.ErrLimit},
		"lp: Rows[0]: Max has more than 200000 digits":                                              {lp.Problem{Rows: []lp.Row{{Max: long}}}, lp.ErrLimit},
		"lp: over one denominator, a vector has numbers of more than 400000 digits":                 {lp.Problem{Cost: coprime}, lp.ErrLimit},
		"lp: Min[0] is 1/2 but Max[0] is 1/3":                                                       {lp.Problem{Cost: rats(1), Min: parse("1/2"), Max: parse("1/3")}, lp.ErrInfeasible},
		"lp: Rows[0]: Min is 25000000000000000000...00000000000000000000 (401 digits) but Max is 0": {lp.Problem{Rows: []lp.Row{row("25e399 0")}}, lp.ErrInfeasible},
		"lp: no point within the variables' bounds satisfies row 0":                                 {lp.Problem{Cost: rats(1), Max: rats(0), Rows: []lp.Row{row("1 1 _")}}, lp.ErrInfeasible},
	} {
		if _, err := lp.Solve(t.Context(), c.Problem); !errors.Is(err, c.kind) || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// shapeless draws vectors and rows that seldom fit, with nils and one number in many places.
func shapeless(t *rapid.T) (vector *rapid.Generator[[]*big.Rat], row *rapid.Generator[lp.Row]) {
	shared := lptest.Awkward.Draw(t, "shared")
	number := rapid.SampledFrom([]*big.Rat{shared, shared, shared, big.NewRat(-1, 1), {}, nil})
	vector = rapid.SliceOfN(number, 0, 2)
	return vector, rapid.Custom(func(t *rapid.T) lp.Row {
		return lp.Row{
			Index: rapid.SliceOfN(rapid.IntRange(-1, 2), 0, 2).Draw(t, "index"), Coef: vector.Draw(t, "coef"),
			Min: number.Draw(t, "min"), Max: number.Draw(t, "max"),
		}
	})
}

func TestSolveSurvivesAnyShape(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		vector, row := shapeless(t)
		p := lp.Problem{Cost: vector.Draw(t, "cost"), Min: vector.Draw(t, "min"), Max: vector.Draw(t, "max"), Rows: rapid.SliceOfN(row, 0, 2).Draw(t, "rows")}
		before := calltest.JSON(p)
		if s, err := lp.Solve(context.Background(), p); !errors.Is(err, lp.ErrInvalid) {
			if err := lptest.Verify(p, s, err); err != nil {
				t.Fatal(err)
			}
		}
		if calltest.JSON(p) != before {
			t.Fatal("the problem was changed")
		}
	})
}

func TestSolveHeedsContext(t *testing.T) {
	p := lptest.Staircase(rand.New(rand.NewPCG(1, 1)), 16, 8, lptest.Wild(3))
	if err := calltest.CancelEverywhere(func(ctx context.Context) error {
		_, err := lp.Solve(ctx, p)
		return err
	}); err != nil {
		t.Error(err)
	}
}

func TestCallsSideBySide(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	p, x := lptest.Staircase(rng, 16, 8, lptest.Wild(3)), mixture(rng, 6)
	if err := errors.Join(
		calltest.SideBySide(func() (*lp.Solution, error) { return lp.Solve(t.Context(), p) }),
		calltest.SideBySide(func() (*lp.Solution, error) { return lp.Minimize(t.Context(), lptest.Permutations(6, false), x) }),
		calltest.SideBySide(func() (*lp.Combination, error) { return lp.Decompose(t.Context(), lptest.Permutations(6, false), x) }),
	); err != nil {
		t.Error(err)
	}
}

func TestJSON(t *testing.T) {
	var sample struct {
		Problem     lp.Problem
		Solution    *lp.Solution
		Combination *lp.Combination
	}
	if err := calltest.Stored("testdata/sample.json", &sample); err != nil {
		t.Fatal(err)
	}
	s, err := lp.Solve(t.Context(), sample.Problem)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(calltest.JSON(sample.Solution), calltest.JSON(s)); diff != "" {
		t.Errorf("solution (-want +got):\n%s", diff)
	}
}
