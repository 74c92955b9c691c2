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
		m.Spend(p.Dim())
		point := p.Point(x, k)
		parts[k] = incumbent{Best: point, Found: true, Cost: num.Dot(b.Cost, point), Bound: num.NegInf}
		if b.Cost == nil {
			parts[k].Raise(num.Inf)
		}
	}
	gather(parts, best)
	for gap := best.Gap; !best.Done(); {
		if err := improveEach(m, p, parts, gap, best, report); err != nil {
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
	x, link := make([]num.Int, len(p.Bricks)*p.Dim()), noLink(p)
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

// improveEach searches each brick until its part is within the gap. It gathers the
// parts in best, also if m is stopped.
func improveEach(m *halt.Meter, p *fold.Program, parts []incumbent, gap *big.Rat, best *incumbent, report fold.Reporter) error {
	defer gather(parts, best)
	offset, whole := best.Offset.Quo(num.Of(len(parts))), joined(parts)
	return eachBrick(m, p, report.Phase("branch"), func(m *halt.Meter, k int) error {
		part := &parts[k]
		part.Gap, part.Offset = gap, offset
		if part.Done() {
			return nil
		}
		err := Solve(m, &fold.Program{A: p.A, Link: p.Link, Bricks: p.Bricks[k : k+1], General: p.General}, part, fold.Silence)
		if open := (*fold.Unbounded)(nil); errors.As(err, &open) {
			ray := make([]num.Int, len(whole))
			copy(p.Point(ray, k), open.Ray)
			return &fold.Unbounded{Point: whole, Ray: ray}
		}
		return err
	})
}

// eachBrick calls do for the bricks of p, on all cores, and returns the first error.
func eachBrick(m *halt.Meter, p *fold.Program, report func(done, n int), do func(m *halt.Meter, k int) error) error {
	work, err := halt.Run(m.Context(), func(m *halt.Meter) (int64, error) {
		par.EachReported(m, len(p.Bricks), bricksPerShare, report, func(m *halt.Meter, lo, hi int) {
			for k := lo; k < hi; k++ {
				m.Stop(do(m, k))
			}
		})
		return m.Spent(), nil
	})
	m.Charge(work)
	if no, open := (*fold.Infeasible)(nil), (*fold.Unbounded)(nil); !errors.As(err, &no) && !errors.As(err, &open) {
		m.Stop(err)
	}
	return err
}

// gather offers best the solution that the parts make, and the sum of their bounds.
func gather(parts []incumbent, best *incumbent) {
	var cost, bound num.Int
	for k := range parts {
		cost, bound = cost.Add(parts[k].Cost), bound.Add(parts[k].Bound)
	}
	best.Offer(joined(parts), cost)
	best.Raise(bound)
}

// joined returns the points of the parts, end to end.
func joined(parts []incumbent) []num.Int {
	x := make([]num.Int, 0, len(parts)*len(parts[0].Best))
	for k := range parts {
		x = append(x, parts[k].Best...)
	}
	return x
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
