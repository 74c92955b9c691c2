package shapes

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/testkit/lptest"
	"github.com/unimod/unimod/lp"
)

// drawLinear returns a banded linear program whose costs favour a planted point. Its cells
// are the entries of its rows. The point is in thirds, and the prices are integers.
func drawLinear(s *source) problem {
	const denominator = 3
	length := s.between(2, 8)
	rows := max(2, s.cells/length)
	n := max(length, rows*s.between(2, 6)/3)
	band, largest := min(n, pick(s, 10, 40, 200)), pick(s, 1, 9, 1000)

	fraction := func(v *big.Int) *big.Rat {
		if v == nil {
			return nil
		}
		return new(big.Rat).SetFrac(v, integer(denominator))
	}
	x := several(n, s.value)
	lo, hi := s.box(x)
	cost := s.prices(x, lo, hi)
	var p lp.Problem
	for i := range rows {
		index := several(length, func() int { return (i*n/rows + s.IntN(band)) % n })
		coef := several(length, func() *big.Int { return integer(pick(s, 1, -1) * s.between(1, largest)) })
		v := dot(coef, permuted(x, index))
		least, most := pick(s, v, v, sub(v, s.slack())), pick(s, nil, v, add(v, s.slack()))
		price := s.prices([]*big.Int{v}, []*big.Int{least}, []*big.Int{most})[0]
		row := lp.Row{Index: index, Min: fraction(least), Max: fraction(most)}
		for k, j := range index {
			row.Coef, cost[j] = append(row.Coef, rational(coef[k])), add(cost[j], mul(price, coef[k]))
		}
		p.Rows = append(p.Rows, row)
	}
	for j := range n {
		p.Cost, p.Min, p.Max = append(p.Cost, rational(cost[j])), append(p.Min, fraction(lo[j])), append(p.Max, fraction(hi[j]))
	}
	return problem{fmt.Sprintf("%d variables, %d rows of %d in a band of %d", n, rows, length, band), costsExactly(fraction(dot(cost, x))), []statement{
		solveLinear("as drawn", p), solveLinear("in equations", inEquations(p)),
	}}
}

func solveLinear(name string, p lp.Problem) statement {
	return statement{name, func(ctx context.Context) (answer, error) {
		found, err := lp.Solve(ctx, p)
		if found == nil {
			return unsolved(err)
		}
		return costsExactly(found.Value), lptest.Verify(p, found, err)
	}}
}

// inEquations gives each row a variable for its value, which takes over its bounds.
func inEquations(p lp.Problem) lp.Problem {
	q := lp.Problem{Cost: slices.Clone(p.Cost), Min: slices.Clone(p.Min), Max: slices.Clone(p.Max)}
	for _, r := range slices.Backward(p.Rows) {
		q.Rows = append(q.Rows, lp.Row{
			Index: append(slices.Clone(r.Index), len(q.Cost)), Coef: append(slices.Clone(r.Coef), big.NewRat(-1, 1)),
			Min: new(big.Rat), Max: new(big.Rat),
		})
		q.Cost, q.Min, q.Max = append(q.Cost, nil), append(q.Min, r.Min), append(q.Max, r.Max)
	}
	return q
}
