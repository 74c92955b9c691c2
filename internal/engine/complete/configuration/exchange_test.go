package configuration_test

import (
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/engine/complete/configuration"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

// Bins of two sizes have prices, and an equation with a slack column. The exchange frees more and more
// bricks, so it reaches the least cost of so small a program.
func TestExchangeReachesTheLeastCost(t *testing.T) {
	const work = 1 << 23
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		h := &fold.Huge{
			A: sparsetest.FromDense([][]int{{3, 5, -4, 1}}, 4), Link: sparsetest.FromDense([][]int{{1, 0, 0, 0}, {0, 1, 0, 0}}, 4),
			Total: sparsetest.Ints(1+random.IntN(4), 1+random.IntN(3)),
		}
		for _, free := range []int{2, 5} {
			h.Types = append(h.Types, fold.Type{
				Count: num.Of(3), RHS: sparsetest.Ints(free), Min: make([]num.Int, 4), Max: sparsetest.Ints(3, 1, 1, 9),
				Cost: sparsetest.Ints(random.IntN(9), random.IntN(9), random.IntN(20), 0),
			})
		}
		best := fold.NewIncumbent[[][]fold.Term](num.Inf)
		err := run(func(m *halt.Meter) error {
			configuration.Exchange(m, h, best, work)
			return check(h, best.Best, best.Cost)
		})
		if want := cheapest(h); err != nil || !best.Cost.Eq(want) {
			t.Errorf("seed %d: cost %v, want %v: %v", seed, best.Cost, want, err)
		}
	}
}
