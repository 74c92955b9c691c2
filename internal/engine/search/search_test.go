package search

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/engine/bound/interior"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
	"pgregory.net/rapid"
)

// solve returns the verdict of Solve.
func solve(m *halt.Meter, p *fold.Program, best *incumbent, report fold.Reporter) error {
	Solve(m, p, best, report)
	return foldtest.Verdict(m, best)
}

// These programs are large enough for the interior-point method, sifting, cores and
// aggregation. Branch and bound on all of a program at once uses none of those.
func TestManyBricksAgreeWithOneFlatSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random, m := foldtest.Random(t), foldtest.Meter()
		p, _ := foldtest.Planted(random, 130)
		switch kinds := 1 + random.IntN(3); random.IntN(4) {
		case 0:
			p = p.With(func(k int, b *fold.Brick) { b.Cost = p.Bricks[k%kinds].Cost })
		case 1: // Total is that of the cheapest points at some prices, or a step beyond
			p = p.WithoutCost()
			pushToBoundary(p, random.IntN, random.IntN(2))
		case 2: // the same with costs
			pushToBoundary(p, random.IntN, random.IntN(2))
		}
		want, got := fold.NewIncumbent[[]num.Int](num.Inf), fold.NewIncumbent[[]num.Int](num.Inf)
		mip.Solve(m, flatten(m, p), want, mip.Options{})
		if random.IntN(4) == 0 {
			got.Gap = big.NewRat(1, 100)
		}
		err := solve(m, p, got, fold.Silence)
		var no *fold.Infeasible
		var open *fold.Unbounded
		switch {
		case want.Ray != nil:
			if !errors.As(err, &open) || p.Cost(foldtest.Meter(), open.Ray).Sign() >= 0 {
				t.Fatalf("got %v, want a ray", err)
			}
		case !want.Found:
			if !errors.As(err, &no) {
				t.Fatalf("got %v, want no solution", err)
			}
		case err != nil || p.Check(m, got.Best) != nil || !p.Cost(foldtest.Meter(), got.Best).Eq(got.Cost):
			t.Fatalf("error %v, or a wrong solution", err)
		case !got.Done() || want.Cost.Less(got.Bound) || got.Gap == nil && !got.Cost.Eq(want.Cost):
			t.Fatalf("cost %v and bound %v, want %v", got.Cost, got.Bound, want.Cost)
		}
	})
}

// pushToBoundary sets Total to the sum of the bricks' cheapest points at random prices, and
// then moves it so many times along a step that one brick took to get there.
func pushToBoundary(p *fold.Program, draw func(int) int, beyond int) {
	solver := brick.NewShape(p.A).Solver(foldtest.Meter())
	prices, sum, step := make([]num.Int, len(p.Total)), make([]num.Int, p.Dim()), make([]num.Int, p.Dim())
	for i := range prices {
		prices[i] = num.Of(draw(4))
	}
	for _, b := range p.Bricks {
		x := make([]num.Int, p.Dim())
		solver.Fit(x, b.RHS, b.Min, b.Max)
		clear(step)
		num.SubFrom(step, x)
		solver.Minimise(x, b.Min, b.Max, p.Worth(prices))
		num.AddTo(step, x)
		num.AddTo(sum, x)
	}
	num.Primitive(step)
	num.AddMul(sum, num.Of(beyond), step)
	p.Total = p.Linked(sum)
}

// Copies of a brick with two points can stand in for each other. A search that tells them
// apart takes time exponential in their number.
func TestAlikeBricksAreNotEnumerated(t *testing.T) {
	const mostNodes = 500
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		few := foldtest.Tight(random, foldtest.LineSums(3, 4), 12, 5+random.IntN(4), 30)
		many := foldtest.Tight(random, few.A, 12, 1+random.IntN(2), 1)
		for range 30 + random.IntN(100) {
			for _, typ := range many.Types {
				typ.Cost = make([]int, 12)
				for j := range typ.Cost {
					typ.Cost[j] = random.IntN(3)
				}
				few.Types = append(few.Types, typ)
			}
			for j, v := range many.Total {
				few.Total[j] += v
			}
		}
		for _, p := range []*fold.Program{few.Compressed(), few.Compressed().WithoutCost()} {
			err := solve(foldtest.Meter(), p, fold.NewIncumbent[[]num.Int](num.Inf), func(phase string, nodes, _ int) {
				if phase == "branch" && nodes > mostNodes {
					t.Fatalf("%d nodes for %d bricks", nodes, len(p.Bricks))
				}
			})
			if no := (*fold.Infeasible)(nil); err != nil && !errors.As(err, &no) {
				t.Fatal(err)
			}
		}
	})
}

// With a cost on a single cell, all other bricks tie at the optimal prices. They must not all go to
// the simplex method, whose work would be quadratic in their number.
func TestTiedBricksTakeLinearWork(t *testing.T) {
	p := denseLayers(rand.New(rand.NewPCG(1, 2)), 4, 5, 1500)
	for j := range 4 {
		cost := p.Bricks[0].Cost
		clear(cost)
		cost[j] = num.Of(-1)
		best := solveInLinearWork(t, p)
		if want := num.Min(p.Bricks[0].RHS[0], p.Bricks[0].RHS[4+j]).Neg(); !best.Cost.Eq(want) {
			t.Errorf("cell %d: cost %v, want %v", j, best.Cost, want)
		}
	}
}

// Three equations with large entries leave about one sum of the 3x3 layers that meets them.
func TestADenseLinkTakesLinearWork(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 2))
		p := denselyLinked(random, 5000, 100)
		if x := solveInLinearWork(t, p.WithoutCost()).Best; !num.AllZero(p.Residual(x)) {
			t.Errorf("seed %d: the solution misses the linking rows", seed)
		}
	}
}

// With costs, the relaxation lies far from such sums. Branching on single bricks does not get there.
func TestADenseLinkWithCostsTakesFewNodes(t *testing.T) {
	const mostNodes = 500
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 3))
		p := denselyLinked(random, 100, 10)
		for _, b := range p.Bricks {
			for j := range b.Cost {
				b.Cost[j] = num.Of(random.IntN(50))
			}
		}
		best := fold.NewIncumbent[[]num.Int](num.Inf)
		err := solve(foldtest.Meter(), p, best, func(phase string, nodes, _ int) {
			if phase == "branch" && nodes > mostNodes {
				t.Fatalf("seed %d: %d nodes", seed, nodes)
			}
		})
		if err != nil || !best.Done() || !num.AllZero(p.Residual(best.Best)) {
			t.Fatalf("seed %d: cost %v, bound %v, error %v", seed, best.Cost, best.Bound, err)
		}
	}
}

// denselyLinked returns 3x3 layers of which three sums are given, with weights below top.
func denselyLinked(random *rand.Rand, layers, top int) *fold.Program {
	p, link := denseLayers(random, 3, 3, layers), make([][]int, 3)
	for i := range link {
		for range p.Dim() {
			link[i] = append(link[i], random.IntN(top))
		}
	}
	p.Link = sparsetest.FromDense(link, p.Dim())
	p.Total = p.Linked(p.Total)
	return p
}

// denseLayers returns the line sums of a random table, with costs of 0.
func denseLayers(random *rand.Rand, rows, cols, layers int) *fold.Program {
	d := rows * cols
	p := &fold.Program{A: sparsetest.FromDense(foldtest.LineSums(rows, cols), d), Total: make([]num.Int, d)}
	for range layers {
		x := make([]num.Int, d)
		for j := range x {
			x[j] = num.Of(random.IntN(20))
		}
		num.AddTo(p.Total, x)
		b := fold.Brick{Min: make([]num.Int, d), Max: num.Repeat(num.Inf, d), Cost: make([]num.Int, d)}
		for _, row := range p.A.Rows {
			b.RHS = append(b.RHS, sparse.Dot(row, x))
		}
		p.Bricks = append(p.Bricks, b)
	}
	return p
}

// solveInLinearWork fails the test once the search has done the work of many passes over the bricks.
func solveInLinearWork(t *testing.T, p *fold.Program) *incumbent {
	const mostSteps = 50
	m, best := foldtest.Meter(), fold.NewIncumbent[[]num.Int](num.Inf)
	check := func(string, int, int) {
		if steps := float64(m.Spent()) / interior.StepWork(p); steps > mostSteps {
			t.Fatalf("the work of %.0f interior-point steps", steps)
		}
	}
	if err := solve(m, p, best, check); err != nil {
		t.Fatal(err)
	}
	check("", 0, 0)
	return best
}

// The same amount on every cell of a layer changes no optimum, but hides the true costs from floating point.
func TestCostsWithALongCommonPartTakeLittleMoreWork(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	p, x := &fold.Program{A: sparsetest.LineSums(3, 4)}, []num.Int(nil)
	for k := range 600 {
		b := fold.Brick{Min: make([]num.Int, p.Dim()), Max: num.Repeat(num.Inf, p.Dim())}
		for range p.Dim() {
			x, b.Cost = append(x, num.Of(random.IntN(20))), append(b.Cost, num.Of(random.IntN(100)))
		}
		for _, row := range p.A.Rows {
			b.RHS = append(b.RHS, sparse.Dot(row, p.Point(x, k)))
		}
		p.Bricks = append(p.Bricks, b)
	}
	p.Total = p.Sum(x)
	solve := func(q *fold.Program) (cost num.Int, work int64) {
		m, best := foldtest.Meter(), fold.NewIncumbent[[]num.Int](num.Inf)
		if err := solve(m, q, best, fold.Silence); err != nil {
			t.Fatal(err)
		}
		return p.Cost(foldtest.Meter(), best.Best), m.Spent()
	}
	want, plain := solve(p)
	for _, bits := range []int{50, 130, 1500} {
		for _, layers := range []int{1, 600} { // that differ in the amount
			got, work := solve(p.With(func(k int, b *fold.Brick) {
				cost := num.Repeat(num.Of(1+k%layers).Lsh(bits), p.Dim())
				num.AddTo(cost, b.Cost)
				b.Cost = cost
			}))
			if !got.Eq(want) || work > 50*plain {
				t.Errorf("%d amounts of %d bits: cost %v for %d times the work, want %v", layers, bits, got, work/plain, want)
			}
		}
	}
}
