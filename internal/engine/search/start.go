package search

import (
	"context"
	"slices"
	"sync"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// start returns a refuter with a point of each brick, whose rest is in the kernel
// of A. Otherwise it returns a *fold.Infeasible.
func (e *engine) start(ctx context.Context, p *fold.Program) (*refuter, error) {
	x, rest := make([]num.Int, len(p.Bricks)*p.Dim()), slices.Clone(p.Total)
	var mu sync.Mutex
	err := par.Reported(ctx, len(p.Bricks), p.Grain(), e.report.Phase("fit"), func(lo, hi int) error {
		fitter, err := e.shape.Fitter(ctx)
		if err != nil {
			return err
		}
		sum := make([]num.Int, p.Dim())
		for k := lo; k < hi; k++ {
			b, point := &p.Bricks[k], p.Point(x, k)
			cut, err := fitter.Fit(ctx, point, b.RHS, b.Min, b.Max)
			if err != nil {
				return err
			}
			if cut != nil {
				return emptyBrick(p, k, cut)
			}
			num.AddTo(sum, point)
		}
		mu.Lock()
		defer mu.Unlock()
		num.SubFrom(rest, sum)
		return nil
	})
	if err != nil {
		return nil, err
	}
	r := &refuter{p, e.shape, x, rest, map[string]bool{}}
	for _, row := range p.A.Rows {
		if sign := sparse.Dot(row, rest).Sign(); sign != 0 {
			proof := make([]num.Int, p.Dim())
			for _, entry := range row {
				proof[entry.At] = num.Of(sign * entry.Value)
			}
			return nil, r.verdict(proof, num.Dot(proof, rest))
		}
	}
	return r, nil
}

// emptyBrick returns the verdict that a cut proves for brick k.
func emptyBrick(p *fold.Program, k int, cut brick.Cut) error {
	b := &p.Bricks[k]
	no := &fold.Infeasible{Cause: fold.EmptyBrick, Brick: k, Excess: num.Dot(cut, b.RHS)}
	for j, col := range p.A.Cols {
		w := sparse.Dot(col, cut)
		no.Excess = no.Excess.Sub(num.Max(w.Mul(b.Min[j]), w.Mul(b.Max[j])))
	}
	if no.Excess.Sign() <= 0 {
		return errUnproved
	}
	no.Duals = func(_ context.Context, brick int) ([]num.Int, error) {
		duals := make([]num.Int, len(cut))
		if brick == k {
			num.SubFrom(duals, cut)
		}
		return duals, nil
	}
	return no
}
