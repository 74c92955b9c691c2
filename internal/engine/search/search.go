// Package search solves compressed programs. For totally unimodular bricks it runs its
// parts from the cheapest to the most thorough:
//
//  1. Find a point of each brick on its own (start.go).
//  2. Sweep over the bricks to repair their sum, and try simple prices as a Farkas
//     certificate that nothing can (find.go, refute.go).
//  3. Aggregate bricks, so that their number no longer matters (find.go).
//  4. Solve the linear relaxation of what is left, and round it (decide.go, face.go).
//  5. Branch, in a portfolio with the sweeps and with propagation (portfolio.go).
//
// With costs it then solves the relaxation, and branches on the positions that its reduced
// costs leave open (cost.go). For many bricks that are networks, an estimate of that optimum
// comes before all else, and gives step 1 its points. Minimum-cost flows skip the steps (flow.go).
// docs/algorithms.md has the proofs.
package search

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

type incumbent = fold.Incumbent[[]num.Int]

// Solve searches p until best is done, and returns nil, a *fold.Infeasible that names
// its cause, or a *fold.Unbounded. If m is stopped, best holds what was found.
func Solve(m *halt.Meter, p *fold.Program, best *fold.Incumbent[[]num.Int], report fold.Reporter) error {
	switch {
	case p.Link != nil && len(p.Link.Rows) == 0 && len(p.Bricks) > 1:
		return solveIndependent(m, p, best, report)
	case p.General:
		return solveGeneral(m, p, best, report)
	}
	if reachGap(m, p, best, report) {
		return nil
	}
	if x := cheapestFlow(m, p); x != nil {
		best.Offer(x, p.Cost(x))
		best.Raise(num.Inf)
		return nil
	}
	return newSolver(m, p, report).solve(p, best)
}

// A solver solves programs that share one totally unimodular matrix.
type solver struct {
	meter  *halt.Meter
	shape  *brick.Shape
	report fold.Reporter
}

func newSolver(m *halt.Meter, p *fold.Program, report fold.Reporter) *solver {
	return &solver{m, brick.NewShape(p.A), report}
}

func (s *solver) solve(p *fold.Program, best *incumbent) error {
	x := best.Best
	var near *relax.Estimate
	if !best.Found {
		if q := withoutZeros(s.meter, p); q != nil {
			return q.solve(s, p, best)
		}
		near = s.estimate(p)
		if near != nil {
			x = slices.Clone(near.X)
		} else {
			x = s.firstPoints(p)
		}
		r, no := s.start(withoutCost(p), x)
		if no != nil {
			return no
		}
		x, no = s.find(r, p.HasCost())
		if no != nil {
			return no
		}
		best.Offer(x, p.Cost(x))
	}
	if !p.HasCost() {
		best.Raise(num.Inf)
	}
	ray := s.minimise(p, x, near, best)
	if ray != nil {
		return &fold.Unbounded{Point: x, Ray: ray}
	}
	return nil
}

// canSweep reports whether p suits the sweeps.
func (s *solver) canSweep(p *fold.Program) bool {
	return s.shape.Graph != nil && p.Link == nil && len(p.Bricks) > 0
}

func withoutCost(p *fold.Program) *fold.Program {
	if !p.HasCost() {
		return p
	}
	return p.With(func(_ int, b *fold.Brick) { b.Cost = nil })
}

// follower returns an incumbent for another form of the program of best, in which solutions
// cost offset less. It passes its solutions on to best through lift, which may return nil, and
// its bounds up to the ceiling.
func follower(best *incumbent, offset, ceiling num.Int, lift func([]num.Int) []num.Int) *incumbent {
	inner := fold.NewIncumbent[[]num.Int](best.Cost.Sub(offset))
	inner.Gap, inner.Offset = best.Gap, best.Offset.Add(offset)
	inner.Changed = func() {
		if cost := inner.Cost.Add(offset); inner.Found && cost.Less(best.Cost) {
			if x := lift(inner.Best); x != nil {
				best.Offer(x, cost)
			}
		}
		best.Raise(num.Min(inner.Bound.Add(offset), ceiling))
	}
	return inner
}
