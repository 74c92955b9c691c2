package search

import (
	"errors"
	"math/big"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// bricksPerShare is how many independent bricks a core takes at a time. More save
// on scheduling, and fewer even out bricks of unequal difficulty.
const bricksPerShare = 4

// solveIndependent is Solve for a Link without rows. It finds a point of each brick,
// so that a deadline meets a whole solution, and then the cheapest.
//
// Each brick gets the whole program's gap, and an equal part of its offset. That
// falls short only if the bricks' costs differ in sign, and then the gap is halved.
func solveIndependent(m *halt.Meter, p *fold.Program, best *incumbent, report fold.Reporter) error {
	x, err := findEach(m, p, report)
	if err != nil {
		return err
	}
	parts := make([]incumbent, len(p.Bricks))
	for k, b := range p.Bricks {
		m.Spend(2 * b.Size())
		point := p.Point(x, k)
		parts[k] = incumbent{Best: point, Found: true, Cost: num.Dot(b.Cost, point), Bound: leastInBox(b)}
	}
	gather(parts, best)
	for gap := best.Gap; !best.Done(); {
		if err := improveEach(m, p, x, parts, gap, best, report); err != nil {
			return err
		}
		if gap != nil {
			gap = new(big.Rat).Quo(gap, big.NewRat(2, 1))
		}
	}
	return nil
}

// findEach returns a point of each brick of p, whatever its Link and its costs, or the
// verdict on the first that is empty.
func findEach(m *halt.Meter, p *fold.Program, report fold.Reporter) ([]num.Int, error) {
	m.Reserve("a solution", len(p.Bricks), 32*p.Dim()+128)
	x, link := num.Zeros(len(p.Bricks)*p.Dim()), noLink(p)
	return x, eachBrick(m, p, report.Phase("fit"), func(m *halt.Meter, k int) error {
		b, part := p.Bricks[k], fold.NewIncumbent[[]num.Int](num.Inf)
		b.Cost = nil
		err := Solve(m, &fold.Program{A: p.A, Link: link, Bricks: []fold.Brick{b}, General: p.General}, part, fold.Silence)
		copy(p.Point(x, k), part.Best)
		if no := (*fold.Infeasible)(nil); errors.As(err, &no) {
			return emptyAt(no, k, len(p.A.Rows))
		}
		return err
	})
}

// improveEach searches each brick of p, which x solves, until its part is within the gap.
// It gathers the parts in best, also if m is stopped.
func improveEach(m *halt.Meter, p *fold.Program, x []num.Int, parts []incumbent, gap *big.Rat, best *incumbent, report fold.Reporter) error {
	defer gather(parts, best)
	offset := best.Offset.Quo(num.Of(len(parts)))
	return eachBrick(m, p, report.Phase("branch"), func(m *halt.Meter, k int) error {
		part := &parts[k]
		part.Gap, part.Offset = gap, offset
		if part.Done() {
			return nil
		}
		err := Solve(m, &fold.Program{A: p.A, Link: p.Link, Bricks: p.Bricks[k : k+1], General: p.General}, part, fold.Silence)
		if open := (*fold.Unbounded)(nil); errors.As(err, &open) {
			ray := make([]num.Int, len(x))
			copy(p.Point(ray, k), open.Ray)
			return &fold.Unbounded{Point: x, Ray: ray}
		}
		return err
	})
}

// eachBrick calls do for the bricks of p, on all cores, and returns the first error.
func eachBrick(m *halt.Meter, p *fold.Program, report func(done, n int), do func(m *halt.Meter, k int) error) error {
	err := halt.Under(m.Context(), m, func(m *halt.Meter) error {
		par.EachReported(m, len(p.Bricks), bricksPerShare, report, func(m *halt.Meter, lo, hi int) {
			for k := lo; k < hi; k++ {
				m.Stop(do(m, k))
			}
		})
		return nil
	})
	if no, open := (*fold.Infeasible)(nil), (*fold.Unbounded)(nil); !errors.As(err, &no) && !errors.As(err, &open) {
		m.Stop(err)
	}
	return err
}

// gather offers best the solution that the parts make, and the sum of their bounds.
func gather(parts []incumbent, best *incumbent) {
	var cost, bound num.Int
	x := make([]num.Int, 0, len(parts)*len(parts[0].Best))
	for _, part := range parts {
		x, cost, bound = append(x, part.Best...), cost.Add(part.Cost), bound.Add(part.Bound)
	}
	best.Offer(x, cost)
	best.Raise(bound)
}

// leastInBox returns the least cost within the bounds of b, which may be infinite.
func leastInBox(b fold.Brick) (least num.Int) {
	for j, c := range b.Cost {
		least = least.Add(num.Min(c.Mul(b.Min[j]), c.Mul(b.Max[j])))
	}
	return least
}

// noLink returns a Link without rows for the bricks of p.
func noLink(p *fold.Program) *sparse.Matrix {
	return &sparse.Matrix{Cols: make([]sparse.Vector[int], p.Dim())}
}

// emptyAt turns the verdict on a brick alone into that on a program which has it as brick k.
func emptyAt(alone *fold.Infeasible, k, rows int) *fold.Infeasible {
	no := &fold.Infeasible{Cause: fold.EmptyBrick, Brick: k, Excess: alone.Excess}
	if alone.Duals != nil {
		no.Duals = func(m *halt.Meter, brick int) []num.Int {
			if brick != k {
				return make([]num.Int, rows)
			}
			return alone.Duals(m, 0)
		}
	}
	return no
}
