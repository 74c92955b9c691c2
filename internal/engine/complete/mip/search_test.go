package mip_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/miptest"
)

// budget is far more work than any program of these tests needs.
const budget = 2e9

type answer struct {
	*fold.Incumbent[[]num.Int]
	ray   []num.Int
	nodes int
	top   num.Int // the highest bound that was ever claimed
}

// solve runs a search, and checks each solution that it offers.
func solve(t rapid.TB, p *simplex.Program, best *fold.Incumbent[[]num.Int], sums ...sparse.Vector[num.Int]) answer {
	a := answer{Incumbent: best, top: num.NegInf}
	best.Changed = func() {
		a.top = num.Max(a.top, best.Bound)
		if best.Found && (!miptest.Holds(p, best.Best) || !num.Dot(p.Cost, best.Best).Eq(best.Cost)) {
			t.Fatalf("%v is no solution of cost %v", best.Best, best.Cost)
		}
	}
	_, err := halt.Run(context.Background(), func(m *halt.Meter) (struct{}, error) {
		if !m.Within(budget, func() {
			mip.Solve(m, p, best, mip.Options{Sums: sums, Progress: func(nodes, _ int) { a.nodes = nodes }})
		}) {
			t.Fatalf("no end after %d nodes", a.nodes)
		}
		a.ray = best.Ray
		return struct{}{}, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func anything() *fold.Incumbent[[]num.Int] { return fold.NewIncumbent[[]num.Int](num.Inf) }

// expect checks an answer against the least cost, which is infinite if there is no solution.
func expect(t rapid.TB, a answer, least num.Int) {
	if a.ray != nil || a.Found == least.IsInf() || !a.Cost.Eq(least) || !a.top.Eq(least) {
		t.Fatalf("cost %v, bound %v, ray %v; want the cost %v", a.Cost, a.top, a.ray, least)
	}
}

func TestAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := source(t)
		for range 10 {
			p := drawSmall(rng)
			weights := make([]num.Int, rng.IntN(len(p.Cost)+1))
			for j := range weights {
				weights[j] = num.Of(between(rng, -2, 3))
			}
			sums := []sparse.Vector[num.Int]{sparse.Nonzeros(weights)}
			least := miptest.BruteForce(p)
			expect(t, solve(t, p, anything(), sums[:rng.IntN(2)]...), least)
			expect(t, solve(t, hideBounds(rng, p), anything()), least)
			far, offset := translate(rng, p)
			expect(t, solve(t, far, anything()), least.Add(offset))
		}
	})
}

func TestAgreesWithDynamicProgramming(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawWide(source(t))
		expect(t, solve(t, p, anything()), miptest.DynamicProgram(p))
	})
}

func TestHeedsTheCutoffAndTheGap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawWide(source(t))
		least := miptest.DynamicProgram(p)
		if least.IsInf() {
			return
		}
		if a := solve(t, p, fold.NewIncumbent[[]num.Int](least)); a.Found || !a.Done() {
			t.Fatalf("found the cost %v below the least, %v", a.Cost, least)
		}
		expect(t, solve(t, p, fold.NewIncumbent[[]num.Int](least.Add(num.One))), least)
		best := anything()
		best.Gap = big.NewRat(1, 20)
		if a := solve(t, p, best); !a.Found || !a.Done() || least.Less(a.top) {
			t.Fatalf("cost %v and bound %v, where the least cost is %v", a.Cost, a.top, least)
		}
	})
}

// A new column of negative cost that a second one undoes makes a program unbounded, if it has a solution.
func TestUnboundedNeedsASolution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := source(t)
		p := drawSmall(rng)
		feasible, n := !miptest.BruteForce(p).IsInf(), len(p.Cost)
		p.Cost = append(p.Cost, num.Of(-2), num.One)
		p.Min, p.Max = slices.Insert(p.Min, n, num.Int{}, num.Int{}), slices.Insert(p.Max, n, num.Inf, num.Inf)
		miptest.AddRow(p, append(make([]int, n), 2, -3), num.Of(1), num.Of(1))
		a := solve(t, p, fold.NewIncumbent[[]num.Int]([]num.Int{num.Inf, num.Of(-1000)}[rng.IntN(2)]))
		if a.Found != feasible || (a.ray != nil) != feasible {
			t.Fatalf("found %v with the ray %v, where feasible is %v", a.Found, a.ray, feasible)
		}
		if feasible {
			x := slices.Clone(a.Best)
			num.AddMul(x, num.One.Lsh(300), a.ray)
			if !miptest.Holds(p, x) || num.Dot(p.Cost, a.ray).Sign() >= 0 {
				t.Fatalf("%v is no ray", a.ray)
			}
		}
	})
}

// Each fraction could pass from one column to the next of its kind, through all their subsets.
func TestAlikeColumnsTakeFewNodes(t *testing.T) {
	const mostNodes = 200 * 200 // the square of the most columns
	rapid.Check(t, func(t *rapid.T) {
		p := drawAlike(source(t))
		a := solve(t, p, anything())
		expect(t, a, miptest.DynamicProgram(p))
		if a.nodes > mostNodes {
			t.Fatalf("%d nodes for %d columns", a.nodes, len(p.Cost))
		}
	})
}

// Each cycle adds a gap of its own to the relaxation, so branching alone doubles the tree for each.
func TestCutsCloseManySmallGaps(t *testing.T) {
	const cycles = 40
	a := solve(t, oddCycles(cycles), anything())
	expect(t, a, num.Of(3*cycles))
	if a.nodes > 5*cycles {
		t.Errorf("%d nodes", a.nodes)
	}
}

// These programs are beyond the oracles, and large enough for every part of the search. Its
// path depends on the order of the columns, and its answer must not.
func TestOrderOfColumnsDoesNotMatter(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 12 {
		p := drawCube(rng, [3]int{6, 6, 10}, []int{2, 20}[trial%2])
		a := solve(t, p, anything())
		expect(t, solve(t, shuffle(rng, p), anything()), a.Cost)
		free := *p
		free.Cost = make([]num.Int, len(p.Cost))
		expect(t, solve(t, &free, anything()), num.Int{})
	}
}

func TestStopsWhenTheContextEnds(t *testing.T) {
	p := drawCube(rand.New(rand.NewPCG(1, 2)), [3]int{9, 9, 9}, 3)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	best := anything()
	best.Changed = cancel
	_, err := halt.Run(ctx, func(m *halt.Meter) ([]num.Int, error) { mip.Solve(m, p, best, mip.Options{}); return nil, nil })
	if !errors.Is(err, context.Canceled) || best.Bound.IsInf() || best.Done() {
		t.Errorf("error %v, with the bound %v and the cost %v", err, best.Bound, best.Cost)
	}
}
