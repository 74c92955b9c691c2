package shapes

import (
	"context"
	"math/big"
	"slices"

	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table/multiway"
)

func drawMultiway(s *source) problem {
	g := s.grid()
	p, cells := plantMultiway(s, g)
	if s.chance(0.25) {
		p.Cost = favouring(s, g, p, cells)
		return multiwayProblem(s, g, p, costsExactly(rational(dot(p.Cost, cells))))
	}
	p.Cost = several(g.cells, s.signedCost)
	cost := add(dot(p.Cost, cells), soften(s, g, p.Margins[1:], cells))
	return multiwayProblem(s, g, p, costsAtMost(rational(cost)))
}

// drawNearest asks for the table that is nearest to a blurred copy of the planted one.
func drawNearest(s *source) problem {
	s.mostCost = zero
	g := s.grid()
	p, cells := plantMultiway(s, g)
	cost := rational(soften(s, g, p.Margins[1:], cells))
	parts := integer(pick(s, 1, 2, 10, 1000))
	for _, v := range cells {
		reach := mul(parts, add(new(big.Int).Rsh(v, 1), one))
		miss := new(big.Rat).SetFrac(sub(s.upTo(reach), s.upTo(reach)), parts)
		p.Near = append(p.Near, new(big.Rat).Add(rational(v), miss))
		cost.Add(cost, miss.Abs(miss))
	}
	return multiwayProblem(s, g, p, costsAtMost(cost))
}

func multiwayProblem(s *source, g grid, p multiway.Problem, planted answer) problem {
	q, constant := disguiseMultiway(s, g, p)
	return problem{g.String(), planted, []statement{
		solveMultiway("as drawn", p, s.gap), solveMultiway("disguised", q, s.gap).plusCost(constant),
	}}
}

// drawMultiwayBounds asks for the ranges of all cells. A solve confirms one end of one of them.
func drawMultiwayBounds(s *source) problem {
	s.mostCost = zero
	g := s.grid()
	p, cells := plantMultiway(s, g)
	bounds := func(ctx context.Context) (answer, error) {
		lo, hi, err := multiway.Bounds(ctx, p)
		if err != nil {
			return unsolved(err)
		}
		return hasRanges(lo.Cells, hi.Cells), nil
	}
	end, priced := s.IntN(2*g.cells), p
	priced.Cost = costOfMinimum(end, g.cells)
	q, constant := disguiseMultiway(s, g, priced)
	return problem{g.String(), hasCells(cells), []statement{
		{"as drawn", bounds}, solveMultiway("one end by Solve", q, nil).plusCost(constant).asMinimum(end),
	}}
}

// plantMultiway returns a table, and a problem without costs that it solves. The first margin
// bounds every cell from above. The others may have gaps, as where a sum was suppressed.
func plantMultiway(s *source, g grid) (multiway.Problem, []*big.Int) {
	p, cells := multiway.Problem{Axes: g.axes}, several(g.cells, s.value)
	p.Min, p.Max = s.box(cells)
	ranged := pick(s, 0, 0, 0.3, 1)
	for k, names := range g.margins {
		m := multiway.Margin{Axes: names, Min: g.sums(names, cells), Max: g.sums(names, cells)}
		if s.chance(ranged) {
			for i := range m.Min {
				m.Min[i], m.Max[i] = sub(m.Min[i], s.slack()), add(m.Max[i], s.slack())
				if k > 0 && s.chance(0.1) {
					pick(s, m.Min, m.Max)[i] = nil
				}
			}
		}
		p.Margins = append(p.Margins, m)
	}
	return p, cells
}

// soften moves a few of the margins and gives them a penalty. It returns what the cells then pay.
func soften(s *source, g grid, margins []multiway.Margin, cells []*big.Int) *big.Int {
	paid := zero
	for k, m := range margins {
		if !s.chance(0.1) {
			continue
		}
		m.Penalty = integer(s.between(1, 9))
		for i, v := range g.sums(m.Axes, cells) {
			miss := sub(s.slack(), s.slack())
			m.Min[i], m.Max[i] = add(v, miss), add(v, miss)
			paid = add(paid, mul(m.Penalty, new(big.Int).Abs(miss)))
		}
		margins[k] = m
	}
	return paid
}

// favouring returns costs under which the cells are a cheapest table, by complementary slackness.
func favouring(s *source, g grid, p multiway.Problem, cells []*big.Int) []*big.Int {
	cost := s.prices(cells, p.Min, p.Max)
	for _, m := range p.Margins {
		of, _ := g.entries(m.Axes)
		cost = plus(cost, one, permuted(s.prices(g.sums(m.Axes, cells), m.Min, m.Max), of))
	}
	return cost
}

// prices returns a number for each value, which is positive only if the value is at
// its lower bound, and negative only if it is at its upper bound.
func (s *source) prices(values, lo, hi []*big.Int) []*big.Int {
	prices := zeros(len(values))
	for i, v := range values {
		if lo[i] != nil && lo[i].Cmp(v) == 0 {
			prices[i] = s.cost()
		}
		if hi[i] != nil && hi[i].Cmp(v) == 0 {
			prices[i] = sub(prices[i], s.cost())
		}
	}
	return prices
}

func solveMultiway(name string, p multiway.Problem, gap *big.Rat) statement {
	return statement{name, func(ctx context.Context) (answer, error) {
		found, err := certify(ctx, func(proof nfold.Option) (*multiway.Solution, error) {
			return multiway.Solve(ctx, p, nfold.WithGap(gap), proof)
		})
		if found == nil {
			return unsolved(err)
		}
		if fault := multiway.Verify(p, found); fault != nil {
			return answer{}, fault
		}
		return solved(found.Cost, found.Bound, gap, err)
	}}
}

// disguiseMultiway returns p with its axes and margins in another order and a little added
// to each cell, and what to add to a cost there to get that in p.
func disguiseMultiway(s *source, g grid, p multiway.Problem) (q multiway.Problem, constant *big.Int) {
	shift := several(g.cells, s.slack)
	for _, m := range slices.Backward(p.Margins) {
		sums := g.sums(m.Axes, shift)
		m.Min, m.Max = plus(m.Min, one, sums), plus(m.Max, one, sums)
		q.Margins = append(q.Margins, m)
	}
	for cell, target := range p.Near {
		q.Near = append(q.Near, new(big.Rat).Add(target, rational(shift[cell])))
	}
	axes, order := g.shuffled(s)
	q.Axes, q.Cost, q.Near = axes, permuted(p.Cost, order), permuted(q.Near, order)
	q.Min, q.Max = permuted(plus(p.Min, one, shift), order), permuted(plus(p.Max, one, shift), order)
	return q, neg(dot(p.Cost, shift))
}
