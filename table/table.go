// Package table finds a three-way table with given line sums, or proves that none
// exists.
//
// A table is a stack of layers, each a matrix of nonnegative integers. Its line
// sums are the row sums and the column sums of each layer, and Total, the sum of
// all layers. Layers come in types: there are Count layers of each type, all with
// the same row and column sums. A Count may be 10^100, since a solution lists only
// a few distinct layers for each type, with their multiplicities.
//
// This is Theorem 3.1 of Onn's paper, with cell bounds and costs added. The time is
// linear in the longest of three sides: rows, columns and types. The problem is
// NP-hard in the other two, so if they are large, set a deadline on the context.
package table

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/nfold"
)

// A Problem holds the line sums of a table.
type Problem struct {
	Total [][]*big.Int // the sum of all layers, with at least one cell
	Types []Type
}

// A Type is Count layers with the same sums, bounds and costs.
type Type struct {
	Count            *big.Int // nil is 1
	RowSums, ColSums []*big.Int

	// Min and Max bound the cells of each layer, and Cost is the cost of a unit in
	// each cell. A nil matrix, row or entry is no bound, or a cost of 0. No cell is
	// negative, whatever Min says.
	Min, Max, Cost [][]*big.Int
}

// Solve returns a cheapest table with the line sums of p. If there is none, the
// error is an [lp.InfeasibleError] that says why.
//
// If ctx ends after a table was found but before it was proved cheapest, Solve returns
// the best one so far, with its Bound, together with the context's error. It sets time
// aside for that before a deadline. After a cancellation it returns the error alone if
// the table is too large to write out and check at once.
func Solve(ctx context.Context, p Problem, opts ...nfold.Option) (*Solution, error) {
	return front.Call(ctx, "table", func(m *halt.Meter) (*Solution, error) {
		h, o := p.state(m), engine.Apply(opts)
		s, err := blocks.Solve(m, p.view(m), h.Huge, o)
		s, err = blocks.Certify(m, p.view(m), h.Huge, o, front.RowPrices(h.Huge), s, err)
		return (*Solution)(s), h.explain(m, err)
	})
}

// Verify returns nil if s is a table with the line sums of p, within its bounds,
// and costs s.Cost, where nil is 0. Otherwise it returns an [lp.ErrInvalid] that
// names the first fault. It does not check Bound or that the cost is the least.
func Verify(p Problem, s *Solution) error {
	return blocks.Verify("table", p.view, (*front.Solution[Block])(s))
}

// A statement is a table as an n-fold program, whose bricks are the layers.
type statement struct {
	*fold.Huge
	rows, cols int
}

func (p Problem) state(m *halt.Meter) statement {
	h := front.State(m, p.view(m), nil)
	rows, cols := len(p.Total), len(p.Total[0])
	front.SetLayers(m, h, rows, cols)
	return statement{h, rows, cols}
}

var blocks = front.Form[Block]{
	Make: func(t audit.Term) Block { return Block{t.Count, t.Point} },
	View: func(from *Block, to *audit.Term) { to.Count, to.Point = from.Count, from.Layer },
}

func (p Problem) view(*halt.Meter) *audit.Problem {
	return &audit.Problem{
		Names: audit.Names{ProblemName: "table", TotalName: "Total", TypesName: "Types", PointName: "Layer", SumNames: [2]string{"RowSums", "ColSums"}},
		Total: p.Total,
		Types: len(p.Types),
		Type: func(k int, to *audit.Type) {
			from := &p.Types[k]
			*to = audit.Type{Count: from.Count, Sums: [2][]*big.Int{from.RowSums, from.ColSums}, Min: from.Min, Max: from.Max, Cost: from.Cost}
		},
	}
}
