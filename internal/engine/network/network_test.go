package network_test

import (
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/engine/ascent"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/network"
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
		for i, program := range []*fold.Program{q, long, q, long, q, long} {
			whole := network.WholeOf(foldtest.Meter(), program)
			x := whole.Solve()
			switch i / 2 {
			case 1: // where a guess at random gives no flow, Solve decides
				if flow := whole.Sift(anyWays(random, program)); flow != nil {
					x = written(t, program, flow)
				}
			case 2: // with every arc open, Sift alone must
				x = nil
				if flow := whole.Sift(make([]int8, len(q.Bricks)*d)); flow != nil {
					x = written(t, program, flow)
				}
			}
			if (x != nil) != feasible {
				t.Fatalf("solution %v, but feasible is %v", x, feasible)
			}
			if !feasible {
				continue
			}
			if err := foldtest.CheckScaled(q, x, num.One); err != nil || !q.Cost(x).Eq(num.Of(want)) {
				t.Fatalf("cost %v and error %v, want cost %d", q.Cost(x), err, want)
			}
		}
	})
}

// written returns the points of a flow end to end, and checks its cost.
func written(t *rapid.T, p *fold.Program, flow *network.Flow) []num.Int {
	x := num.Repeat(num.Inf, len(p.Bricks)*p.Dim())
	for k := range p.Bricks {
		flow.Point(k, p.Point(x, k))
	}
	if !flow.Cost.Eq(p.Cost(x)) {
		t.Fatalf("the flow costs %v, but says %v", p.Cost(x), flow.Cost)
	}
	return x
}

// anyWays returns a guess that knows nothing of the costs.
func anyWays(random *rand.Rand, p *fold.Program) (ways []int8) {
	for _, b := range p.Bricks {
		for j := range b.Min {
			way := int8(random.IntN(3) - 1)
			if way > 0 && b.Min[j].IsInf() || way < 0 && b.Max[j].IsInf() {
				way = 0
			}
			ways = append(ways, way)
		}
	}
	return ways
}

// Points go to centres of limited size, and a last brick takes the room that is left.
func TestSiftingAfterAClimbAgreesWithTheWholeNetwork(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random, m := foldtest.Random(t), foldtest.Meter()
		d, n, unit := 2+random.IntN(8), 100+random.IntN(200), num.One.Lsh(70*random.IntN(2))
		p := &fold.Program{A: fold.ColumnSum(m, d), Total: make([]num.Int, d)}
		for k := range n + 1 {
			b, size := fold.Brick{RHS: make([]num.Int, 1), Min: make([]num.Int, d), Max: num.Repeat(num.Inf, d)}, 4
			if k == n {
				size = n
			}
			for j := range d {
				v := num.Of(random.IntN(size)).Mul(unit)
				b.RHS[0], p.Total[j] = b.RHS[0].Add(v), p.Total[j].Add(v)
				if random.IntN(3) == 0 {
					b.Max[j] = v.Add(num.Of(random.IntN(3)))
				}
				if k < n {
					b.Cost = append(b.Cost, num.Of(50*j+random.IntN(500)))
				}
			}
			p.Bricks = append(p.Bricks, b)
		}
		whole, g := network.WholeOf(m, p), p.A.Graph()
		top := ascent.Climb(m, g, p, 3, func(int, int) {})
		if top == nil {
			t.Skip("the climb gave up")
		}
		flow := whole.Sift(top.Ways(g))
		if flow == nil {
			t.Fatal("no flow, though the climb came near the top")
		}
		got, want := written(t, p, flow), whole.Solve()
		if err := p.Check(m, got); err != nil || !p.Cost(got).Eq(p.Cost(want)) {
			t.Fatalf("cost %v and error %v, want cost %v", p.Cost(got), err, p.Cost(want))
		}
	})
}
