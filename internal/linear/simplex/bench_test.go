package simplex

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/calltest"
)

// BenchmarkResolve is a node of a search: a small dense program, from its parent's basis.
func BenchmarkResolve(b *testing.B) {
	for _, n := range []int{4, 10, 30} {
		rng := rand.New(rand.NewPCG(1, 2))
		draw := func() (v []num.Int) {
			for range n {
				v = append(v, num.Of(rng.IntN(199)-99))
			}
			return v
		}
		p := &Program{Cost: draw(), Min: num.Repeat(num.Of(-1000), 2*n), Max: num.Repeat(num.Of(1000), 2*n)}
		for range n {
			p.Rows = append(p.Rows, nonzeros(draw()))
		}
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			calltest.Metered(func(m *halt.Meter) {
				parent := Solve(m, p, nil)
				p.Max[0] = parent.X.Num[0].FloorDiv(parent.X.Den).Sub(num.One)
				before := m.Spent()
				for b.Loop() {
					Solve(m, p, parent.Basis)
				}
				b.ReportMetric(float64(m.Spent()-before)/float64(b.N), "work/op")
			})
		})
	}
}
