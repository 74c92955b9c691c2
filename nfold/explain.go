package nfold

import (
	"fmt"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/lp"
)

// explain turns a verdict on h into a public error, and passes other errors on.
func explain(m *halt.Meter, h *fold.Huge, err error) error {
	switch verdict := err.(type) {
	case *fold.Unbounded:
		return &lp.UnboundedError{Point: fold.Rats(verdict.Point), Ray: fold.Rats(verdict.Ray)}
	case *fold.Infeasible:
		switch verdict.Cause {
		case fold.EmptyBrick:
			return noBrick(m, h, verdict)
		case fold.NoRealPoint:
			return noSum(m, h, front.ProofOf(verdict))
		case fold.NoIntegerPoint:
			return front.No("fractional bricks can %s Total, but no integer ones can", verb(h))
		}
		return front.No("no integer bricks %s Total", verb(h))
	}
	return err
}

// verb says what the bricks have to do with Total.
func verb(h *fold.Huge) string {
	if h.Link != nil {
		return "meet Link and"
	}
	return "add up to"
}

func noBrick(m *halt.Meter, h *fold.Huge, no *fold.Infeasible) error {
	t := &h.Types[no.Brick]
	if j := t.Crossed(); j >= 0 {
		return front.No("Types[%d]: Min[%d] is %s but Max[%d] is %s", no.Brick, j, text.Number(t.Min[j]), j, text.Number(t.Max[j]))
	}
	if rows := front.Conflict(m, no); rows != nil {
		return front.No("Types[%d] has no brick: within Min and Max, no x meets %s", no.Brick, text.List(rows, indexed("RHS")))
	}
	return front.No("Types[%d] has no brick: within Min and Max, no integer x meets RHS", no.Brick)
}

func noSum(m *halt.Meter, h *fold.Huge, proof front.Proof) error {
	if h.Link == nil {
		for i, sum := range front.SumRHS(m, h) {
			m.Spend(len(h.A.Rows[i]))
			if got := m.Made(sparse.Dot(h.A.Rows[i], h.Total)); !got.Eq(sum) {
				proof = front.Uniform(h.Dim(), h.A.Rows[i], got.Sub(sum))
				return proof.No("A[%d] times Total is %s, but RHS[%d] adds up to %s over all bricks", i, text.Number(got), i, text.Number(sum))
			}
		}
	}
	if rows, total, bound, ok := proof.Alike(h.Total, front.Few); ok {
		return proof.No("the sum at %s must be %s, but the bricks make it %s", text.List(rows, indexed("Total")), text.Number(total), text.Bound(total, bound))
	}
	// Without total unimodularity, prices may hold for integer bricks only.
	mixed := "fractional bricks"
	if !h.Unimodular {
		mixed = "fractions of bricks"
	}
	worth := num.Dot(proof.Prices, h.Total)
	return proof.No("not even %s %s Total: at the Prices it is worth %s, and they at most %s", mixed, verb(h), text.Number(worth), text.Number(worth.Sub(proof.Excess)))
}

func indexed(field string) func(int) string {
	return func(i int) string { return fmt.Sprintf("%s[%d]", field, i) }
}
