package lp_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/testkit/lptest"
	"github.com/unimod/unimod/lp"
)

func BenchmarkSolve(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	plan := lptest.Staircase(rng, 300, 20, lptest.Decimal)
	for _, c := range []struct {
		name string
		lp.Problem
	}{
		{"staircase-300", plan},
		{"staircase-300-rescaled", lptest.Rescale(rng, plan)},
		{"staircase-3000", lptest.Staircase(rng, 3000, 30, lptest.Decimal)},
		{"staircase-50-wild", lptest.Staircase(rng, 50, 20, lptest.Wild(3))},
		{"assignment-150", lptest.Assignment(rng, 150)},
		{"dense-150", lptest.Dense(rng, 150, lptest.Decimal)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if _, err := lp.Solve(b.Context(), c.Problem); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkOracle(b *testing.B) {
	for _, dim := range []int{10, 20, 40} {
		x := mixture(rand.New(rand.NewPCG(1, 2)), dim)
		small := make([]*big.Rat, dim)
		for j := range small {
			small[j] = new(big.Rat).Quo(x[j], big.NewRat(int64(dim*dim*(j%2*2-1)), 1))
		}
		run := func(name string, o *lptest.Oracle, x []*big.Rat) {
			measure := func(call func() error) func(*testing.B) {
				return func(b *testing.B) {
					for b.Loop() {
						o.Calls, o.Given = 0, nil
						if err := call(); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(float64(o.Calls), "calls")
				}
			}
			b.Run(fmt.Sprintf("Minimize/%s-%d", name, dim), measure(func() error { _, err := lp.Minimize(b.Context(), o, x); return err }))
			b.Run(fmt.Sprintf("Decompose/%s-%d", name, dim), measure(func() error { _, err := lp.Decompose(b.Context(), o, x); return err }))
		}
		run("permutations", lptest.Permutations(dim, false), x)
		run("diamond", lptest.Diamond(dim), small)
	}
}

// BenchmarkFromDirections minimises over hidden rows: a solid, a flat and a single point.
func BenchmarkFromDirections(b *testing.B) {
	for _, c := range []struct{ dim, digits int }{{2, 1}, {3, 1}, {4, 1}, {6, 1}, {8, 1}, {3, 3}, {3, 6}, {3, 12}, {3, 18}, {6, 6}} {
		for _, equations := range []int{0, 1, c.dim} {
			b.Run(fmt.Sprintf("dim-%d/digits-%d/equations-%d", c.dim, c.digits, equations), func(b *testing.B) {
				p := lptest.Hidden(rand.New(rand.NewPCG(1, 2)), c.dim, equations, lptest.Power(c.digits).Num().Int64()-1)
				d := &lptest.Directions{Dim: c.dim, Rows: p.Rows}
				rows, want := 0, solved(b, p)
				for b.Loop() {
					d.Calls = 0
					o := recorded(d.Oracle())
					if got := outcome(lp.Minimize(b.Context(), o, p.Cost)); got != want {
						b.Fatalf("got %s, want %s", got, want)
					}
					rows = len(o.given)
				}
				b.ReportMetric(float64(d.Calls), "questions")
				b.ReportMetric(float64(rows), "rows")
			})
		}
	}
}
