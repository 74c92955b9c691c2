package configuration_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/internal/engine/complete/configuration"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

type incumbent = fold.Incumbent[[][]fold.Term]

// patience is far more than any of these programs takes. It turns a hang into a failure.
const patience = time.Minute

func run(do func(m *halt.Meter) error) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	_, err := halt.Run(ctx, func(m *halt.Meter) (struct{}, error) { return struct{}{}, do(m) })
	return err
}

func solve(h *fold.Huge, gap *big.Rat) (*incumbent, error) {
	best := fold.NewIncumbent[[][]fold.Term](num.Inf)
	best.Gap = gap
	return best, run(func(m *halt.Meter) error {
		configuration.Solve(m, h, best, fold.Silence)
		return foldtest.Verdict(m, best)
	})
}

// byEngine returns the least cost by the engine's entry, which is infinite for a verdict.
func byEngine(t rapid.TB, h *fold.Huge) num.Int {
	var cost num.Int
	err := run(func(m *halt.Meter) error {
		_, err := engine.Solve(m, h, engine.Options{}, func(_ *halt.Meter, s *engine.Solution) (*engine.Solution, error) {
			cost = s.Cost
			return s, nil
		})
		return err
	})
	switch {
	case errors.Is(err, fault.ErrInfeasible):
		return num.Inf
	case errors.Is(err, fault.ErrUnbounded):
		return num.NegInf
	case err != nil:
		t.Fatal(err)
	}
	return cost
}

// agrees fails unless Solve finds that least cost, or gives the verdict that it stands for.
func agrees(t rapid.TB, h *fold.Huge, want num.Int) {
	t.Helper()
	best, err := solve(h, nil)
	switch v := err.(type) {
	case nil:
		err = settles(h, best, want)
	case *fold.Infeasible:
		err = refutes(h, v, want)
	case *fold.Unbounded:
		v.Point = h.Sums(best.Best)
		err = descends(h, v, want)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func settles(h *fold.Huge, best *incumbent, want num.Int) error {
	if !best.Cost.Eq(want) || !best.Bound.Eq(want) {
		return fmt.Errorf("cost %v and bound %v, want %v", best.Cost, best.Bound, want)
	}
	if !best.Found {
		return nil
	}
	return check(h, best.Best, best.Cost)
}

// refutes checks a verdict, and its prices against the bricks if they can be listed.
func refutes(h *fold.Huge, no *fold.Infeasible, want num.Int) error {
	if !want.Eq(num.Inf) {
		return fmt.Errorf("infeasible, want the cost %v", want)
	}
	open := func(t fold.Type) bool { return slices.ContainsFunc(slices.Concat(t.Min, t.Max), num.Int.IsInf) }
	if no.Cause != fold.NoRealPoint || h.TotalMax != nil || slices.ContainsFunc(h.Types, open) {
		return nil
	}
	excess := num.Dot(no.Prices, h.Total)
	for _, t := range h.Types {
		most := num.NegInf
		for _, x := range bricks(h, &t, t.Max) {
			most = num.Max(most, num.Dot(no.Prices, sparsetest.Times(h.Link, x)))
		}
		excess = excess.Sub(most.Mul(t.Count))
	}
	if no.Excess.Sign() <= 0 || excess.Less(no.Excess) {
		return fmt.Errorf("the prices %v have the excess %v, not %v", no.Prices, excess, no.Excess)
	}
	return nil
}

// descends checks that the sums stay feasible far along the ray, at a lower cost.
func descends(h *fold.Huge, v *fold.Unbounded, want num.Int) error {
	far, total, slope, d := slices.Clone(v.Point), make([]num.Int, h.Dim()), num.Int{}, h.Dim()
	num.AddMul(far, num.One.Lsh(99), v.Ray)
	for k, t := range h.Types {
		scaled := func(v []num.Int) []num.Int {
			product := make([]num.Int, len(v))
			num.AddMul(product, t.Count, v)
			return product
		}
		sum := far[k*d:][:d]
		if !holds(h, &fold.Type{RHS: scaled(t.RHS), RHSMax: scaled(t.RHSMax), Min: scaled(t.Min), Max: scaled(t.Max)}, sum) {
			return fmt.Errorf("the ray %v leaves type %d", v.Ray, k)
		}
		num.AddTo(total, sum)
		slope = slope.Add(num.Dot(t.Cost, v.Ray[k*d:]))
	}
	if !want.Eq(num.NegInf) || slope.Sign() >= 0 || !num.Within(sparsetest.Times(h.Link, total), h.Total, h.UpperTotal()) {
		return fmt.Errorf("unbounded from %v along %v, want %v", v.Point, v.Ray, want)
	}
	return nil
}

// eachAgrees is agrees for each complete search on its own.
func eachAgrees(t rapid.TB, h *fold.Huge, want num.Int) {
	if !h.Fewest && !slices.ContainsFunc(h.Types, func(t fold.Type) bool { return t.Count.Sign() > 0 }) || h.Fewest && want.IsZero() {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(configuration.Searches)) {
		best := fold.NewIncumbent[[][]fold.Term](num.Inf)
		err := run(func(m *halt.Meter) error {
			configuration.SolveBy(name, m, h, best)
			return settles(h, best, want)
		})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
	}
}

func TestCheapestAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := drawProgram(t)
		want := cheapest(h)
		agrees(t, h, want)
		eachAgrees(t, h, want)
	})
}

func TestFewestAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := drawFewest(t)
		want := fewest(h)
		agrees(t, h, want)
		if num.Sum(h.Total).Less(num.Of(10)) { // beyond that, refinement on its own is slow
			eachAgrees(t, h, want)
		}
	})
}

func TestCompletionAgainstBranching(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dim := rapid.IntRange(2, 9).Draw(t, "dim")
		sizes := drawInts(t, dim, 12, 55, "sizes")
		h := cuttingStock(100, sizes, sparsetest.Ints(drawInts(t, dim, 1, 3, "demand")...))
		if ty := &h.Types[0]; rapid.Bool().Draw(t, "two rows") {
			h.A = sparsetest.FromDense([][]int{sizes, drawInts(t, dim, 0, 4, "second")}, dim)
			ty.RHS, ty.RHSMax = append(ty.RHS, num.NegInf), append(ty.RHSMax, num.Of(7))
		}
		want, best := fold.NewIncumbent[[][]fold.Term](num.Inf), fold.NewIncumbent[[][]fold.Term](num.Inf)
		err := run(func(m *halt.Meter) error {
			configuration.SolveBy("all columns", m, h, want)
			if !configuration.Completes(m, h, best, want.Cost.Add(num.Of(rapid.IntRange(1, 2).Draw(t, "room")))) {
				return errors.New("bin completion does not apply")
			}
			return settles(h, best, want.Cost)
		})
		if err != nil {
			t.Fatal(err)
		}
	})
}

func TestOpenSetsAgainstSingleBricks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := loosened(t, drawProgram(t))
		agrees(t, h, byEngine(t, expanded(h)))
	})
}

func TestHugeCountsAgainstCompressing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := drawTable(t)
		h.Unimodular = true
		agrees(t, h, byEngine(t, h))
	})
}

// Multiplying the rows and the costs by large numbers changes no solution.
func TestLongCoefficients(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := drawProgram(t)
		want, factor := cheapest(h), rapid.SampledFrom([]int{math.MaxInt / 7, math.MaxInt>>10 + 1, 1<<24 + 1}).Draw(t, "factor")
		scale := func(vectors ...[]num.Int) {
			for _, v := range vectors {
				num.AddMul(v, num.Of(factor-1), slices.Clone(v))
			}
		}
		enlarged := func(a *sparse.Matrix) *sparse.Matrix {
			rows := a.Dense()
			for _, row := range rows {
				for j := range row {
					row[j] *= factor
				}
			}
			return sparsetest.FromDense(rows, h.Dim())
		}
		h.A = enlarged(h.A)
		if h.Link != nil {
			h.Link = enlarged(h.Link)
			scale(h.Total, h.TotalMax)
		}
		for _, ty := range h.Types {
			scale(ty.RHS, ty.RHSMax, ty.Cost)
		}
		agrees(t, h, want.Mul(num.Of(factor)))
	})
}

func TestGap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := drawProgram(t)
		want := cheapest(h)
		if want.IsInf() {
			return
		}
		best, err := solve(h, big.NewRat(1, 4))
		err = cmp.Or(err, check(h, best.Best, best.Cost))
		if err != nil {
			t.Fatal(err)
		}
		if want.Less(best.Bound) || best.Cost.Abs().Less(best.Cost.Sub(best.Bound).Lsh(2)) {
			t.Fatalf("cost %v and bound %v, where the least is %v", best.Cost, best.Bound, want)
		}
	})
}

// Halves, thirds and fifths of a roll (Fieldhouse, 1990). One roll fewer would hold them
// by length, but leave a waste of 1, and no pattern adds up to 29.
func TestRoundingUpIsNotEnough(t *testing.T) {
	for _, bits := range []int{0, 20, 60, 333} {
		n := num.One.Lsh(bits)
		demand := sparsetest.Ints(1, 2, 4)
		num.AddMul(demand, n, sparsetest.Ints(2, 3, 5))
		h := cuttingStock(30, []int{15, 10, 6}, demand)
		least := n.Mul(num.Of(3)).Add(num.Of(3))
		agrees(t, h, least)

		h.Fewest, h.Types[0].Count = false, least
		agrees(t, h, num.Int{})
		h.Types[0].Count = least.Sub(num.One)
		agrees(t, h, num.Inf)
	}
}
