// Package search is the default engine for the compressed program. It runs its
// parts from the cheapest to the most thorough:
//
//  1. Find a point of each brick on its own (package brick).
//  2. Sweep over the bricks to mend their sum (package sweep), and try simple
//     prices as a proof that nothing can. For large bricks with short ranges,
//     also guess and deduce (package propagate).
//  3. Merge bricks, so that their number no longer matters (package aggregate).
//  4. Solve the linear relaxation of what is left (package relax).
//  5. Branch (package branch).
//
// With costs it then does the last three again, on the positions that the
// relaxation's reduced costs leave open. docs/algorithms.md has the proofs.
package search

import (
	"context"
	"errors"
	"slices"

	"github.com/unimod/unimod/internal/engine/aggregate"
	"github.com/unimod/unimod/internal/engine/branch"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/relax"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// Solve searches p until best is done, and returns nil, a *fold.Infeasible that names
// its cause, or a *fold.Unbounded. If m is stopped, best holds what was found.
func Solve(m *halt.Meter, p *fold.Program, best *fold.Incumbent[[]num.Int], report fold.Reporter) error {
	switch {
	case p.Link != nil && len(p.Link.Rows) == 0 && len(p.Bricks) > 1:
		return solveIndependent(m, p, best, report)
	case p.General || p.Link != nil:
		return solveGeneral(m, p, best, report)
	}
	x, err := Legacy(m.Context(), p, report)
	if x != nil {
		best.Offer(x, p.Cost(x))
	}
	if err != nil {
		m.Poll()
		return err
	}
	best.Raise(num.Inf)
	return nil
}

// Legacy is Solve for callers that have no meter.
func Legacy(ctx context.Context, p *fold.Program, report fold.Reporter) ([]num.Int, error) {
	e := &engine{brick.NewShape(p.A), report}
	if !p.HasCost() {
		return e.find(ctx, p)
	}
	x, err := e.find(ctx, withoutCost(p))
	if err != nil {
		return nil, err
	}
	if err := e.checkBounded(ctx, p, x); err != nil {
		if ctx.Err() == nil {
			x = nil
		}
		return x, err
	}
	return e.cheapest(ctx, p, x)
}

// An engine solves programs that share one matrix.
type engine struct {
	shape  *brick.Shape
	report fold.Reporter
}

// errNoIntegerPoint says that a program has no solution, though it may have a real one.
var errNoIntegerPoint = errors.New("no integer point")

// prices says that a program has no real solution, and holds the proof, unchecked.
type prices []num.Int

func (prices) Error() string { return "no real point" }

func withoutCost(p *fold.Program) *fold.Program {
	return p.With(func(_ int, b *fold.Brick) { b.Cost = nil })
}

// find returns a solution of p, which has no costs, or a *fold.Infeasible.
func (e *engine) find(ctx context.Context, p *fold.Program) ([]num.Int, error) {
	r, err := e.start(ctx, p)
	if err != nil {
		return nil, err
	}
	solution, begun, verdict := e.guess(ctx, r)
	if solution == nil && (verdict == nil || verdict == errNoIntegerPoint) {
		var hint []num.Int
		if e.shape.Graph != nil { // the sweeps have most likely found the right faces
			hint = r.x
		}
		classes, err := aggregate.New(ctx, e.shape, p, hint)
		if err != nil {
			return nil, err
		}
		if verdict == nil {
			solution, verdict = e.byClasses(ctx, classes, e.decider(begun))
		}
		if verdict == errNoIntegerPoint {
			verdict = e.whyNot(ctx, classes)
		}
	}
	return solution, r.prove(ctx, verdict)
}

// A solver solves a program of few bricks.
type solver func(context.Context, *fold.Program) ([]num.Int, error)

// byClasses solves ever finer merged programs, until a solution can be dealt out.
func (e *engine) byClasses(ctx context.Context, classes *aggregate.Partition, solve solver) ([]num.Int, error) {
	for round := 0; ; round++ {
		e.report("merge", round, 0)
		merged, err := classes.Merged(ctx)
		if err != nil {
			return nil, err
		}
		y, err := solve(ctx, merged)
		if classes.Trivial() {
			return y, err
		} else if err != nil {
			return nil, err
		}
		if x, err := classes.Deal(ctx, y, num.One); x != nil || err != nil {
			return x, err
		}
	}
}

// decider returns the solver without costs, which fails with prices or
// errNoIntegerPoint. Rivals that have begun on the same program go on in it.
func (e *engine) decider(begun rivals) solver {
	return boxed(func(ctx context.Context, p *fold.Program) ([]num.Int, error) {
		lp, err := e.relax(ctx, p)
		if err != nil {
			return nil, err
		}
		x, err := lp.Round(ctx, e.shape, p)
		if err != nil {
			return nil, err
		}
		rest := p.Residual(x)
		sweeper, err := e.sweep(ctx, onFace(p, lp), x, rest, nil)
		if err != nil {
			return nil, err
		} else if num.AllZero(rest) {
			return x, nil
		}
		others := slices.Clip(begun)
		if others == nil {
			if others, err = newRivals(ctx, p, sweeper); err != nil {
				return nil, err
			}
		} else if sweeper != nil {
			others = append(others, sweeper)
		}
		return e.branch(ctx, branch.New(e.shape, p, lp, num.Inf, num.One), others)
	})
}

// relax returns the solved relaxation of p, whose bounds are finite, or prices.
func (e *engine) relax(ctx context.Context, p *fold.Program) (*relax.LP, error) {
	lp, err := relax.New(ctx, e.shape, p)
	if err != nil {
		return nil, err
	}
	steps := 0
	lp.OnStep = func() {
		e.report("relax", steps, 0)
		steps++
	}
	status, err := lp.Solve(ctx, num.Inf)
	if lp.OnStep = nil; err == nil && status == relax.Infeasible {
		err = prices(lp.Prices())
	}
	return lp, err
}

// branch runs a search in turns with its rivals, until one of them is over. With the
// context's error it returns the best solution so far.
func (e *engine) branch(ctx context.Context, s *branch.Search, others rivals) ([]num.Int, error) {
	for {
		e.report("branch", s.Nodes, 0)
		if over, err := s.Turn(ctx, turn); over || err != nil {
			return outcome(s.Best, err)
		}
		if x, err := others.turn(ctx); x != nil {
			return x, nil
		} else if err != nil {
			return s.Best, err
		}
	}
}
