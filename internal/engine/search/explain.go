package search

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/unimod/unimod/internal/engine/aggregate"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
)

var errUnproved = errors.New("internal error: a proof of infeasibility fails its check")

// Explain returns the *fold.Infeasible, with its cause, of a program that is
// known to have no solution, or the error that keeps it from doing so.
func Explain(ctx context.Context, p *fold.Program, report fold.Reporter) error {
	e, p := &engine{brick.NewShape(p.A), report}, withoutCost(p)
	r, err := e.start(ctx, p)
	if err != nil {
		return err
	}
	classes, err := aggregate.New(ctx, e.shape, p, nil)
	if err != nil {
		return err
	}
	return r.prove(ctx, e.whyNot(ctx, classes))
}

// whyNot returns prices if the program of a partition has no real solution, and
// errNoIntegerPoint once it has dealt one out.
func (e *engine) whyNot(ctx context.Context, classes *aggregate.Partition) error {
	for {
		merged, err := classes.Merged(ctx)
		if err != nil {
			return err
		}
		var scale num.Int
		y, err := inBox(ctx, merged, func(ctx context.Context, p *fold.Program) ([]num.Int, error) {
			lp, err := e.relax(ctx, p)
			if err != nil {
				return nil, err
			}
			scale = lp.Det()
			return lp.Scaled(), nil
		})
		if err != nil {
			return err
		}
		if x, err := classes.Deal(ctx, y, scale); err != nil {
			return err
		} else if x != nil {
			return errNoIntegerPoint
		}
	}
}

// prove turns the engine's own verdicts into a *fold.Infeasible, and passes other
// errors on. It checks prices against the bricks as they were given, and makes
// them small if it can.
func (r *refuter) prove(ctx context.Context, verdict error) error {
	if verdict == errNoIntegerPoint {
		return &fold.Infeasible{Cause: fold.NoIntegerPoint}
	}
	proof, ok := verdict.(prices)
	if !ok {
		return verdict
	}
	if len(proof) != r.Dim() {
		return errUnproved
	}
	if slices.ContainsFunc(proof, func(v num.Int) bool { return num.Of(small).Less(v.Abs()) }) {
		if err := r.near(ctx, proof); err != nil {
			return err
		}
	}
	return cmp.Or(r.check(ctx, proof), errUnproved)
}
