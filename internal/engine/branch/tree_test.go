package branch

import (
	"context"
	"testing"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/relax"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"pgregory.net/rapid"
)

// alone runs one tree to its end, and returns the cost of its checked solution,
// or an infinite one.
func alone(t *rapid.T, p *fold.Program, careful bool) (cost num.Int, nodes int) {
	ctx, shape := context.Background(), brick.NewShape(p.A)
	lp, _ := relax.New(ctx, shape, p)
	s := New(shape, p, lp, num.Inf, num.One)
	if over, err := newTree(s, lp, careful).run(ctx, 1<<28); !over || err != nil {
		t.Fatalf("careful %v: not over after %d nodes: %v", careful, s.Nodes, err)
	}
	if s.Best == nil {
		return num.Inf, s.Nodes
	}
	if err := foldtest.CheckScaled(p, s.Best, num.One); err != nil {
		t.Fatal(err)
	}
	return p.Cost(s.Best), s.Nodes
}

func TestEachTreeAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := foldtest.Any(foldtest.Random(t))
		if !p.Consistent() {
			return
		}
		want := num.Inf
		if cost, ok := p.Cheapest(); ok {
			want = num.Of(cost)
		}
		for _, careful := range []bool{false, true} {
			if got, _ := alone(t, p.Compressed(), careful); !got.Eq(want) {
				t.Fatalf("careful %v: cost %v, want %v", careful, got, want)
			}
		}
	})
}

func TestTheTreesAgreeOnWideRanges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		p := foldtest.Tight(random, foldtest.LineSums(3, 4), 12, 5+random.IntN(4), 30).Compressed()
		plain, _ := alone(t, p, false)
		if careful, _ := alone(t, p, true); !careful.Eq(plain) {
			t.Fatalf("the careful tree gives %v and the plain one %v", careful, plain)
		}
	})
}

func TestTheCarefulTreeStaysSmallOnLongNumbers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		p := foldtest.Tight(random, foldtest.LineSums(3, 4), 12, 5+random.IntN(4), 3).Compressed()
		small, _ := alone(t, p, true)

		// An odd multiple of a solution is one, and half steps stay half steps.
		odd := num.One.Lsh(100).Add(num.One)
		for _, v := range append([][]num.Int{p.Total}, vectors(p)...) {
			for j := range v {
				v[j] = v[j].Mul(odd)
			}
		}
		large, nodes := alone(t, p, true)
		if small.Mul(odd).Less(large) || nodes > 20000 {
			t.Fatalf("cost %v in %d nodes, and %v before scaling", large, nodes, small)
		}
	})
}

func vectors(p *fold.Program) (all [][]num.Int) {
	for _, b := range p.Bricks {
		all = append(all, b.RHS, b.Min, b.Max)
	}
	return all
}
