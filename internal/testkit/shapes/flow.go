package shapes

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/flow"
	"github.com/unimod/unimod/nfold"
)

func drawFlow(s *source) problem {
	sides := s.sides(3)
	if s.chance(0.25) { // a plain minimum-cost flow
		sides = slices.Insert(s.sides(2), 1, 1)
	}
	suppliers, commodities, types := sides[0], sides[1], sides[2]
	p := flow.Problem{Surplus: s.chance(0.5)}
	shipped, cost, limited := zeros(suppliers*commodities), zero, s.chance(0.75)
	for range types {
		plan, prices := several(len(shipped), s.value), several(len(shipped), s.cost)
		_, most := s.box(plan)
		loads, demand := lineSums(plan, commodities)
		c := flow.Consumer{Count: s.count(), Demand: demand, Cost: inRows(prices, commodities), Max: inRows(most, commodities)}
		if limited {
			c.Capacity = plus(loads, one, several(suppliers, s.slack))
		}
		shipped, cost = plus(shipped, c.Count, plan), add(cost, mul(c.Count, dot(prices, plan)))
		p.Consumers = append(p.Consumers, c)
	}
	p.Supply = inRows(shipped, commodities)
	if p.Surplus {
		p.Supply = inRows(plus(shipped, s.count(), several(len(shipped), s.slack)), commodities)
		if s.chance(0.5) {
			loads, _ := lineSums(shipped, commodities)
			p.Capacity = plus(loads, s.count(), several(suppliers, s.slack))
		}
	}

	reversed := p
	reversed.Consumers = slices.Clone(p.Consumers)
	slices.Reverse(reversed.Consumers)
	restated := solveFlow("with the consumers reversed", reversed, s.gap)
	if len(shipped)*(suppliers+commodities) <= mostMatrixEntries {
		restated = solveNfold("as an n-fold program", flowAsNfold(p), s.gap)
	}
	about := fmt.Sprintf("%d suppliers, %d commodities, %d types, surplus %v", suppliers, commodities, types, p.Surplus)
	return problem{about, costsAtMost(rational(cost)), []statement{solveFlow("as drawn", p, s.gap), restated}}
}

func solveFlow(name string, p flow.Problem, gap *big.Rat) statement {
	return statement{name, func(ctx context.Context) (answer, error) {
		found, err := certify(ctx, func(proof nfold.Option) (*flow.Solution, error) {
			return flow.Solve(ctx, p, nfold.WithGap(gap), proof)
		})
		if found == nil {
			return unsolved(err)
		}
		if fault := flow.Verify(p, found); fault != nil {
			return answer{}, fault
		}
		return solvedInIntegers(found.Cost, found.Bound, gap, err)
	}}
}

// flowAsNfold makes each consumer a layer with a row for each supplier. It has a column for each
// commodity, and a last one for the capacity that is not used. One more layer takes the surplus.
// Its links are as wide as each supplier's stock, so what they do not use is what was shipped.
func flowAsNfold(p flow.Problem) nfold.Problem {
	suppliers, commodities := len(p.Supply), len(p.Supply[0])
	q := nfold.Problem{A: lineSumMatrix(suppliers, commodities+1)}
	withLast := func(m [][]*big.Int, last []*big.Int) (v []*big.Int) {
		for i, row := range m {
			v = append(append(v, row...), last[i])
		}
		return v
	}
	addLayer := func(c flow.Consumer, mostUnused []*big.Int) {
		q.Types = append(q.Types, nfold.Type{
			Count: c.Count, RHS: slices.Concat(c.Capacity, c.Demand, []*big.Int{sub(sum(c.Capacity), sum(c.Demand))}),
			Min: zeros(len(q.A[0])), Max: withLast(c.Max, mostUnused), Cost: withLast(c.Cost, zeros(suppliers)),
		})
	}
	stocks, surplus := lineSums(slices.Concat(p.Supply...), commodities)
	unused := zeros(suppliers)
	for _, c := range p.Consumers {
		if c.Capacity == nil {
			c.Capacity = slices.Repeat([]*big.Int{sum(c.Demand)}, suppliers)
		}
		addLayer(c, make([]*big.Int, suppliers))
		surplus, unused = plus(surplus, neg(c.Count), c.Demand), plus(unused, c.Count, c.Capacity)
	}
	mostShipped, unset := make([]*big.Int, suppliers), inRows(make([]*big.Int, suppliers*commodities), commodities)
	copy(mostShipped, p.Capacity)
	addLayer(flow.Consumer{Count: one, Demand: surplus, Capacity: stocks, Max: unset, Cost: unset}, mostShipped)
	q.Total = withLast(p.Supply, unused)
	return q
}
