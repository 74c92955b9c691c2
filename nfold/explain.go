package nfold

import (
	"context"
	"errors"
	"fmt"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/search"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/lp"
)

// explain turns an engine's verdict into a public error, and passes other errors on.
func (c *compressed) explain(ctx context.Context, verdict error, report fold.Reporter) error {
	var unbounded *fold.Unbounded
	if errors.As(verdict, &unbounded) {
		return &lp.UnboundedError{Point: fold.Rats(c.byType(unbounded.Point)), Ray: fold.Rats(c.byType(unbounded.Ray))}
	}
	var no *fold.Infeasible
	if !errors.As(verdict, &no) {
		return verdict
	}
	switch no.Cause {
	case fold.Unexplained:
		return c.explain(ctx, search.Explain(ctx, c.Program, report), report)
	case fold.NoIntegerPoint:
		return no.Explained("fractional bricks can add up to Total, but no integer ones can")
	case fold.EmptyBrick:
		duals, err := no.Duals(ctx, no.Brick)
		if err != nil {
			return err
		}
		return no.Explained("Types[%d] has no brick: within Min and Max, no x meets %s", c.types[no.Brick], text.List(num.Support(duals), indexed("RHS")))
	}

	for i, row := range c.A.Rows {
		var sum num.Int
		for k := range c.Bricks {
			sum = sum.Add(c.Bricks[k].RHS[i])
		}
		if got := sparse.Dot(row, c.Total); !got.Eq(sum) {
			return no.Explained("A[%d] times Total is %s, but RHS[%d] adds up to %s over all bricks", i, text.Number(got), i, text.Number(sum))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	if coords, total, bound, ok := no.Alike(c.Total, 6); ok {
		return no.Explained("the sum at %s must be %s, but the bricks make it %s", text.List(coords, indexed("Total")), text.Number(total), text.Bound(total, bound))
	}
	worth := num.Dot(no.Prices, c.Total)
	return no.Explained("not even fractional bricks add up to Total: at the Prices it is worth %s, and they at most %s", text.Number(worth), text.Number(worth.Sub(no.Excess)))
}

// byType returns a solution of the compressed program with zeros put in for the
// types that have no brick.
func (c *compressed) byType(x []num.Int) []num.Int {
	all := make([]num.Int, len(c.huge.Types)*c.Dim())
	for k, t := range c.types {
		copy(c.Point(all, t), c.Point(x, k))
	}
	return all
}

func indexed(field string) func(int) string {
	return func(i int) string { return fmt.Sprintf("%s[%d]", field, i) }
}
