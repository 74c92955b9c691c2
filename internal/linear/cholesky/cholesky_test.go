package cholesky

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
)

// The matrices are G G' + I, with sides on both ends of a panel.
func TestFactorSolvesAndInverts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.OneOf(rapid.IntRange(1, 8), rapid.IntRange(panel-2, 2*panel+6)).Draw(t, "side")
		g := rapid.SliceOfN(rapid.Float64Range(-3, 3), 3*n, 3*n).Draw(t, "G")
		entry := func(i, j int) float64 {
			if i == j {
				return 1 + Dot(g[3*i:][:3], g[3*j:])
			}
			return Dot(g[3*i:][:3], g[3*j:])
		}
		factor, first, floor := make(Triangle, Size(n)), make([]int, n), make([]float64, n)
		for i := range n {
			floor[i] = 1e-14
			for j := range i + 1 {
				factor.Row(i)[j] = entry(i, j)
			}
		}
		factor.Factor(foldtest.Meter(), first, floor)

		j := rapid.IntRange(0, n-1).Draw(t, "column")
		solved, inverse := make([]float64, n), make([]float64, n*n)
		solved[j] = 1
		factor.Solve(first, solved)
		factor.Invert(n, inverse)
		for i := range n {
			product := 0.0
			for k, v := range solved {
				product += entry(i, k) * v
			}
			if i == j {
				product--
			}
			if math.Abs(product) > 1e-9 || math.Abs(inverse[i*n+j]-solved[i]) > 1e-9 {
				t.Fatalf("row %d misses by %g, and the inverse has %g for %g", i, product, inverse[i*n+j], solved[i])
			}
		}
	})
}
