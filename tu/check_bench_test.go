package tu_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/unimod/unimod/internal/testkit/tutest"
	"github.com/unimod/unimod/tu"
)

type checkFamily struct {
	name  string
	build func(r *rand.Rand, side int) tutest.Matrix
}

func sumsOf(piece func(side int) int, loose, keep int) func(*rand.Rand, int) tutest.Matrix {
	return func(r *rand.Rand, side int) tutest.Matrix {
		return tutest.Recipe{Lines: 2 * side, Piece: piece(side), Loose: loose, Keep: keep}.Build(r)
	}
}

var checkFamilies = []checkFamily{
	{"network", func(r *rand.Rand, side int) tutest.Matrix { return tutest.Network(r, 2*side).Shuffled(r) }},
	{"conetwork", func(r *rand.Rand, side int) tutest.Matrix { return tutest.Network(r, 2*side).Transpose().Shuffled(r) }},
	{"ladder", func(r *rand.Rand, side int) tutest.Matrix { return tutest.Ladder(r, 2*side).Shuffled(r) }},
	{"3-sum-of-halves", sumsOf(func(side int) int { return side + 3 }, 0, 100)},
	{"3-sums-of-tenths", sumsOf(func(side int) int { return side / 5 }, 0, 100)},
	{"3-sums-of-small", sumsOf(func(int) int { return 12 }, 0, 100)},
	{"all-sums", sumsOf(func(int) int { return 16 }, 40, 50)},
}

// BenchmarkCheck reports, for each family, the mean time at 400×400, the worst,
// and the factors by which the mean grows from side 100 to 200 and from 200 to 400.
// A "no" has one damaged entry. In a "no-signed" the signs were then put right for
// Camion's test, which leaves the verdict and the witness to the decomposition.
func BenchmarkCheck(b *testing.B) {
	refused := func(r *rand.Rand, a tutest.Matrix, finish func(tutest.Matrix) tutest.Matrix) tutest.Matrix {
		for {
			if damaged := finish(a.Damaged(r)); tu.Check(context.Background(), damaged) != nil {
				return damaged
			}
		}
	}
	for _, f := range checkFamilies {
		b.Run(f.name+"/yes", func(b *testing.B) { checkGrowth(b, true, f.build) })
		b.Run(f.name+"/no", func(b *testing.B) {
			checkGrowth(b, false, func(r *rand.Rand, side int) tutest.Matrix {
				return refused(r, f.build(r, side), tutest.Matrix.Clone)
			})
		})
		b.Run(f.name+"/no-signed", func(b *testing.B) {
			checkGrowth(b, false, func(r *rand.Rand, side int) tutest.Matrix {
				return refused(r, f.build(r, side), camionSigned)
			})
		})
	}
	b.Run("odd-wheel/no-signed", func(b *testing.B) {
		checkGrowth(b, false, func(r *rand.Rand, side int) tutest.Matrix {
			return camionSigned(tutest.OddWheel(r, side).Shuffled(r))
		})
	})
}

// checkGrowth times each of several matrices a side by the best of its runs.
func checkGrowth(b *testing.B, want bool, build func(*rand.Rand, int) tutest.Matrix) {
	const samples = 24
	sides := []int{100, 200, 400}
	r := rand.New(rand.NewPCG(1, 2))
	var matrices []tutest.Matrix
	for k := range samples * len(sides) {
		matrices = append(matrices, build(r, sides[k/samples]))
	}
	best := make([]time.Duration, len(matrices))
	for b.Loop() {
		for k, a := range matrices {
			start := time.Now()
			err := tu.Check(context.Background(), a)
			if took := time.Since(start); best[k] == 0 || took < best[k] {
				best[k] = took
			}
			if (err == nil) != want {
				b.Fatalf("matrix %d: %v", k, err)
			}
		}
	}
	mean, worst := make([]float64, len(sides)), 0.0
	for k, took := range best {
		mean[k/samples] += 1e3 * took.Seconds() / samples
		worst = max(worst, 1e3*took.Seconds())
	}
	for k := 1; k < len(sides); k++ {
		b.ReportMetric(mean[k]/mean[k-1], fmt.Sprintf("x/%d-to-%d", sides[k-1], sides[k]))
	}
	b.ReportMetric(mean[len(sides)-1], "ms-mean")
	b.ReportMetric(worst, "ms-worst")
	b.ReportMetric(0, "ns/op")
}

// BenchmarkCheckBrick times the kind of matrix that is checked before each solve.
func BenchmarkCheckBrick(b *testing.B) {
	shifts := tutest.Zeros(8, 12)
	for j := range 12 {
		for i := j % 6; i < min(j%6+3+j/6, 8); i++ {
			shifts[i][j] = 1
		}
	}
	b.ReportAllocs()
	for b.Loop() {
		if err := tu.Check(context.Background(), shifts); err != nil {
			b.Fatal(err)
		}
	}
}
