package table

import (
	"context"
	"fmt"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// explain returns the simplest account that it can find of why there is no table,
// given the verdict on the n-fold program.
func (r *reduction) explain(ctx context.Context, verdict *fold.Infeasible) error {
	if verdict.Cause == fold.NoIntegerPoint {
		return verdict.Explained("a fractional table has these line sums, but no integer one does")
	}
	total := r.total()
	no, err := r.simplest(ctx, verdict, total)
	if err != nil {
		return err
	}
	cells, need, bound, ok := no.Alike(total, 6)
	switch {
	case ok && len(cells) == 1 && bound.Less(need):
		return no.Explained("cell %s needs %s, but the layers can give it at most %s", r.name(cells[0]), text.Number(need), text.Number(bound))
	case ok && len(cells) == 1:
		return no.Explained("cell %s needs %s, but the layers must give it at least %s", r.name(cells[0]), text.Number(need), text.Number(bound))
	case ok:
		return no.Explained("cells %s need %s together, but the layers give them %s", text.List(cells, r.name), text.Number(need), text.Bound(need, bound))
	}
	worth := num.Dot(no.Prices, total)
	return no.Explained("not even a fractional table has these line sums: at the Prices, Total is worth %s but the layers at most %s", text.Number(worth), text.Number(worth.Sub(no.Excess)))
}

// simplest returns the proof that rests on the fewest cells of Total. It fails with
// a plainer reason if the margins disagree or a type has no layer.
func (r *reduction) simplest(ctx context.Context, verdict *fold.Infeasible, total []num.Int) (*fold.Infeasible, error) {
	if r.axis == byType && min(r.rows, r.cols) > 1 && len(num.Support(verdict.Prices)) == 1 {
		return verdict, nil // one cell that is not a whole line: the margins were found to agree
	}
	if err := r.checkMargins(ctx); err != nil {
		return nil, err
	}
	if no, err := r.oneCell(ctx, total); no != nil || err != nil {
		return no, err
	}
	return r.onTotal(ctx, verdict)
}

// oneCell returns a proof that rests on one cell, if what its row and its column
// leave for it in each layer gives one. It fails if a type has no layer.
func (r *reduction) oneCell(ctx context.Context, total []num.Int) (*fold.Infeasible, error) {
	shape, d := brick.NewShape(r.lines), len(total)
	reach, err := r.addUp(ctx, 2*d, func(k int, layer *fold.Brick, v []num.Int) error {
		if err := r.checkBounds(ctx, k, layer, shape); err != nil {
			return err
		}
		err := layer.Imply(ctx, r.lines)
		copy(v, layer.Min)
		copy(v[d:], layer.Max)
		return err
	})
	if err != nil {
		return nil, err
	}
	least, most := reach[:d], reach[d:]
	for _, sign := range []int{1, -1} {
		for cell, need := range total {
			if excess := need.Sub(need.Clamp(least[cell], most[cell])); excess.Sign() == sign {
				no := &fold.Infeasible{Cause: fold.NoRealPoint, Prices: make([]num.Int, len(total)), Excess: excess.Abs()}
				no.Prices[cell] = num.Of(sign)
				return no, nil
			}
		}
	}
	return nil, nil
}

// onTotal returns the proof in a verdict as prices on few cells of Total.
//
// The proof weighs all line sums of the compressed table, whichever way it is
// turned. If it is, Total lies in the right-hand sides of the bricks.
func (r *reduction) onTotal(ctx context.Context, verdict *fold.Infeasible) (*fold.Infeasible, error) {
	no := &fold.Infeasible{Cause: fold.NoRealPoint, Prices: verdict.Prices, Excess: verdict.Excess}
	if r.axis != byType {
		no.Prices = make([]num.Int, r.rows*r.cols)
		for b := range r.program.Types {
			duals, err := verdict.Duals(ctx, b)
			if err != nil {
				return nil, err
			}
			for c, y := range duals[len(r.types):] {
				i, j := r.cell(b, c)
				no.Prices[i*r.cols+j] = y.Neg()
			}
		}
	}
	no.Thin(r.lines.Rows)
	return no, nil
}

func (r *reduction) name(cell int) string { return fmt.Sprintf("(%d,%d)", cell/r.cols, cell%r.cols) }

func (r *reduction) sumName(line int) string {
	if line < r.rows {
		return fmt.Sprintf("RowSums[%d]", line)
	}
	return fmt.Sprintf("ColSums[%d]", line-r.rows)
}
