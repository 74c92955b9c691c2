package lp_test

import (
	"context"
	"errors"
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

// A recorder is an Oracle that keeps the rows of another.
type recorder struct {
	lp.Oracle
	given []lp.Row
}

func recorded(o lp.Oracle) *recorder { return &recorder{Oracle: o} }

func (r *recorder) Separate(ctx context.Context, x []*big.Rat) (*lp.Row, error) {
	row, err := r.Oracle.Separate(ctx, x)
	if row != nil {
		r.given = append(r.given, *row)
	}
	return row, err
}

// hide draws a program in integers, and the directions for it.
func hide(t *rapid.T) (lp.Problem, *lptest.Directions) {
	p := lptest.Program(t, 3, rapid.Map(rapid.Int64Range(-4, 4), func(v int64) *big.Rat { return big.NewRat(v, 1) }))
	return p, &lptest.Directions{Dim: len(p.Cost), Rows: lptest.AllRows(p)}
}

// checkImplied fails unless each row holds on the whole polyhedron of p.
func checkImplied(t rapid.TB, p lp.Problem, rows []lp.Row) {
	for _, r := range rows {
		for k, bound := range []*big.Rat{r.Min, r.Max} {
			sign := big.NewRat(int64(1-2*k), 1)
			p.Cost = make([]*big.Rat, len(p.Cost))
			for i, j := range r.Index {
				p.Cost[j] = new(big.Rat).Mul(sign, r.Coef[i])
			}
			s, err := lp.Solve(context.Background(), p)
			if bound != nil && !errors.Is(err, lp.ErrInfeasible) && (err != nil || s.Value.Cmp(sign.Mul(sign, bound)) != 0) {
				t.Fatalf("the row %v does not support the polyhedron: %v, %v", r, s, err)
			}
		}
	}
}

func TestMinimizeFromDirectionsAgreesWithSolve(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, d := hide(t)
		o := recorded(d.Oracle())
		s, err := lp.Minimize(context.Background(), o, p.Cost)
		if got, want := outcome(s, err), solved(t, p); got != want {
			t.Fatalf("got %s (%v), want %s", got, err, want)
		}
		if err := lptest.Verify(lp.Problem{Cost: p.Cost, Rows: o.given}, s, err); err != nil {
			t.Fatal(err)
		}
		checkImplied(t, p, o.given)
	})
}

func TestDecomposeFromDirections(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		_, d := hide(t)
		x := rapid.SliceOfN(anyNumber.Draw(t, "numbers"), d.Dim, d.Dim).Draw(t, "x")
		d.Rows = slices.DeleteFunc(d.Rows, func(r lp.Row) bool { return !lptest.Holds(r, x, false) })
		c, err := lp.Decompose(context.Background(), d.Oracle(), x)
		if hasVertex := pinned(t, d.Dim, d.Rows, nil); hasVertex && err == nil {
			checkCombination(t, d.Rows, x, c)
		} else if hasVertex || err == nil || !strings.Contains(err.Error(), "has no vertex") {
			t.Fatalf("got %v", err)
		}
	})
}

func TestDirectionsWithLongNumbersAndFractionalVertices(t *testing.T) {
	for equations := range 5 {
		p := lptest.Hidden(rand.New(rand.NewPCG(3, uint64(equations))), 3, equations, 1e6)
		o := recorded((&lptest.Directions{Dim: 3, Rows: p.Rows}).Oracle())
		if got, want := outcome(lp.Minimize(t.Context(), o, p.Cost)), solved(t, p); got != want {
			t.Errorf("%d equations: got %s, want %s", equations, got, want)
		}
		checkImplied(t, p, o.given)
	}
}

// Points that miss a vertex by a hair, or lie very far along an edge, are the hardest to cut off.
func TestTheQuestionsForARowDoNotGrowWithThePoint(t *testing.T) {
	p := lp.Problem{Cost: rats(0, 0), Rows: []lp.Row{row("1 3 -1 _"), row("2 1 7 _")}}
	d := &lptest.Directions{Dim: 2, Rows: p.Rows}
	o := recorded(d.Oracle())
	for _, digits := range []int{1, 100, 20000} {
		hair, far := lptest.Power(-digits), lptest.Power(digits)
		for _, x := range [][]*big.Rat{
			{new(big.Rat).Sub(big.NewRat(9, 22), hair), big.NewRat(5, 22)},
			{far, new(big.Rat).Add(new(big.Rat).Mul(far, big.NewRat(3, 1)), new(big.Rat).Sub(hair, big.NewRat(1, 1)))},
		} {
			d.Calls = 0
			r, err := o.Separate(t.Context(), x)
			if err != nil || r == nil || lptest.Holds(*r, x, false) || d.Calls > 500 {
				t.Errorf("%d digits: got %v and %v after %d questions", digits, r, err, d.Calls)
			}
		}
	}
	checkImplied(t, p, o.given)
}

func TestMisbehavingDirections(t *testing.T) {
	type answer = func(x []*big.Rat) []*big.Rat
	from := func(f answer) func(context.Context, []*big.Rat) ([]*big.Rat, error) {
		return func(_ context.Context, x []*big.Rat) ([]*big.Rat, error) { return f(x), nil }
	}
	outsideDisc := func(f answer) func(context.Context, []*big.Rat) ([]*big.Rat, error) {
		return from(func(x []*big.Rat) []*big.Rat {
			if lptest.Dot(x, x).Cmp(big.NewRat(2, 1)) <= 0 {
				return nil
			}
			return f(x)
		})
	}
	same, nine := func(x []*big.Rat) []*big.Rat { return x }, big.NewInt(9)
	broken := errors.New("disk on fire")
	for _, c := range []struct {
		oracle lp.Oracle
		kind   error
		want   string
	}{
		{lp.FromDirections(2, nine, outsideDisc(same)), lp.ErrInvalid, "no polyhedron of the stated complexity"},
		{lp.FromDirections(2, nine, (&lptest.Directions{Dim: 2, Rows: []lp.Row{row("-99999 1 1 _")}}).Func()), lp.ErrInvalid, "no polyhedron of the stated complexity"},
		{lp.FromDirections(2, nine, outsideDisc(func([]*big.Rat) []*big.Rat { return rats(1, 0) })), lp.ErrInvalid, "which was accepted"},
		{lp.FromDirections(2, nine, outsideDisc(func([]*big.Rat) []*big.Rat { return rats(1) })), lp.ErrInvalid, "has 1 entries but dim is 2"},
		{lp.FromDirections(2, nine, outsideDisc(func([]*big.Rat) []*big.Rat { return make([]*big.Rat, 2) })), lp.ErrInvalid, "entry 0 of the direction is nil"},
		{lp.FromDirections(2, nine, func(context.Context, []*big.Rat) ([]*big.Rat, error) { return nil, broken }), broken, "disk on fire"},
		{lp.FromDirections(2, nine, nil), lp.ErrInvalid, "direction is nil"},
		{lp.FromDirections(2, nil, from(same)), lp.ErrInvalid, "complexity is nil"},
		{lp.FromDirections(2, big.NewInt(-1), from(same)), lp.ErrInvalid, "negative"},
		{lp.FromDirections(-1, nine, from(same)), lp.ErrInvalid, "is -1"},
		{lp.FromDirections(2, lptest.Power(50000).Num(), from(same)), lp.ErrLimit, "the limit is 200000"},
	} {
		if _, err := lp.Minimize(t.Context(), c.oracle, rats(3, 7)); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	for _, x := range [][]*big.Rat{rats(1), make([]*big.Rat, 2)} {
		if _, err := lp.FromDirections(2, nine, from(same)).Separate(t.Context(), x); !errors.Is(err, lp.ErrInvalid) {
			t.Errorf("Separate(%v): got %v", x, err)
		}
	}
}

func TestRandomDirectionsEndInAVerdictOrAnError(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		accepts := rapid.SampledFrom([]float64{0, 0.01, 0.5, 0.9}).Draw(t, "accepts")
		o := lp.FromDirections(2, big.NewInt(3), func(context.Context, []*big.Rat) ([]*big.Rat, error) {
			if rng.Float64() < accepts {
				return nil, nil
			}
			return rats(rng.Int64N(21)-10, rng.Int64N(21)-10), nil
		})
		_, err := lp.Minimize(context.Background(), o, rats(1, 1))
		known := errors.Is(err, lp.ErrInfeasible) || accepts > 0 && (err == nil || errors.Is(err, lp.ErrUnbounded) || errors.Is(err, lp.ErrInvalid))
		if !known {
			t.Fatalf("got %v", err)
		}
	})
}

func TestDirectionsHeedContextAndCanBeShared(t *testing.T) {
	p := lptest.Hidden(rand.New(rand.NewPCG(1, 2)), 2, 1, 9)
	hidden := func() *lptest.Directions { return &lptest.Directions{Dim: 2, Rows: p.Rows} }
	if err := calltest.CancelThroughout(func(ctx context.Context) error {
		_, err := lp.Minimize(ctx, hidden().Oracle(), p.Cost)
		return err
	}); err != nil {
		t.Error(err)
	}
	shared := lp.FromDirections(2, big.NewInt(9), func(ctx context.Context, x []*big.Rat) ([]*big.Rat, error) {
		return hidden().Func()(ctx, x)
	})
	if err := calltest.SideBySide(func() (*lp.Solution, error) { return lp.Minimize(t.Context(), shared, p.Cost) }); err != nil {
		t.Error(err)
	}
}
