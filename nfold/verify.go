package nfold

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/monoid"
)

// Verify returns nil if s is a solution of p and costs s.Cost, where nil is 0.
// Otherwise it returns an [lp.ErrInvalid] that names the first fault. It does not
// check that the cost is the least, and it takes any integer matrix A.
func Verify(p Problem, s *Solution) error {
	view, _, err := p.check(context.Background())
	if err == nil {
		err = verify(context.Background(), view, s)
	}
	return fault.In("nfold", err)
}

func verify(ctx context.Context, view *audit.Problem, s *Solution) error {
	if s == nil {
		return fault.Invalid("the solution is nil")
	}
	return audit.Verify(ctx, view, s.Types, s.Cost, func(from *monoid.Term, to *audit.Term) {
		to.Count, to.Point = from.Count, oneRow(to.Point, from.Point)
	})
}

// check checks the form of p, and returns its view and the bytes that solving takes.
func (p Problem) check(ctx context.Context) (view *audit.Problem, bytes float64, err error) {
	if err := limit.Size("A", len(p.A), len(p.Total)); err != nil {
		return nil, 0, err
	}
	for i, row := range p.A {
		if len(row) != len(p.Total) {
			return nil, 0, fault.Invalid("A[%d] has %d entries, but Total has %d", i, len(row), len(p.Total))
		}
	}
	view = &audit.Problem{
		Names: audit.Names{TotalName: "Total", TypesName: "Types", PointName: "Point", SumNames: [2]string{"RHS"}},
		Total: oneRow(nil, p.Total),
		Types: len(p.Types),
		Type: func(k int, to *audit.Type) {
			from := &p.Types[k]
			to.Count, to.Sums[0] = from.Count, from.RHS
			to.Min, to.Max, to.Cost = oneRow(to.Min, from.Min), oneRow(to.Max, from.Max), oneRow(to.Cost, from.Cost)
		},
	}
	if view.A, err = halt.Run(ctx, func(m *halt.Meter) (*sparse.Matrix, error) { return sparse.FromDense(m, p.A, len(p.Total)), nil }); err != nil {
		return nil, 0, err
	}
	bytes, err = view.Check(ctx)
	return view, bytes, err
}

func oneRow(scratch [][]*big.Int, row []*big.Int) [][]*big.Int { return append(scratch[:0], row) }
