package table

import (
	"fmt"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/text"
)

// explain returns the simplest account that it can find of why there is no table, given
// the engine's verdict. It passes other errors on.
func (h statement) explain(m *halt.Meter, err error) error {
	no, ok := err.(*fold.Infeasible)
	switch {
	case !ok:
		return err
	case no.Cause == fold.EmptyBrick:
		return front.No("Types[%d]: %s", no.Brick, h.whyNoLayer(m, no))
	case no.Cause == fold.NoIntegerPoint:
		return front.No("a fractional table has these line sums, but no integer one does")
	}
	if err := h.checkMargins(m); err != nil {
		return err
	}
	proof := front.ProofOf(no).Simplest(m, h.Huge)
	cells, need, bound, ok := proof.Alike(h.Total, front.Few)
	switch {
	case ok && len(cells) == 1 && bound.Less(need):
		return proof.No("cell %s needs %s, but the layers can give it at most %s", h.cell(cells[0]), text.Number(need), text.Number(bound))
	case ok && len(cells) == 1:
		return proof.No("cell %s needs %s, but the layers must give it at least %s", h.cell(cells[0]), text.Number(need), text.Number(bound))
	case ok:
		return proof.No("cells %s need %s together, but the layers give them %s", text.List(cells, h.cell), text.Number(need), text.Bound(need, bound))
	}
	worth := num.Dot(proof.Prices, h.Total)
	return proof.No("not even a fractional table has these line sums: at the Prices, Total is worth %s but the layers at most %s", text.Number(worth), text.Number(worth.Sub(proof.Excess)))
}

// whyNoLayer words the verdict that a type has no layer.
func (h statement) whyNoLayer(m *halt.Meter, no *fold.Infeasible) string {
	t := &h.Types[no.Brick]
	if rows, cols := num.Sum(t.RHS[:h.rows]), num.Sum(t.RHS[h.rows:]); !rows.Eq(cols) {
		return fmt.Sprintf("RowSums add up to %s but ColSums to %s", text.Number(rows), text.Number(cols))
	}
	if j := t.Crossed(); j >= 0 {
		return fmt.Sprintf("cell %s must be at least %s, but Max is %s", h.cell(j), text.Number(t.Min[j]), text.Number(t.Max[j]))
	}
	for i, line := range h.A.Rows {
		m.Spend(len(line))
		sum := t.RHS[i]
		if bound := sum.Clamp(sparse.Dot(line, t.Min), sparse.Dot(line, t.Max)); !bound.Eq(sum) {
			return fmt.Sprintf("%s is %s, but Min and Max make it %s", h.sum(i), text.Number(sum), text.Bound(sum, bound))
		}
	}
	return fmt.Sprintf("no layer within Min and Max meets %s together", text.List(front.Conflict(m, no), h.sum))
}

// checkMargins returns an error if the types contradict a row or a column of Total.
func (h statement) checkMargins(m *halt.Meter) error {
	for i, given := range front.SumRHS(m, h.Huge) {
		line := h.A.Rows[i]
		m.Spend(len(line))
		got := sparse.Dot(line, h.Total)
		if got.Eq(given) {
			continue
		}
		noun, index := "row", i
		if i >= h.rows {
			noun, index = "column", i-h.rows
		}
		proof := front.Uniform(h.Dim(), line, got.Sub(given))
		return proof.No("%s %d of Total adds up to %s, but %s of all layers to %s", noun, index, text.Number(got), h.sum(i), text.Number(given))
	}
	return nil
}

func (h statement) cell(j int) string { return fmt.Sprintf("(%d,%d)", j/h.cols, j%h.cols) }

func (h statement) sum(line int) string {
	if line < h.rows {
		return fmt.Sprintf("RowSums[%d]", line)
	}
	return fmt.Sprintf("ColSums[%d]", line-h.rows)
}
