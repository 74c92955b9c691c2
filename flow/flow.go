// Package flow ships several commodities from suppliers to a huge number of
// consumers, at the least cost, or proves that it cannot be done.
//
// Each supplier has a supply of each commodity. Each consumer has a demand for each
// commodity, and a link to each supplier that carries all commodities together up
// to a capacity. Consumers come in types: there are Count consumers of each type,
// and a solution lists a few plans for each, with their multiplicities. All flows
// are integers.
//
// This is Corollary 3.2 of Onn's paper, with costs, unlimited capacities and
// surplus added. The time is linear in the largest of three numbers: suppliers,
// commodities and types. The problem is NP-hard in the other two, so if they are
// large, set a deadline on the context.
package flow

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/grace"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table"
)

// A Problem is a huge multicommodity flow problem.
type Problem struct {
	Supply    [][]*big.Int // by supplier and commodity, with at least one entry
	Consumers []Consumer

	// Surplus lets suppliers keep what is not needed. Without it, all of Supply
	// must be shipped.
	Surplus bool
}

// A Consumer is a type: Count consumers who are alike.
type Consumer struct {
	Count    *big.Int     // nil is 1
	Demand   []*big.Int   // of each consumer, by commodity
	Capacity []*big.Int   // of each consumer's links, by supplier; a nil slice or entry is unlimited
	Cost     [][]*big.Int // of a unit, by supplier and commodity; a nil matrix, row or entry is 0
}

// A Solution lists the plans of each type of consumer. Its entries share values,
// so it is read-only.
type Solution struct {
	Consumers [][]Plan // for each type, at most one plan more than Supply has entries
	Cost      *big.Int
}

// A Plan is what each of Count consumers receives.
type Plan struct {
	Count *big.Int
	Flow  [][]*big.Int // by supplier and commodity
}

// Solve returns a cheapest flow for p. If there is none, the error is an
// [lp.InfeasibleError] that says why.
//
// If ctx ends after a flow was found but before it was proved cheapest, Solve
// returns the best one so far together with the context's error. It returns the
// error alone if that flow is too large to write out and check at once.
func Solve(ctx context.Context, p Problem, opts ...nfold.Option) (*Solution, error) {
	s, err := solve(ctx, p, opts)
	return s, fault.In("flow", err)
}

func solve(ctx context.Context, p Problem, opts []nfold.Option) (*Solution, error) {
	r, err := reduce(ctx, p)
	if err != nil {
		return nil, err
	}
	costly := slices.ContainsFunc(p.Consumers, func(c Consumer) bool { return len(c.Cost) > 0 })
	return grace.Finish(ctx, costly, func() (*table.Solution, error) {
		layers, err := table.Solve(ctx, r.table, opts...)
		if no := (*fold.Infeasible)(nil); errors.As(err, &no) {
			return nil, r.explain(no)
		}
		return layers, errors.Unwrap(err)
	}, r.plans)
}

// Verify returns nil if s is a flow for p and costs s.Cost, where nil is 0. Otherwise
// it returns an [lp.ErrInvalid] that names the first fault. It does not check that
// the cost is the least.
func Verify(p Problem, s *Solution) error {
	_, err := p.view().Check(context.Background())
	if err == nil {
		err = verify(context.Background(), p, s)
	}
	return fault.In("flow", err)
}

func verify(ctx context.Context, p Problem, s *Solution) error {
	if s == nil {
		return fault.Invalid("the solution is nil")
	}
	return audit.Verify(ctx, p.view(), s.Consumers, s.Cost, func(from *Plan, to *audit.Term) {
		to.Count, to.Point = from.Count, from.Flow
	})
}

func (p Problem) view() *audit.Problem {
	return &audit.Problem{
		Names:      audit.Names{TotalName: "Supply", TypesName: "Consumers", PointName: "Flow", SumNames: [2]string{"Capacity", "Demand"}},
		Total:      p.Supply,
		Types:      len(p.Consumers),
		Capacities: true,
		Surplus:    p.Surplus,
		Type: func(k int, to *audit.Type) {
			from := &p.Consumers[k]
			*to = audit.Type{Count: from.Count, Sums: [2][]*big.Int{from.Capacity, from.Demand}, Cost: from.Cost}
		},
	}
}

// String shows the plans as aligned matrices, with a row for each supplier, and the
// cost unless it is 0. Of a large solution it shows the beginning, and says how much
// it leaves out.
func (s *Solution) String() string {
	if s == nil {
		return "<nil>"
	}
	return text.Listing(s.Consumers, func(p Plan) text.Block { return text.Block{Count: p.Count, Matrix: p.Flow} }, "consumer", s.Cost)
}
