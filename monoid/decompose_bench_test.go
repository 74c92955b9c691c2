package monoid_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/testkit/sparsetest"
	"github.com/unimod/unimod/internal/testkit/splittest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/tu"
)

// layerProblem asks for n equal-margin l×m layers with a dense, uneven sum.
func layerProblem(rng *rand.Rand, l, m int, n *big.Int) monoid.Problem {
	a, cells := sparsetest.LineSums(l, m).Dense(), make([]int64, l*m)
	target := make([]*big.Int, l*m)
	for j := range cells {
		cells[j] = int64(l*m + rng.IntN(50))
		target[j] = new(big.Int).Mul(n, big.NewInt(cells[j]))
	}
	for j := m; j < l*m; j++ {
		if j%m > 0 {
			shift := splittest.Below(rng, n)
			target[j].Add(target[j], shift)
			target[j-1].Sub(target[j-1], shift)
			target[j-m].Sub(target[j-m], shift)
			target[j-m-1].Add(target[j-m-1], shift)
		}
	}
	margins := splittest.Apply(a, lp.Ints(cells...))
	set := tu.Polyhedron{A: a, RowMin: margins, RowMax: margins, Min: lp.Ints(make([]int64, l*m)...)}
	return monoid.Problem{Set: set, Target: target, Count: n}
}

// projectedLayers asks for the fewest square layers, with capped margins, that
// add up to a target in the first half of their cells.
func projectedLayers(rng *rand.Rand, side int, scale *big.Int) monoid.Problem {
	p := layerProblem(rng, side, side, scale)
	p.Set.RowMin, p.Target, p.Count = nil, p.Target[:side*side/2], nil
	for i, v := range p.Target {
		v.Lsh(v, uint(i%3))
		p.Projection = append(p.Projection, make([]int, side*side))
		p.Projection[i][i] = 1
	}
	return p
}

func BenchmarkDecomposeLayer(b *testing.B) {
	for _, digits := range []int{9, 18, 100, 1000} {
		b.Run(fmt.Sprintf("4x5/digits=%d", digits), func(b *testing.B) {
			rng, problems := rand.New(rand.NewPCG(1, 2)), make([]monoid.Problem, 100)
			for k := range problems {
				problems[k] = layerProblem(rng, 4, 5, splittest.Power(digits))
			}
			b.ReportAllocs()
			for k := 0; b.Loop(); k++ {
				if _, err := monoid.Decompose(b.Context(), problems[k%len(problems)]); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkDecomposeProjection(b *testing.B) {
	for _, side := range []int{10, 20} {
		for _, digits := range []int{100, 1000} {
			b.Run(fmt.Sprintf("%dx%d/digits=%d", side, side, digits), func(b *testing.B) {
				p := projectedLayers(rand.New(rand.NewPCG(1, 2)), side, splittest.Power(digits))
				for b.Loop() {
					if _, err := monoid.Decompose(b.Context(), p); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
