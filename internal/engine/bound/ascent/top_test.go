package ascent_test

import (
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/engine/bound/ascent"
	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/foldtest"
)

// The bound at the estimated prices is the first that sifting proves, and the optimal one is its last.
func TestTheClimbClosesNearlyAllOfTheGap(t *testing.T) {
	for seed := range uint64(12) {
		p, x := ascent.Planted(rand.New(rand.NewPCG(seed, 1)), 1000)
		m, shape := foldtest.Meter(), brick.NewShape(p.A)
		near := relax.Climb(m, shape, p, fold.Silence)
		if near == nil {
			t.Fatalf("seed %d: the method gave up", seed)
		}
		var bounds []float64
		best := fold.NewIncumbent[[]num.Int](num.Inf)
		best.Changed = func() { bounds = append(bounds, best.Bound.Float()) }
		relax.Solve(m, shape, p, near, fold.Silence, best)
		top := bounds[len(bounds)-1]
		if left := (top - bounds[0]) / (p.Cost(foldtest.Meter(), x).Float() - top); left > 0.02 {
			t.Errorf("seed %d: the bounds are %v, which leaves %v of the gap", seed, bounds, left)
		}
	}
}
