package lattice_test

import (
	"context"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"pgregory.net/rapid"
)

func TestCombinationsAreFoundAndShort(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, n := rapid.IntRange(1, 8).Draw(t, "d"), rapid.IntRange(0, 12).Draw(t, "n")
		l, target := lattice.New(d), make([]num.Int, d)
		var generators [][]num.Int
		for range n {
			g := make([]num.Int, d)
			for j := range g {
				g[j] = num.Of(rapid.IntRange(-3, 3).Draw(t, "entry"))
			}
			g[0] = g[0].Add(g[0].Sub(num.Sum(g[1:]))) // so that every sum of entries is even
			l.Add(g)
			num.AddMul(target, num.Of(rapid.IntRange(-1, 1).Draw(t, "times")), g)
			generators = append(generators, g)
		}
		odd := slices.Clone(target)
		odd[d-1] = odd[d-1].Add(num.One)
		if !l.Contains(target) || l.Contains(odd) {
			t.Fatalf("wrong about %v or %v", target, odd)
		}
		times, _ := l.Combine(context.Background(), target)
		for g, c := range times {
			if num.AddMul(target, c.Neg(), generators[g]); c.BitLen() > 5 {
				t.Fatalf("the coefficients %v are long", times)
			}
		}
		if !num.AllZero(target) {
			t.Fatalf("the coefficients miss by %v", target)
		}
	})
}
