package search

import (
	"context"
	"slices"

	"github.com/unimod/unimod/internal/engine/aggregate"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/propagate"
	"github.com/unimod/unimod/internal/engine/relax"
	"github.com/unimod/unimod/internal/engine/sweep"
	"github.com/unimod/unimod/internal/num"
)

// mend returns the solution that sweeps make of x, which leaves rest of Total, or
// nil if they make none.
func (e *engine) mend(ctx context.Context, p *fold.Program, x, rest []num.Int) ([]num.Int, error) {
	if _, err := e.sweep(ctx, p, x, rest, nil); err != nil || !num.AllZero(rest) {
		return nil, err
	}
	return x, nil
}

// sweep runs sweeps on x and rest, and returns their sweeper, or nil if there is
// nothing that they can do. When they stall, it hands their pull to stalled.
func (e *engine) sweep(ctx context.Context, p *fold.Program, x, rest []num.Int, stalled sweep.Stalled) (*sweep.Sweeper, error) {
	if num.AllZero(rest) || e.shape.Graph == nil || len(p.Bricks) == 0 {
		return nil, nil
	}
	s := sweep.New(e.shape.Graph, p, x, rest)
	return s, s.Run(ctx, e.report, stalled)
}

// guess tries what is cheaper than the relaxation on the points of r. It returns a
// solution, or a verdict, or else the rivals that it has begun.
//
// The relaxation takes about d^3/4 operations, so for a few large bricks sweeps and
// deduction take turns for as long first.
func (e *engine) guess(ctx context.Context, r *refuter) ([]num.Int, rivals, error) {
	p, x, rest := r.Program, r.x, r.rest
	if e.shape.Graph != nil {
		if err := r.oneCoordinate(ctx); err != nil {
			return nil, nil, err
		}
	}
	var stalled sweep.Stalled
	if aggregate.Pays(p) {
		stalled = r.near
	}
	sweeper, err := e.sweep(ctx, p, x, rest, stalled)
	if err != nil {
		return nil, nil, err
	} else if num.AllZero(rest) {
		return x, nil, nil
	}
	d := float64(p.Dim())
	turns := int(min(d*d*d/4/turn, 1<<30))
	if turns == 0 || aggregate.Pays(p) {
		return nil, nil, nil
	}
	implied, err := withImpliedBounds(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	begun, err := newRivals(ctx, implied, sweeper)
	for i := 0; i < turns && err == nil; i++ {
		e.report("guess", i, turns)
		if x, err = begun.turn(ctx); x != nil {
			return x, nil, nil
		}
	}
	return nil, begun, err
}

// onFace returns p with each position fixed that is at its lower bound in both the
// hint and the relaxed solution. Where Total is on the boundary, many positions
// must be there, and sweeps that are free to leave it seldom find their way back.
func onFace(p *fold.Program, lp *relax.LP) *fold.Program {
	if len(p.Bricks) == 0 || p.Bricks[0].Hint == nil || lp.Integral() {
		return p
	}
	scaled := lp.Scaled()
	return p.With(func(k int, b *fold.Brick) {
		b.Max = slices.Clone(b.Max)
		for j, v := range p.Point(scaled, k) {
			if b.Hint[j].Eq(b.Min[j]) && v.Eq(b.Min[j].Mul(lp.Det())) {
				b.Max[j] = b.Min[j]
			}
		}
	})
}

// turn is the work that a search does before another has its turn.
const turn = 1 << 18

// A rival is a search that needs no relaxation, and can pause. When it is over it
// has a solution, or has proved that there is none.
type rival interface {
	Turn(ctx context.Context, work int) (x []num.Int, over bool, err error)
}

type rivals []rival

// newRivals returns deduction, if p suits it, and the sweeper, if there is one.
func newRivals(ctx context.Context, p *fold.Program, sweeper *sweep.Sweeper) (all rivals, err error) {
	puzzle, err := propagate.New(ctx, p)
	if puzzle != nil {
		all = append(all, puzzle)
	}
	if sweeper != nil {
		all = append(all, sweeper)
	}
	return all, err
}

// turn gives each rival a turn. It returns a solution, or errNoIntegerPoint, or neither.
func (all rivals) turn(ctx context.Context) ([]num.Int, error) {
	for _, r := range all {
		if x, over, err := r.Turn(ctx, turn); over || err != nil {
			return outcome(x, err)
		}
	}
	return nil, ctx.Err()
}

// outcome returns the verdict of a complete search that has ended with x.
func outcome(x []num.Int, err error) ([]num.Int, error) {
	if x == nil && err == nil {
		return nil, errNoIntegerPoint
	}
	return x, err
}
