package backtrack_test

import (
	"testing"

	"github.com/unimod/unimod/internal/engine/complete/backtrack"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"pgregory.net/rapid"
)

func TestAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := foldtest.Any(foldtest.Random(t))
		if !p.Consistent() {
			return
		}
		q := p.Compressed()
		best := fold.NewIncumbent[[]num.Int](num.Inf)
		backtrack.Solve(foldtest.Meter(), q, best)
		x := best.Best
		if !best.Found && !best.Refuted() {
			t.Fatal("no verdict")
		}
		if _, feasible := p.Cheapest(); feasible != (x != nil) {
			t.Fatalf("solution %v, but feasible is %v", x, feasible)
		} else if feasible {
			if err := foldtest.CheckScaled(q, x, num.One); err != nil {
				t.Fatal(err)
			}
		}
	})
}
