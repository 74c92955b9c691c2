package peel_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/split/peel"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/foldtest"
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

// BenchmarkAugmentingPaths reports how many times as long a split takes if the paths come
// from package brick, and not from this package's own network.
func BenchmarkAugmentingPaths(b *testing.B) {
	for _, shape := range [][2]int{{4, 4}, {10, 10}, {40, 40}, {500, 4}} {
		b.Run(fmt.Sprintf("%dx%d", shape[0], shape[1]), func(b *testing.B) {
			a, n := sparsetest.LineSums(shape[0], shape[1]), splittest.Power(18)
			withSlack := a.Dense()
			for i := range withSlack {
				withSlack[i] = append(withSlack[i], make([]int, len(a.Rows))...)
				withSlack[i][len(a.Cols)+i] = -1
			}
			m, splitter, sum := foldtest.Meter(), peel.New(a), remainders(len(a.Cols), n)
			solver := brick.NewShape(sparsetest.FromDense(withSlack, len(a.Cols)+len(a.Rows))).Solver(m)
			fit := func(x, rhs, lo, hi []num.Int) bool { return solver.Fit(x, rhs, lo, hi) == nil }
			must := func(_ []peel.Term, err error) {
				if err != nil {
					b.Fatal(err)
				}
			}
			own, shared := math.Inf(1), math.Inf(1)
			for b.Loop() {
				own = min(own, calltest.Fastest(func() { must(splitter.Split(m, sum, num.FromBig(n))) }))
				shared = min(shared, calltest.Fastest(func() { must(splitter.SplitBy(m, sum, num.FromBig(n), fit)) }))
			}
			b.ReportMetric(shared/own, "x-slower")
		})
	}
}
