package search

import (
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// Each brick picks one of its columns, and each column is picked once. Only its own is free to a brick,
// and the search starts from a random assignment.
func TestResolvingBricksSortsAnAssignment(t *testing.T) {
	const n = 12
	var row sparse.Vector[int]
	for j := range n {
		row.Append(j, 1)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	_, err := halt.Run(t.Context(), func(m *halt.Meter) (bool, error) {
		p := &fold.Program{A: sparse.FromRows(m, []sparse.Vector[int]{row}, n), Total: num.Repeat(num.One, n)}
		x := make([]num.Int, n*n)
		for k, j := range rng.Perm(n) {
			b := fold.Brick{RHS: []num.Int{num.One}, Min: make([]num.Int, n), Max: num.Repeat(num.One, n)}
			for i := range n {
				b.Cost = append(b.Cost, num.Of((i-k)*(i-k)))
			}
			p.Bricks, x[k*n+j] = append(p.Bricks, b), num.One
		}
		best := fold.NewIncumbent[[]num.Int](num.Inf)
		best.Offer(x, p.Cost(m, x))
		best.Raise(num.Int{})
		best.Changed = func() {
			if err := p.Check(m, best.Best); err != nil || !p.Cost(m, best.Best).Eq(best.Cost) {
				t.Errorf("%v at the cost %v: %v", best.Best, best.Cost, err)
			}
		}
		if !m.Within(1e8, func() { resolveBricks(m, p, best) }) || !best.Cost.IsZero() {
			t.Errorf("the cost stays at %v", best.Cost)
		}
		return true, nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

// Twelve bins of 10 hold twelve items of 4 and twelve of 6 only in pairs, and two kinds of bin differ in cost.
func TestColumnsOfEqualBricksLiftToASolution(t *testing.T) {
	_, err := halt.Run(t.Context(), func(m *halt.Meter) (bool, error) {
		p := &fold.Program{
			A: sparse.FromDense(m, [][]int{{4, 6, 1}}, 3), Link: sparse.FromDense(m, [][]int{{1, 0, 0}, {0, 1, 0}}, 3),
			Total: num.Repeat(num.Of(12), 2), General: true,
		}
		for k := range 12 {
			p.Bricks = append(p.Bricks, fold.Brick{
				RHS: []num.Int{num.Of(10)}, Min: make([]num.Int, 3), Max: num.Repeat(num.Of(10), 3), Cost: []num.Int{num.Of(k % 2), {}, {}},
			})
		}
		best := fold.NewIncumbent[[]num.Int](num.Inf)
		if generateColumns(m, p, best); !best.Done() || !best.Cost.Eq(num.Of(6)) {
			t.Fatalf("the cost %v and the bound %v", best.Cost, best.Bound)
		}
		return true, p.Check(m, best.Best)
	})
	if err != nil {
		t.Fatal(err)
	}
}
