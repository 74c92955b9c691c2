// Package flow ships several commodities from suppliers to a huge number of
// consumers, at the least cost, or proves that it cannot be done.
//
// Each supplier has a supply of each commodity. Each consumer has a demand for each
// commodity, and a link to each supplier that carries all commodities together up
// to a capacity. Consumers come in types: there are Count consumers of each type,
// and a solution lists a few plans for each, with their multiplicities. All flows
// are integers.
//
// This is Corollary 3.2 of Onn's paper, with costs, surplus and further limits
// added. The time is linear in the largest of three numbers: suppliers, commodities
// and types. With several commodities the problem is NP-hard in the other two, so if
// they are large, set a deadline on the context.
package flow

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/nfold"
)

// A Problem is a huge multicommodity flow problem.
type Problem struct {
	Supply    [][]*big.Int // by supplier and commodity, with at least one entry
	Consumers []Consumer

	// Surplus lets suppliers keep what is not needed. Without it, all of Supply
	// must be shipped.
	Surplus bool

	// Capacity is the most that each supplier ships, of all commodities to all
	// consumers together. A nil slice or entry is unlimited.
	Capacity []*big.Int `json:",omitempty"`
}

// A Consumer is a type: Count consumers who are alike.
type Consumer struct {
	Count    *big.Int     // nil is 1
	Demand   []*big.Int   // of each consumer, by commodity
	Capacity []*big.Int   // of each consumer's links, by supplier; a nil slice or entry is unlimited
	Cost     [][]*big.Int // of a unit, by supplier and commodity; a nil matrix, row or entry is 0

	// Max is the most that each consumer takes, by supplier and commodity, so a 0 closes
	// a link to one commodity. A nil matrix, row or entry is unlimited.
	Max [][]*big.Int `json:",omitempty"`
}

// A Solution lists the plans of each type of consumer. Each number in it is the
// caller's own.
type Solution struct {
	Consumers [][]Plan // for each type, at most one plan more than Supply has entries
	Cost      *big.Int
	Bound     *big.Int `json:",omitempty"` // nil if Cost is proved least; otherwise no flow costs less
}

// A Plan is what each of Count consumers receives.
type Plan struct {
	Count *big.Int
	Flow  [][]*big.Int // by supplier and commodity
}

// Solve returns a cheapest flow for p. If there is none, the error is an
// [lp.InfeasibleError] that says why. Its Prices, if any, have an entry for each entry of
// Supply, row by row. At those prices, all that the consumers can take is worth less than
// anything that the suppliers can ship: all of Supply, or with Surplus any part of it
// within Capacity. With Surplus no price is positive.
//
// If ctx ends after a flow was found but before it was proved cheapest, Solve returns
// the best one so far, with its Bound, together with the context's error. It sets time
// aside for that before a deadline. After a cancellation it returns the error alone if
// the flow is too large to write out and check at once.
func Solve(ctx context.Context, p Problem, opts ...nfold.Option) (*Solution, error) {
	return front.Call(ctx, "flow", func(m *halt.Meter) (*Solution, error) {
		o := engine.Apply(opts)
		r, err := reduce(m, p)
		if err != nil {
			_, err = plans.Certify(m, p.view(m), r.Huge, o, r.pricingOfTotals, nil, err)
			return nil, err
		}
		s, err := plans.Solve(m, p.view(m), r.Huge, o)
		s, err = plans.Certify(m, p.view(m), r.Huge, o, r.pricing, s, err)
		if s == nil {
			return nil, r.explain(m, err)
		}
		return &Solution{s.Types, s.Cost, s.Bound}, err
	})
}

// Verify returns nil if s is a flow for p and costs s.Cost, where nil is 0. Otherwise
// it returns an [lp.ErrInvalid] that names the first fault. It does not check Bound or
// that the cost is the least.
func Verify(p Problem, s *Solution) error {
	if s == nil {
		return plans.Verify("flow", p.view, nil)
	}
	return plans.Verify("flow", p.view, &front.Solution[Plan]{Types: s.Consumers, Cost: s.Cost})
}

var plans = front.Form[Plan]{
	Make: func(t audit.Term) Plan { return Plan{t.Count, t.Point} },
	View: func(from *Plan, to *audit.Term) { to.Count, to.Point = from.Count, from.Flow },
}

func (p Problem) view(*halt.Meter) *audit.Problem {
	return &audit.Problem{
		Names:      audit.Names{ProblemName: "flow", TotalName: "Supply", TypesName: "Consumers", PointName: "Flow", SumNames: [2]string{"Capacity", "Demand"}},
		Total:      p.Supply,
		Types:      len(p.Consumers),
		Capacities: true,
		Surplus:    p.Surplus,
		RowLimits:  p.Capacity,
		Type: func(k int, to *audit.Type) {
			from := &p.Consumers[k]
			*to = audit.Type{Count: from.Count, Sums: [2][]*big.Int{from.Capacity, from.Demand}, Max: from.Max, Cost: from.Cost}
		},
	}
}

// String shows the plans as aligned matrices, with a row for each supplier, the cost
// unless it is 0, and any Bound. Of a large solution it shows the beginning, and says
// how much it leaves out.
func (s *Solution) String() string {
	if s == nil {
		return "<nil>"
	}
	return text.Listing(s.Consumers, func(p Plan) text.Block { return text.Block{Count: p.Count, Matrix: p.Flow} }, "consumer", s.Cost, s.Bound)
}
