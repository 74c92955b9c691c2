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
	"errors"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/grace"
	"github.com/unimod/unimod/internal/fault"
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
// If ctx ends after a table was found but before it was proved cheapest, Solve
// returns the best one so far together with the context's error. It returns the
// error alone if that table is too large to write out and check at once.
func Solve(ctx context.Context, p Problem, opts ...nfold.Option) (*Solution, error) {
	s, err := solve(ctx, p, opts)
	return s, fault.In("table", err)
}

func solve(ctx context.Context, p Problem, opts []nfold.Option) (*Solution, error) {
	r, err := reduce(ctx, p)
	if err != nil {
		return nil, err
	}
	costly := slices.ContainsFunc(p.Types, func(t Type) bool { return len(t.Cost) > 0 })
	return grace.Finish(ctx, costly, func() (*nfold.Solution, error) {
		return r.solve(ctx, opts)
	}, func(ctx context.Context, bricks *nfold.Solution) (*Solution, error) {
		if r.axis == byType { // nfold has checked these very layers
			return r.unflatten(ctx, bricks)
		}
		s, err := r.split(ctx, bricks, fold.Apply(opts).Report)
		if err != nil {
			return nil, err
		}
		return s, audit.Own(ctx, verify(ctx, p, s))
	})
}

// solve solves the n-fold program of r, and puts a verdict in a table's words.
func (r *reduction) solve(ctx context.Context, opts []nfold.Option) (*nfold.Solution, error) {
	s, err := nfold.Solve(ctx, r.program, opts...)
	if no := (*fold.Infeasible)(nil); errors.As(err, &no) {
		return nil, r.explain(ctx, no)
	}
	return s, errors.Unwrap(err)
}

// Verify returns nil if s is a table with the line sums of p, within its bounds,
// and costs s.Cost, where nil is 0. Otherwise it returns an [lp.ErrInvalid] that
// names the first fault. It does not check that the cost is the least.
func Verify(p Problem, s *Solution) error {
	_, err := p.view().Check(context.Background())
	if err == nil {
		err = verify(context.Background(), p, s)
	}
	return fault.In("table", err)
}

func verify(ctx context.Context, p Problem, s *Solution) error {
	if s == nil {
		return fault.Invalid("the solution is nil")
	}
	return audit.Verify(ctx, p.view(), s.Types, s.Cost, func(from *Block, to *audit.Term) {
		to.Count, to.Point = from.Count, from.Layer
	})
}

func (p Problem) view() *audit.Problem {
	return &audit.Problem{
		Names: audit.Names{TotalName: "Total", TypesName: "Types", PointName: "Layer", SumNames: [2]string{"RowSums", "ColSums"}},
		Total: p.Total,
		Types: len(p.Types),
		Type: func(k int, to *audit.Type) {
			from := &p.Types[k]
			*to = audit.Type{Count: from.Count, Sums: [2][]*big.Int{from.RowSums, from.ColSums}, Min: from.Min, Max: from.Max, Cost: from.Cost}
		},
	}
}
