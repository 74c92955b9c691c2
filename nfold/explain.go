package nfold

import (
	"fmt"
	"slices"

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
	if h.Link != nil || !h.IsPlain() {
		return "meet Link and"
	}
	return "add up to"
}

// crossedRange returns the error for the first row that has no value in its range, if there is one.
func crossedRange(h *fold.Huge) error {
	if i := fold.Crossed(h.Total, h.TotalMax); i >= 0 {
		return front.No("Total[%d] is %s but TotalMax[%d] is %s", i, text.Number(h.Total[i]), i, text.Number(h.TotalMax[i]))
	}
	for k, t := range h.Types {
		if i := fold.Crossed(t.RHS, t.RHSMax); i >= 0 && !t.Count.IsZero() {
			return front.No("Types[%d]: RHS[%d] is %s but RHSMax[%d] is %s", k, i, text.Number(t.RHS[i]), i, text.Number(t.RHSMax[i]))
		}
	}
	return nil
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
	if h.Link == nil && h.IsPlain() {
		for i, sum := range front.SumRHS(m, h) {
			m.Spend(len(h.A.Rows[i]))
			if got := m.Made(sparse.Dot(h.A.Rows[i], h.Total)); !got.Eq(sum) {
				proof = front.Uniform(h.Dim(), h.A.Rows[i], got.Sub(sum))
				return proof.No("A[%d] times Total is %s, but RHS[%d] adds up to %s over all bricks", i, text.Number(got), i, text.Number(sum))
			}
		}
	}
	ends, wanted := slices.Clone(h.Total), "" // of each linking row, the one at which it is worth least
	for i, price := range proof.Prices {
		if price.Sign() < 0 {
			ends[i] = h.UpperTotal()[i]
		}
		if price.Sign() != 0 && !h.Total[i].Eq(h.UpperTotal()[i]) {
			wanted = map[int]string{1: "at least ", -1: "at most "}[price.Sign()]
		}
	}
	if rows, total, bound, ok := proof.Alike(ends, front.Few); ok {
		return proof.No("the sum at %s must be %s%s, but the bricks make it %s", text.List(rows, indexed("Total")), wanted, text.Number(total), text.Bound(total, bound))
	}
	// Without total unimodularity, prices may hold for integer bricks only.
	mixed := "fractional bricks"
	for k := range h.Types {
		if !h.Matrices(k).Unimodular {
			mixed = "fractions of bricks"
		}
	}
	worth := num.Dot(proof.Prices, ends)
	return proof.No("not even %s %s Total: at the Prices it is worth %s, and they at most %s", mixed, verb(h), text.Number(worth), text.Number(worth.Sub(proof.Excess)))
}

func indexed(field string) func(int) string {
	return func(i int) string { return fmt.Sprintf("%s[%d]", field, i) }
}
