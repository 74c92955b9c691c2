package peel_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
	"github.com/unimod/unimod/internal/testkit/splittest"
)

// measure times the split of a dense sum, and reports its terms as a share of the most
// that there may be.
func measure(b *testing.B, a *sparse.Matrix, n *big.Int) {
	sum := remainders(len(a.Cols), n)
	for b.Loop() {
		terms, err := split(b.Context(), a, sum, num.FromBig(n))
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(len(terms))/min(float64(len(sum)+1), num.FromBig(n).Float()), "of-most-terms")
	}
}

func BenchmarkLayer(b *testing.B) {
	for _, c := range []struct {
		l, m int
		n    *big.Int
	}{
		{500, 4, splittest.Power(20)}, {4, 500, splittest.Power(20)}, {40, 40, splittest.Power(15)},
		{3, 10_000, big.NewInt(2)}, {3, 100_000, big.NewInt(2)}, {3, 100_000, big.NewInt(10)}, {500, 500, big.NewInt(10)},
	} {
		b.Run(fmt.Sprintf("%dx%d/n=%.3g", c.l, c.m, num.FromBig(c.n).Float()), func(b *testing.B) {
			measure(b, sparsetest.LineSums(c.l, c.m), c.n)
		})
	}
}

func BenchmarkTableau(b *testing.B) {
	for _, kind := range []struct {
		name string
		draw func(*rand.Rand, int, int) [][]int
	}{{"intervals", splittest.Intervals}, {"network", splittest.Network}, {"conetwork", splittest.Conetwork}} {
		for _, c := range []struct {
			rows, cols int
			n          *big.Int
		}{{150, 200, splittest.Power(40)}, {600, 800, splittest.Power(40)}, {8, 100_000, big.NewInt(3)}} {
			b.Run(fmt.Sprintf("%s/%dx%d", kind.name, c.rows, c.cols), func(b *testing.B) {
				measure(b, sparsetest.FromDense(kind.draw(rand.New(rand.NewPCG(1, 2)), c.rows, c.cols), c.cols), c.n)
			})
		}
	}
}
