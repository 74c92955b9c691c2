package simplex

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/calltest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

func nonzeros(dense []num.Int) (s sparse.Vector[num.Int]) {
	for j, a := range dense {
		if !a.IsZero() {
			s.Append(j, a)
		}
	}
	return s
}

var small = rapid.Map(rapid.IntRange(-2, 2), num.Of[int])

// program draws a degenerate program with the given entries.
func program(t *rapid.T, entry *rapid.Generator[num.Int]) *Program {
	n := rapid.IntRange(1, 8).Draw(t, "variables")
	vector := rapid.SliceOfN(entry, n, n)
	p := &Program{Cost: vector.Draw(t, "cost"), Rows: rapid.SliceOfN(rapid.Map(vector, nonzeros), 0, 8).Draw(t, "rows")}
	for range n + len(p.Rows) {
		lo := rapid.SampledFrom(append(sparsetest.Ints(0, 0, -1, 1), num.NegInf, num.NegInf)).Draw(t, "min")
		hi := rapid.SampledFrom(append(sparsetest.Ints(0, 1, 3), num.Inf, num.Inf)).Draw(t, "max")
		p.Min, p.Max = append(p.Min, lo), append(p.Max, num.Max(lo, hi))
	}
	return p
}

// On small numbers, each stage solves a program without help from the next.
func TestEachStageAlone(t *testing.T) {
	pivot := func(s *solver, bland bool) (r *Result) {
		for ; r == nil; r = s.step() {
			if bland {
				s.stalled = 1000
			}
		}
		return r
	}
	for name, stage := range map[string]func(*solver) *Result{
		"refinement": (*solver).refine,
		"rounded":    func(s *solver) *Result { s.pivotRounded(128); return s.step() },
		"exact":      func(s *solver) *Result { return pivot(s, false) },
		"Bland":      func(s *solver) *Result { return pivot(s, true) },
	} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			p := program(t, small)
			calltest.Metered(func(m *halt.Meter) {
				r := stage(newSolver(m, p, nil))
				if r == nil {
					t.Fatal("not solved")
				}
				m.Stop(check(m, p, r))
			})
		}))
	}
}

// Any start will do, singular ones too, and so will entries that the first prime divides.
func TestFinishFromAnyBasis(t *testing.T) {
	entry := rapid.Custom(func(t *rapid.T) num.Int {
		return small.Draw(t, "small").Mul(rapid.SampledFrom([]num.Int{num.One, num.One, num.Of(int64(1<<62 - 57)), num.One.Lsh(700)}).Draw(t, "factor"))
	})
	rapid.Check(t, func(t *rapid.T) {
		p := program(t, entry)
		start, all := make(Basis, len(p.Min)), make([]int, len(p.Min))
		for j := range all {
			all[j] = j
		}
		for _, j := range rapid.Permutation(all).Draw(t, "order")[:len(p.Cost)] {
			start[j] = floating.AtZero
		}
		calltest.Metered(func(m *halt.Meter) { m.Stop(check(m, p, newSolver(m, p, start).finish())) })
	})
}

func TestCheckRejectsWrongResults(t *testing.T) {
	// Minimise x + 2y with x, y >= 0 and x + y >= 1.
	p := &Program{Cost: sparsetest.Ints(1, 2), Rows: []sparse.Vector[num.Int]{nonzeros(sparsetest.Ints(1, 1))}, Min: sparsetest.Ints(0, 0, 1), Max: num.Repeat(num.Inf, 3)}
	halves := func(v ...int) frac.Vector { return frac.Vector{Num: sparsetest.Ints(v...), Den: num.Of(2)} }
	calltest.Metered(func(m *halt.Meter) {
		m.Stop(check(m, p, &Result{Status: Optimal, X: halves(2, 0), Prices: halves(2)}))
		for name, r := range map[string]Result{
			"empty":           {},
			"outside a bound": {Status: Optimal, X: halves(6, -2), Prices: halves(2)},
			"outside a row":   {Status: Optimal, X: halves(0, 0), Prices: halves(0)},
			"gap":             {Status: Optimal, X: halves(1, 1), Prices: halves(2)},
			"price too high":  {Status: Optimal, X: halves(0, 2), Prices: halves(4)},
			"no prices":       {Status: Infeasible},
			"zero prices":     {Status: Infeasible, Prices: halves(0)},
			"endless prices":  {Status: Infeasible, Prices: halves(1)},
			"ray leaves":      {Status: Unbounded, X: halves(2, 0), Ray: halves(1, -1)},
			"ray climbs":      {Status: Unbounded, X: halves(2, 0), Ray: halves(1, 0)},
		} {
			if check(m, p, &r) == nil {
				t.Errorf("%s: accepted", name)
			}
		}
	})
}

// A transportation problem whose supplies and costs are each a long number plus a short one.
func TestRefinementCopesWithTiersInBothBoundsAndCosts(t *testing.T) {
	const side = 12
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 1))
		tiered := func() num.Int { return num.Of(random.IntN(2)).Lsh(100).Add(num.Of(random.IntN(10))) }
		p, sums := &Program{Rows: make([]sparse.Vector[num.Int], 2*side)}, make([]num.Int, 2*side)
		for j := range side * side {
			flow := tiered()
			p.Cost, p.Min, p.Max = append(p.Cost, tiered()), append(p.Min, num.Int{}), append(p.Max, flow.Add(tiered()))
			for _, i := range []int{j / side, side + j%side} {
				p.Rows[i].Append(j, num.One)
				sums[i] = sums[i].Add(flow)
			}
		}
		p.Min, p.Max = append(p.Min, sums...), append(p.Max, sums...)
		calltest.Metered(func(m *halt.Meter) {
			r := newSolver(m, p, nil).refine()
			if r == nil || r.Status != Optimal {
				t.Fatalf("seed %d: got %+v, want an optimum", seed, r)
			}
			m.Stop(check(m, p, r))
		})
	}
}
