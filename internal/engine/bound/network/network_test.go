package network_test

import (
	"testing"

	"github.com/unimod/unimod/internal/engine/bound/network"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"pgregory.net/rapid"
)

// Bricks of one row that add up to Total are a transportation problem. Its costs are
// also taken times 2^70, plus a part that floating point cannot see.
func TestAWholeProgramAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		d := 1 + random.IntN(4)
		row := make([]int, d)
		for j := range row {
			row[j] = random.IntN(2)
		}
		p := foldtest.Loose(random, [][]int{row}, d, 1+random.IntN(5), -random.IntN(2))
		q := p.Compressed()
		if !p.Consistent() || len(q.Bricks) == 0 {
			return
		}
		want, feasible := p.Cheapest()
		long := q.With(func(_ int, b *fold.Brick) {
			cost := num.Repeat(num.One.Lsh(70), d)
			num.AddTo(cost, b.Cost)
			b.Cost = cost
		})
		for _, program := range []*fold.Program{q, long} {
			x := network.Cheapest(foldtest.Meter(), program)
			if (x != nil) != feasible {
				t.Fatalf("solution %v, but feasible is %v", x, feasible)
			}
			if !feasible {
				continue
			}
			if err := foldtest.CheckScaled(q, x, num.One); err != nil || !q.Cost(foldtest.Meter(), x).Eq(num.Of(want)) {
				t.Fatalf("cost %v and error %v, want cost %d", q.Cost(foldtest.Meter(), x), err, want)
			}
		}
	})
}
