package shapes

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/testkit/splittest"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/tu"
)

// The cells of a decomposition are the entries of its matrix. Its cost is the number of summands.

const (
	mostCoordinates = 400
	mostPlanted     = 12 // distinct summands
)

// drawMonoid asks for the fewest summands from a totally unimodular set.
func drawMonoid(s *source) problem {
	p, n := plantSum(s)
	return problem{aboutSum(p), costsAtMost(rational(n)), []statement{
		decompose("as drawn", p, monoid.Decompose), decompose("disguised", disguiseSum(s, p), monoid.DecomposeAny),
	}}
}

// drawSplit asks for a given number of summands from a totally unimodular set.
func drawSplit(s *source) problem {
	p, n := plantSum(s)
	p.Count = n
	split := func(ctx context.Context, p monoid.Problem) ([]tu.Term, error) {
		terms, err := tu.Decompose(ctx, p.Set, p.Target, p.Count)
		if err != nil {
			return nil, err
		}
		return terms, splittest.Verify(p.Set.A, p.Target, p.Count, terms)
	}
	return problem{aboutSum(p), costsExactly(rational(n)), []statement{
		decompose("as drawn", p, split), decompose("disguised", disguiseSum(s, p), monoid.Decompose),
	}}
}

// drawPacking asks for the fewest bins that hold some items, which have up to three kinds of size.
func drawPacking(s *source) problem {
	kinds := s.between(1, 3)
	items, capacity := max(2, s.cells/(2*kinds)), pick(s, 30, 100, 1000)
	sizes := several(kinds, func() []int { return several(items, func() int { return s.between(capacity/10, capacity/2) }) })
	p := monoid.Problem{Target: zeros(items), Set: tu.Polyhedron{
		A: sizes, RowMin: make([]*big.Int, kinds), RowMax: slices.Repeat([]*big.Int{integer(capacity)}, kinds),
		Min: zeros(items), Max: make([]*big.Int, items),
	}}
	bins := zero
	for range s.between(1, items) {
		bin := zeros(items)
		for range items {
			fuller, item := slices.Clone(bin), s.IntN(items)
			if fuller[item] = add(bin[item], one); holds(p.Set, fuller) {
				bin = fuller
			}
		}
		n := s.count()
		p.Target, bins = plus(p.Target, n, bin), add(bins, n)
	}
	return problem{aboutSum(p), costsAtMost(rational(bins)), []statement{
		decompose("as drawn", p, monoid.DecomposeAny),
		solveNfold("as an n-fold program", packingAsNfold(p, capacity, bins), s.gap, nfold.WithAnyMatrix()),
	}}
}

// packingAsNfold makes each of so many bins a brick. After its items come a variable that
// opens it at a cost of 1, and what it has left of each kind of size.
func packingAsNfold(p monoid.Problem, capacity int, bins *big.Int) nfold.Problem {
	items, kinds := len(p.Target), len(p.Set.A)
	width := items + 1 + kinds
	t := nfold.Type{Count: bins, RHS: zeros(kinds), Min: zeros(width), Max: make([]*big.Int, width), Cost: zeros(width)}
	t.Max[items], t.Cost[items] = one, one
	q := nfold.Problem{Link: identity(width)[:items], Total: p.Target, Types: []nfold.Type{t}}
	for i, unit := range identity(kinds) {
		q.A = append(q.A, slices.Concat(p.Set.A[i], []int{-capacity}, unit))
	}
	return q
}

func aboutSum(p monoid.Problem) string {
	return fmt.Sprintf("%d coordinates and %d rows", len(p.Target), len(p.Set.A))
}

// plantSum returns the sum of n points, and a totally unimodular set that only just holds them.
func plantSum(s *source) (p monoid.Problem, n *big.Int) {
	sides := s.sides(2)
	rows, cols := min(sides[0], mostCoordinates), min(sides[1], mostCoordinates)
	points := several(s.between(2, mostPlanted), func() []*big.Int { return several(cols, s.value) })
	p.Set.A = s.unimodular(rows, cols)
	p.Set.Min, p.Set.Max = s.box(points...)
	p.Set.RowMin, p.Set.RowMax = extremes(images(p.Set.A, points))
	p.Target, n = zeros(cols), zero
	for _, x := range points {
		copies := s.count()
		p.Target, n = plus(p.Target, copies, x), add(n, copies)
	}
	return p, n
}

// disguiseSum returns p with its coordinates shuffled, and some negated.
func disguiseSum(s *source, p monoid.Problem) monoid.Problem {
	change := s.changeOfVariables(len(p.Target))
	p.Set.A, p.Target = change.matrix(p.Set.A), change.vector(p.Target)
	p.Set.Min, p.Set.Max = change.box(p.Set.Min, p.Set.Max)
	return p
}

func decompose(name string, p monoid.Problem, solve func(context.Context, monoid.Problem) ([]tu.Term, error)) statement {
	return statement{name, func(ctx context.Context) (answer, error) {
		terms, err := solve(ctx, p)
		if terms == nil && err != nil {
			return unsolved(err)
		}
		missing, n := p.Target, zero
		for _, t := range terms {
			if t.Count.Sign() <= 0 || !holds(p.Set, t.Point) {
				return answer{}, fmt.Errorf("%v is no term from the set", t)
			}
			missing, n = plus(missing, neg(t.Count), t.Point), add(n, t.Count)
		}
		if dot(missing, missing).Sign() != 0 {
			return answer{}, fmt.Errorf("the terms miss the target by %v", missing)
		}
		return solvedInIntegers(n, nil, nil, err)
	}}
}

// holds reports whether x is in a set, none of whose slices of bounds is nil.
func holds(set tu.Polyhedron, x []*big.Int) bool {
	lo, hi := slices.Concat(set.Min, set.RowMin), slices.Concat(set.Max, set.RowMax)
	for i, v := range slices.Concat(x, splittest.Apply(set.A, x)) {
		if !within(v, lo[i], hi[i]) {
			return false
		}
	}
	return true
}
