package table

import (
	"context"
	"slices"
	"sync"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/text"
)

// addUp returns the sum over all layers of a vector of n numbers, which term
// makes from the constraints of one layer of type k.
func (r *reduction) addUp(ctx context.Context, n int, term func(k int, layer *fold.Brick, v []num.Int) error) ([]num.Int, error) {
	all, d := make([]num.Int, n), r.rows*r.cols
	var mu sync.Mutex
	return all, par.Chunks(ctx, len(r.types), 1+8192/d, func(lo, hi int) error {
		sum, v := make([]num.Int, n), make([]num.Int, n)
		layer := &fold.Brick{RHS: make([]num.Int, r.rows+r.cols), Min: make([]num.Int, d), Max: make([]num.Int, d)}
		for _, k := range r.types[lo:hi] {
			t := &r.Types[k]
			for i, rowSum := range t.RowSums {
				layer.RHS[i] = num.FromBig(rowSum)
				for j := range r.cols {
					layer.Min[i*r.cols+j] = num.FromBig(natural(audit.Entry(t.Min, i, j)))
					layer.Max[i*r.cols+j] = num.FromBigOr(audit.Entry(t.Max, i, j), num.Inf)
				}
			}
			for j, colSum := range t.ColSums {
				layer.RHS[r.rows+j] = num.FromBig(colSum)
			}
			if err := term(k, layer, v); err != nil {
				return err
			}
			for i, count := 0, audit.CountOf(t.Count); i < n && ctx.Err() == nil; i++ {
				sum[i] = sum[i].Add(v[i].Mul(count))
			}
		}
		mu.Lock()
		defer mu.Unlock()
		num.AddTo(all, sum)
		return ctx.Err()
	})
}

// checkMargins returns an error that names a type whose row and column sums
// disagree, or a row or column of Total that the types contradict, if there is one.
func (r *reduction) checkMargins(ctx context.Context) error {
	given, err := r.addUp(ctx, r.rows+r.cols, func(k int, layer *fold.Brick, v []num.Int) error {
		if rows, cols := num.Sum(layer.RHS[:r.rows]), num.Sum(layer.RHS[r.rows:]); !rows.Eq(cols) {
			return noLayer(k, "RowSums add up to %s but ColSums to %s", text.Number(rows), text.Number(cols))
		}
		copy(v, layer.RHS)
		return nil
	})
	if err != nil {
		return err
	}
	total := r.total()
	for i, line := range r.lines.Rows {
		got := sparse.Dot(line, total)
		if got.Eq(given[i]) {
			continue
		}
		no := &fold.Infeasible{Cause: fold.NoRealPoint, Prices: make([]num.Int, len(total)), Excess: got.Sub(given[i]).Abs()}
		for _, e := range line {
			no.Prices[e.At] = num.Of(got.Cmp(given[i]))
		}
		noun, index := "row", i
		if i >= r.rows {
			noun, index = "column", i-r.rows
		}
		return no.Explained("%s %d of Total adds up to %s, but %s of all layers to %s", noun, index, text.Number(got), r.sumName(i), text.Number(given[i]))
	}
	return nil
}

// checkBounds returns an error if the bounds of type k leave no layer.
func (r *reduction) checkBounds(ctx context.Context, k int, layer *fold.Brick, shape *brick.Shape) error {
	if t := &r.Types[k]; len(t.Min) == 0 && len(t.Max) == 0 {
		return nil
	}
	for cell, lo := range layer.Min {
		if hi := layer.Max[cell]; hi.Less(lo) {
			return noLayer(k, "cell %s must be at least %s, but Max is %s", r.name(cell), text.Number(lo), text.Number(hi))
		}
	}
	for i, sum := range layer.RHS {
		line := r.lines.Rows[i]
		if bound := sum.Clamp(sparse.Dot(line, layer.Min), sparse.Dot(line, layer.Max)); !bound.Eq(sum) {
			return noLayer(k, "%s is %s, but Min and Max make it %s", r.sumName(i), text.Number(sum), text.Bound(sum, bound))
		}
	}
	fitter, err := shape.Fitter(ctx)
	if err != nil {
		return err
	}
	cut, err := fitter.Fit(ctx, make([]num.Int, len(layer.Min)), layer.RHS, layer.Min, layer.Max)
	if cut == nil {
		return err
	}
	return noLayer(k, "no layer within Min and Max meets %s together", text.List(num.Support(cut), r.sumName))
}

func noLayer(k int, format string, args ...any) error {
	no := &fold.Infeasible{Cause: fold.EmptyBrick, Brick: k}
	return no.Explained("Types[%d]: "+format, append([]any{k}, args...)...)
}

// total returns Total row by row.
func (r *reduction) total() []num.Int {
	return num.Vector(slices.Concat(r.Total...), r.rows*r.cols, num.Int{})
}
