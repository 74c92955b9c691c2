package search

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
)

// checkMetered is rapid.Check for a property that needs a meter.
func checkMetered(t *testing.T, property func(*rapid.T, *halt.Meter, *rand.Rand)) {
	rapid.Check(t, func(t *rapid.T) {
		_, err := halt.Run(context.Background(), func(m *halt.Meter) (bool, error) {
			random := foldtest.Random(t)
			for range 5 {
				property(t, m, random)
			}
			return true, nil
		})
		if err != nil {
			t.Fatal(err)
		}
	})
}

// drawGeneral returns a small program with any matrix, and every integer point of each
// of its bricks. It is built around a solution, which it may then spoil or move far away.
// Where a row of A has a slack column, that has no upper bound.
func drawGeneral(m *halt.Meter, random *rand.Rand, links int) (p *fold.Program, points [][][]num.Int) {
	d := 2 + random.IntN(3)
	matrix := func(rows int) (a [][]int) {
		for range rows {
			row := make([]int, d+1)
			for j := range d {
				row[j] = random.IntN(6) - 2
			}
			a = append(a, row)
		}
		return a
	}
	a, slack := matrix(1+random.IntN(2)), random.IntN(2) == 0
	a[0][d] = 1
	p = &fold.Program{A: sparse.FromDense(m, a, d+1), General: true}
	if links >= 0 {
		p.Link = sparse.FromDense(m, matrix(links), d+1)
	}
	spoil := func(v []num.Int, chance int) []num.Int {
		if len(v) > 0 && random.IntN(chance) == 0 {
			v[0] = v[0].Add(num.Of(random.IntN(9) - 4))
		}
		return v
	}
	far, sum := num.One.Lsh([]int{0, 0, 0, 31, 53, 63, 200}[random.IntN(7)]), make([]num.Int, d+1)
	for range 1 + random.IntN(3) {
		b, x := fold.Brick{Min: make([]num.Int, d+1), Max: make([]num.Int, d+1), Cost: make([]num.Int, d+1)}, make([]num.Int, d+1)
		for j := range d {
			x[j] = far.Mul(num.Of(random.IntN(5) - 2))
			b.Min[j], b.Max[j] = x[j].Sub(num.Of(random.IntN(2))), x[j].Add(num.Of(random.IntN(3)))
			b.Cost[j] = num.Of(random.IntN(19) - 9)
		}
		if slack {
			b.Max[d], b.Cost[d] = num.Inf, num.Of(random.IntN(3))
		}
		for _, row := range p.A.Rows {
			b.RHS = append(b.RHS, sparse.Dot(row, x))
		}
		spoil(b.RHS, 10)
		num.AddTo(sum, x)
		p.Bricks, points = append(p.Bricks, b), append(points, listPoints(p.A, b))
	}
	p.Total = spoil(p.Linked(sum), 3)
	return p, points
}

// listPoints returns the points of a brick whose last coordinate is the slack of its first row.
func listPoints(a *sparse.Matrix, b fold.Brick) (points [][]num.Int) {
	d := len(b.Min) - 1
	for x := slices.Clone(b.Min); ; {
		x[d] = num.Int{}
		x[d] = b.RHS[0].Sub(sparse.Dot(a.Rows[0], x))
		fits := x[d].Eq(x[d].Clamp(b.Min[d], b.Max[d]))
		for i, row := range a.Rows {
			fits = fits && sparse.Dot(row, x).Eq(b.RHS[i])
		}
		if fits {
			points = append(points, slices.Clone(x))
		}
		j := 0
		for ; j < d && x[j].Eq(b.Max[j]); j++ {
			x[j] = b.Min[j]
		}
		if j == d {
			return points
		}
		x[j] = x[j].Add(num.One)
	}
}

// eachSolution calls visit with every choice of points that meets the linking rows.
func eachSolution(p *fold.Program, points [][][]num.Int, x []num.Int, visit func(x []num.Int)) {
	if len(points) == 0 {
		if num.AllZero(p.Residual(x)) {
			visit(x)
		}
		return
	}
	for _, point := range points[0] {
		eachSolution(p, points[1:], append(x, point...), visit)
	}
}

func leastCost(p *fold.Program, points [][][]num.Int) num.Int {
	least := num.Inf
	eachSolution(p, points, nil, func(x []num.Int) { least = num.Min(least, p.Cost(foldtest.Meter(), x)) })
	return least
}

// judgeVerdict returns nil if err is the right verdict on a program without a solution.
func judgeVerdict(m *halt.Meter, p *fold.Program, points [][][]num.Int, err error) error {
	var no *fold.Infeasible
	if !errors.As(err, &no) {
		return fmt.Errorf("got %v for a program without a solution", err)
	}
	want, empty := fold.NoIntegerPoint, slices.IndexFunc(points, func(all [][]num.Int) bool { return len(all) == 0 })
	if empty >= 0 {
		want = fold.EmptyBrick
	} else if simplex.Solve(m, flatten(m, p.WithoutCost()), nil).Status == simplex.Infeasible {
		want = fold.NoRealPoint
	}
	if no.Cause != want || want == fold.EmptyBrick && no.Brick != empty {
		return fmt.Errorf("got cause %d in brick %d, want %d in %d", no.Cause, no.Brick, want, empty)
	}
	if want != fold.NoRealPoint {
		return nil
	}
	excess := num.Dot(no.Prices, p.Total)
	for _, all := range points {
		most := num.NegInf
		for _, point := range all {
			most = num.Max(most, num.Dot(no.Prices, p.Linked(point)))
		}
		excess = excess.Sub(most)
	}
	if no.Excess.Sign() <= 0 || excess.Less(no.Excess) {
		return fmt.Errorf("the prices %v prove an excess of %v, not %v", no.Prices, excess, no.Excess)
	}
	return nil
}

func TestAnyMatrixAgainstBruteForce(t *testing.T) {
	checkMetered(t, func(t *rapid.T, m *halt.Meter, random *rand.Rand) {
		p, points := drawGeneral(m, random, random.IntN(4)-1)
		least, best := leastCost(p, points), fold.NewIncumbent[[]num.Int](num.Inf)
		if random.IntN(2) == 0 {
			best.Gap, best.Offset = big.NewRat(1, 1+random.Int64N(8)), num.Of(random.IntN(41)-20)
		}
		err := solve(m, p, best, fold.Silence)
		if least.IsInf() {
			err = judgeVerdict(m, p, points, err)
		} else if err == nil {
			err = p.Check(m, best.Best)
			if !best.Done() || least.Less(best.Bound) || !p.Cost(foldtest.Meter(), best.Best).Eq(best.Cost) {
				t.Fatalf("got cost %v and bound %v, where the least is %v", best.Cost, best.Bound, least)
			}
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}

func TestNothingBelowTheCutoffIsNoError(t *testing.T) {
	checkMetered(t, func(t *rapid.T, m *halt.Meter, random *rand.Rand) {
		p, points := drawGeneral(m, random, random.IntN(2))
		if best := fold.NewIncumbent[[]num.Int](leastCost(p, points)); !best.Cost.IsInf() {
			if err := solve(m, p, best, fold.Silence); err != nil || best.Found || !best.Done() {
				t.Fatalf("got %v, with cost %v and bound %v", err, best.Cost, best.Bound)
			}
		}
	})
}

func TestPropagationKeepsEverySolution(t *testing.T) {
	checkMetered(t, func(t *rapid.T, m *halt.Meter, random *rand.Rand) {
		p, points := drawGeneral(m, random, random.IntN(4)-1)
		q := propagate.Tighten(m, p)
		eachSolution(p, points, nil, func(x []num.Int) {
			if q == nil || q.Check(m, x) != nil {
				t.Fatalf("%v is cut off", x)
			}
		})
	})
}

// Branching settles such small programs before local search has a turn, so this runs it alone.
func TestLocalSearchProvesNothingFalse(t *testing.T) {
	solvable, solved := 0, 0
	checkMetered(t, func(t *rapid.T, m *halt.Meter, random *rand.Rand) {
		p, points := drawGeneral(m, random, random.IntN(4)-1)
		least, best := leastCost(p, points), fold.NewIncumbent[[]num.Int](num.Inf)
		m.Within(1<<17, func() { localSearch(m, p, best, fold.Silence) })
		if least.Less(best.Bound) || best.Cost.Less(least) {
			t.Fatalf("got cost %v and bound %v, where the least is %v", best.Cost, best.Bound, least)
		}
		if !least.IsInf() && least.BitLen() < 20 {
			solvable++
			if best.Cost.Eq(least) {
				solved++
			}
		}
	})
	if 3*solved < 2*solvable {
		t.Errorf("local search finds the least cost of %d programs of %d", solved, solvable)
	}
}

func TestUnboundedBricksGiveARay(t *testing.T) {
	for _, link := range [][][]int{nil, {{2, -3, 0}}} {
		_, err := halt.Run(t.Context(), func(m *halt.Meter) (bool, error) {
			// 2 x0 - 3 x1 + x2 = 1 has the ray (3, 2, 0), which pays in the second brick.
			p := &fold.Program{A: sparse.FromDense(m, [][]int{{2, -3, 1}}, 3), Link: sparse.FromDense(m, link, 3), General: true}
			b := fold.Brick{RHS: []num.Int{num.One}, Min: make([]num.Int, 3), Max: []num.Int{num.Inf, num.Inf, num.One}}
			p.Total, p.Bricks = num.Repeat(num.One, len(link)), []fold.Brick{b, b}
			p.Bricks[1].Cost = []num.Int{num.One, num.Of(-2), {}}
			var open *fold.Unbounded
			if err := solve(m, p, fold.NewIncumbent[[]num.Int](num.Inf), fold.Silence); !errors.As(err, &open) {
				return false, fmt.Errorf("got %v", err)
			}
			if p.Cost(foldtest.Meter(), open.Ray).Sign() >= 0 {
				t.Errorf("the ray %v does not pay", open.Ray)
			}
			r := fold.NewRanges(nil)
			m.Stop(errors.Join(r.Include(m, p, open.Point), r.IncludeRay(m, p, open.Ray)))

			r = fold.NewRanges([]int{0, 2, 4})
			err := ranges(m, p.WithoutCost(), r, fold.Silence)
			if got, want := fmt.Sprint(r.Lo, r.Hi), fmt.Sprint(make([]num.Int, 3), []num.Int{num.Inf, num.One, num.Inf}); got != want {
				t.Errorf("the ranges are %s, want %s", got, want)
			}
			return true, err
		})
		if err != nil {
			t.Error(err)
		}
	}
}
