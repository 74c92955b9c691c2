package augment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

type engine func(context.Context, *fold.Program, fold.Reporter) ([]num.Int, error)

func solveAll(ctx context.Context, p *fold.Program, report fold.Reporter) ([]num.Int, error) {
	best := fold.NewIncumbent[[]num.Int](num.Inf)
	_, err := halt.Run(ctx, func(m *halt.Meter) (bool, error) {
		Solve(m, p, best, report)
		return true, foldtest.Verdict(m, best)
	})
	return best.Best, err
}

// solveImpatiently uses the safeguard at every step.
func solveImpatiently(ctx context.Context, p *fold.Program, report fold.Reporter) ([]num.Int, error) {
	best := fold.NewIncumbent[[]num.Int](num.Inf)
	_, err := halt.Run(ctx, func(m *halt.Meter) (bool, error) {
		solve(m, p, best, report, 1)
		return true, foldtest.Verdict(m, best)
	})
	return best.Best, err
}

func movesOf3x3(t *testing.T) (*moves, error) {
	return halt.Run(t.Context(), func(m *halt.Meter) (*moves, error) { return movesOf(m, sparse.LineSums(m, 3, 3), 3), nil })
}

func wantCost(t *rapid.T, solve engine, p *fold.Program, want num.Int) {
	x, err := solve(context.Background(), p, quiet)
	if err != nil {
		t.Fatalf("got %v, want cost %v", err, want)
	}
	if err := violation(p, x); err != nil {
		t.Fatal(err)
	}
	if got := p.Cost(foldtest.Meter(), x); !got.Eq(want) {
		t.Fatalf("got cost %v, want %v", got, want)
	}
}

func TestAgreesWithEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := tightProgram(t)
		want, feasible := cheapestByEnumeration(p)
		for _, solve := range []engine{solveAll, solveImpatiently} {
			if feasible {
				wantCost(t, solve, p, want)
			} else if _, err := solve(context.Background(), p, quiet); !errors.Is(err, fault.ErrInfeasible) {
				t.Fatalf("got %v, want infeasible", err)
			}
		}
	})
}

var sizes = rapid.SampledFrom([]num.Int{num.Of(2), num.Of(5), num.One.Lsh(31), num.One.Lsh(62), pow10(30)})

func drawPlanted(t *rapid.T) (*fold.Program, []num.Int) {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	return plantedProgram(rng, matrices().Draw(t, "A"), rapid.IntRange(0, 20).Draw(t, "bricks"), sizes.Draw(t, "size"), sizes.Draw(t, "costs"))
}

func TestFindsPlantedOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, best := drawPlanted(t)
		wantCost(t, solveAll, p, p.Cost(foldtest.Meter(), best))
	})
}

// With random costs and many missing bounds, a program is unbounded exactly if
// its cost still falls when a wide box around it is made wider.
func TestUnbounded(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, _ := drawPlanted(t)
		for _, b := range p.Bricks {
			for j := range b.Cost {
				b.Cost[j] = num.Of(rapid.IntRange(-3, 3).Draw(t, "cost"))
				if rapid.Bool().Draw(t, "free") {
					b.Min[j] = num.NegInf
				}
			}
		}
		x, err := solveAll(context.Background(), p, quiet)
		var proof *fold.Unbounded
		if !errors.As(err, &proof) {
			if err != nil {
				t.Fatal(err)
			}
			wantCost(t, solveAll, boxed(p, pow10(50)), p.Cost(foldtest.Meter(), x))
			return
		}
		far := slices.Clone(proof.Point)
		num.AddMul(far, pow10(60), proof.Ray)
		if err := errors.Join(violation(p, proof.Point), violation(p, far)); err != nil || p.Cost(foldtest.Meter(), proof.Ray).Sign() >= 0 {
			t.Fatalf("the ray costs %v: %v", p.Cost(foldtest.Meter(), proof.Ray), err)
		}
	})
}

func boxed(p *fold.Program, radius num.Int) *fold.Program {
	for _, b := range p.Bricks {
		for j := range b.Min {
			b.Min[j], b.Max[j] = num.Max(b.Min[j], radius.Neg()), num.Min(b.Max[j], radius)
		}
	}
	return p
}

// Every pattern is needed: with one brick for each part, and room for that part
// alone, it is the only step there is.
func TestFindsEveryPattern(t *testing.T) {
	a := sparsetest.LineSums(3, 3)
	m, err := movesOf3x3(t)
	if err != nil {
		t.Fatal(err)
	}
	if n, complexity := len(m.parts)/2, len(m.patterns[len(m.patterns)-1]); n != 15 || complexity != 9 || len(m.patterns) != 15+2*953 {
		t.Fatalf("%d parts, %d patterns, complexity %d; want 15, 15+2*953, 9", n, len(m.patterns), complexity)
	}
	for _, parts := range m.patterns {
		p := &fold.Program{A: a, Total: make([]num.Int, 9)}
		for _, part := range parts {
			b := fold.Brick{RHS: make([]num.Int, 6), Min: make([]num.Int, 9), Max: make([]num.Int, 9), Cost: make([]num.Int, 9)}
			for _, e := range m.parts[part] {
				b.Min[e.At], b.Max[e.At], b.Cost[e.At] = num.Of(min(e.Value, 0)), num.Of(max(e.Value, 0)), num.Of(-e.Value)
			}
			p.Bricks = append(p.Bricks, b)
		}
		x, err := halt.Run(t.Context(), func(effort *halt.Meter) ([]num.Int, error) {
			w := newWalk(effort, p, m, make([]num.Int, 9*len(parts)), math.MaxInt)
			w.cheapen(quiet)
			return w.x, violation(p, w.x)
		})
		if err != nil {
			t.Fatal(err)
		}
		for k := range parts {
			if num.AllZero(p.Point(x, k)) {
				t.Fatalf("pattern %v: brick %d did not move", parts, k)
			}
		}
	}
}

func TestViolationRejectsDamage(t *testing.T) {
	p, x := plantedProgram(rand.New(rand.NewPCG(1, 0)), sparsetest.LineSums(2, 2), 3, num.Of(9), num.One)
	for at := range x {
		damaged := slices.Clone(x)
		damaged[at] = damaged[at].Add(num.One)
		if violation(p, damaged) == nil {
			t.Errorf("a change at %d went unnoticed", at)
		}
	}
}

func TestReach(t *testing.T) {
	for _, c := range []struct {
		l, m, bricks int
		within       bool
	}{{2, 7, 9, true}, {4, 4, 2, true}, {3, 4, 3, false}, {4, 4, 3, false}, {5, 5, 2, false}, {20, 20, 3, false}} {
		p, best := plantedProgram(rand.New(rand.NewPCG(1, 0)), sparsetest.LineSums(c.l, c.m), c.bricks, num.Of(9), num.Of(9))
		x, err := solveAll(t.Context(), p, quiet)
		if c.within && (err != nil || violation(p, x) != nil || !p.Cost(foldtest.Meter(), x).Eq(p.Cost(foldtest.Meter(), best))) {
			t.Errorf("%v: no cheapest solution: %v", c, err)
		}
		if !c.within && (!errors.Is(err, fault.ErrLimit) || !strings.Contains(err.Error(), "leave out WithGraver")) {
			t.Errorf("%v: got %v, want an ErrLimit that names the way out", c, err)
		}
	}
}

func TestCancelInEachPhase(t *testing.T) {
	p, _ := plantedProgram(rand.New(rand.NewPCG(1, 0)), sparsetest.LineSums(3, 3), 30, pow10(9), num.Of(99))
	for phase, solved := range map[string]bool{"basis": false, "repair": false, "optimise": true} {
		ctx, cancel := context.WithCancel(t.Context())
		x, err := solveAll(ctx, p, func(now string, done, total int) {
			if now == phase && done >= min(total, 2) {
				cancel()
			}
		})
		cancel()
		if !errors.Is(err, context.Canceled) || (violation(p, x) == nil) != solved {
			t.Errorf("%s: got %v, and for the point %v", phase, err, violation(p, x))
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		l, m, bricks       int
		digits, costDigits int64
	}{
		{3, 3, 200, 2, 2}, {3, 3, 2000, 2, 2}, {3, 3, 20000, 2, 2},
		{3, 3, 200, 100, 2}, {3, 3, 200, 1000, 2}, {3, 3, 2000, 100, 30}, {2, 8, 200, 9, 2},
	} {
		b.Run(fmt.Sprintf("%dx%dx%d/digits=%d", c.l, c.m, c.bricks, c.digits), func(b *testing.B) {
			p, _ := plantedProgram(rand.New(rand.NewPCG(1, 0)), sparsetest.LineSums(c.l, c.m), c.bricks, pow10(c.digits), pow10(c.costDigits))
			for b.Loop() {
				if _, err := solveAll(b.Context(), p, quiet); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
