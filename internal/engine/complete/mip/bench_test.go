package mip_test

import (
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

func BenchmarkSolve(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		name string
		*simplex.Program
	}{
		{"cube-3x3x3", drawCube(rng, [3]int{3, 3, 3}, 20)},
		{"cube-5x5x8", drawCube(rng, [3]int{5, 5, 8}, 20)},
		{"cube-8x8x20", drawCube(rng, [3]int{8, 8, 20}, 20)},
		{"equations", drawWide(rng)},
		{"odd-cycles", oddCycles(100)},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := halt.Run(b.Context(), func(m *halt.Meter) ([]num.Int, error) {
					mip.Solve(m, c.Program, anything(), mip.Options{})
					return nil, nil
				})
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
