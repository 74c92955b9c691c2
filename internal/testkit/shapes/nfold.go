package shapes

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/testkit/splittest"
	"github.com/unimod/unimod/nfold"
)

// An nfoldKind says whether a program has a Link, and whether its A need not be unimodular.
type nfoldKind struct{ linked, anyMatrix bool }

const (
	longestBrick        = 60
	longestGeneralBrick = 16
	mostGeneralRows     = 4
	mostLinkRows        = 12
)

func (k nfoldKind) draw(s *source) problem {
	width := min(s.sides(2)[0], longestBrick)
	if k.anyMatrix {
		width = min(width, s.between(2, longestGeneralBrick))
	}
	rows, types := s.between(1, max(1, width/2)), max(1, s.cells/width)
	var p nfold.Problem
	var opts []nfold.Option
	if k.anyMatrix {
		p.A, opts = s.general(s.between(1, min(rows, mostGeneralRows)), width), []nfold.Option{nfold.WithAnyMatrix()}
	} else {
		p.A = s.unimodular(rows, width)
	}

	// With a slack in each row, any points can be bricks of one type.
	brickRows, points, slacks := p.A, 1, 0
	if s.chance(0.5) {
		p.A, slacks = nil, len(brickRows)
		for i, unit := range identity(slacks) {
			p.A = append(p.A, slices.Concat(brickRows[i], unit))
		}
		if s.mostCount.Cmp(one) > 0 {
			points = 3
		}
	}
	total, cost := zeros(width+slacks), zero
	for range types {
		bricks := several(points, func() []*big.Int { return several(width, s.value) })
		_, rhs := extremes(images(brickRows, bricks))
		for i, x := range bricks {
			bricks[i] = append(x, plus(rhs, neg(one), splittest.Apply(brickRows, x))[:slacks]...)
		}
		t := nfold.Type{Count: zero, RHS: rhs}
		t.Min, t.Max = s.box(bricks...)
		t.Cost = s.boundedCosts(t.Max)
		for _, x := range bricks {
			n := s.count()
			t.Count, total, cost = add(t.Count, n), plus(total, n, x), add(cost, mul(n, dot(t.Cost, x)))
		}
		p.Types = append(p.Types, t)
	}
	p.Total = total
	if k.linked {
		p.Link = s.general(s.between(1, min(width, mostLinkRows)), len(total))
		p.Total = splittest.Apply(p.Link, total)
	}

	q, constant := disguiseNfold(s, p)
	about := fmt.Sprintf("%d types of %d entries and %d rows, %d linking rows", types, len(total), len(p.A), len(p.Link))
	return problem{about, costsAtMost(rational(cost)), []statement{
		solveNfold("as drawn", p, s.gap, opts...), solveNfold("disguised", q, s.gap, opts...).plusCost(constant),
	}}
}

func images(a [][]int, points [][]*big.Int) [][]*big.Int {
	v := make([][]*big.Int, len(points))
	for i, x := range points {
		v[i] = splittest.Apply(a, x)
	}
	return v
}

// boundedCosts returns costs that are negative only where a variable has an upper bound.
func (s *source) boundedCosts(hi []*big.Int) []*big.Int {
	cost := several(len(hi), s.cost)
	for j := range cost {
		if hi[j] != nil {
			cost[j] = s.signedCost()
		}
	}
	return cost
}

func solveNfold(name string, p nfold.Problem, gap *big.Rat, opts ...nfold.Option) statement {
	return statement{name, func(ctx context.Context) (answer, error) {
		found, err := certify(ctx, func(proof nfold.Option) (*nfold.Solution, error) {
			return nfold.Solve(ctx, p, append([]nfold.Option{nfold.WithGap(gap), proof}, opts...)...)
		})
		if found == nil {
			return unsolved(err)
		}
		if fault := nfold.Verify(p, found); fault != nil {
			return answer{}, fault
		}
		return solvedInIntegers(found.Cost, found.Bound, gap, err)
	}}
}

// disguiseNfold returns p in other variables, and what to add to a cost there to get that in p.
// The entries of a brick are shifted, shuffled, and some are negated. One type is cut in two.
// The linking rows are spelled out, and the last is stated twice.
func disguiseNfold(s *source, p nfold.Problem) (q nfold.Problem, constant *big.Int) {
	width := len(p.A[0])
	link := p.Link
	if link == nil {
		link = identity(width)
	}
	link, total := append(slices.Clone(link), link[len(link)-1]), append(slices.Clone(p.Total), p.Total[len(p.Total)-1])
	change, constant := s.changeOfVariables(width), zero
	for _, t := range p.Types {
		shift := several(width, s.slack)
		constant, total = add(constant, mul(t.Count, dot(t.Cost, shift))), plus(total, neg(t.Count), splittest.Apply(link, shift))
		t.RHS, t.Cost = plus(t.RHS, neg(one), splittest.Apply(p.A, shift)), change.vector(t.Cost)
		t.Min, t.Max = change.box(plus(t.Min, neg(one), shift), plus(t.Max, neg(one), shift))
		q.Types = append(q.Types, t)
	}
	part := q.Types[0]
	part.Count = s.upTo(part.Count)
	q.Types[0].Count = sub(q.Types[0].Count, part.Count)
	q.Types = append(q.Types, part)
	q.A, q.Link, q.Total = change.matrix(p.A), change.matrix(link), total
	return q, constant
}
