package engine_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
	"github.com/unimod/unimod/internal/testkit/splittest"
	"pgregory.net/rapid"
)

// A tiny is a huge program with all the bricks of each type, for brute force.
type tiny struct {
	*fold.Huge
	bricks [][]point
}

const maxDim = 6

type point [maxDim]int

func word(v num.Int) int {
	w, _ := v.Word()
	return int(w)
}

func (x point) nums(d int) (v []num.Int) {
	for _, e := range x[:d] {
		v = append(v, num.Of(e))
	}
	return v
}

// drawTiny returns a table, or a program with any mix of ranges, linking rows and a general matrix.
func drawTiny(random *rand.Rand) *tiny {
	anyMatrix := func(rows, d int) *sparse.Matrix {
		return sparsetest.FromDense(foldtest.Matrix(random, rows, d), d)
	}
	d := 1 + random.IntN(3)
	h := &fold.Huge{A: anyMatrix(random.IntN(3), d), Offset: num.Of(random.IntN(9) - 4)}
	switch random.IntN(4) {
	case 0:
		d, h.LayerRows, h.Unimodular = maxDim, 2+random.IntN(2), true
		h.A = sparsetest.LineSums(h.LayerRows, d/h.LayerRows)
	case 1, 2:
		h.A, h.Unimodular = sparsetest.FromDense(splittest.Network(random, random.IntN(3), d), d), true
	}
	if h.LayerRows == 0 && random.IntN(2) == 0 {
		h.Link = anyMatrix(random.IntN(3), d)
	}
	// around returns rows that are often off from the given values, and sometimes ranges.
	around := func(values []num.Int, odds int) (lo, hi []num.Int) {
		for _, v := range values {
			if random.IntN(odds) == 0 {
				v = v.Add(num.Of(random.IntN(7) - 3))
			}
			reach := []num.Int{{}, {}, num.One, num.Of(2), num.Inf}
			lo, hi = append(lo, v), append(hi, v.Add(reach[random.IntN(5)]))
		}
		if h.LayerRows > 0 || random.IntN(2) == 0 {
			return lo, nil
		}
		for i := range lo {
			lo[i] = lo[i].Sub([]num.Int{{}, {}, num.One, num.Inf}[random.IntN(4)])
		}
		return lo, hi
	}

	p, sum, costs := &tiny{Huge: h}, make([]num.Int, d), random.IntN(4) > 0
	for range random.IntN(4) {
		t, x := fold.Type{Count: num.Of([]int{1, 1, 2, 3, 0}[random.IntN(5)])}, make([]num.Int, d)
		for j := range x {
			x[j] = num.Of(random.IntN(3))
			t.Min, t.Max = append(t.Min, x[j].Sub(num.Of(random.IntN(2)))), append(t.Max, x[j].Add(num.Of(random.IntN(3))))
			if costs {
				t.Cost = append(t.Cost, num.Of(random.IntN(15)-5))
			}
		}
		num.AddMul(sum, t.Count, x)
		t.RHS, t.RHSMax = around(sparsetest.Times(h.A, x), 30)
		h.Types, p.bricks = append(h.Types, t), append(p.bricks, p.enumerate(&t, point{}, 0))
	}
	if h.LayerRows > 0 { // a move that keeps the margins
		step, cols := num.Of(random.IntN(4)), d/h.LayerRows
		sum[0], sum[1], sum[cols], sum[cols+1] = sum[0].Add(step), sum[1].Sub(step), sum[cols].Sub(step), sum[cols+1].Add(step)
	}
	h.Total, h.TotalMax = around(sparsetest.Times(h.Link, sum), 3*d)
	return p
}

func (p *tiny) enumerate(t *fold.Type, x point, j int) (points []point) {
	if j == p.Dim() {
		if num.Within(sparsetest.Times(p.A, x.nums(j)), t.RHS, t.UpperRHS()) {
			points = append(points, x)
		}
		return points
	}
	for x[j] = word(t.Min[j]); x[j] <= word(t.Max[j]); x[j]++ {
		points = append(points, p.enumerate(t, x, j+1)...)
	}
	return points
}

// least returns the least that the bricks of a solution cost, or an infinity if there is none.
func (p *tiny) least(cost func(k int, x point) int) num.Int {
	sums := map[point]int{{}: 0}
	for k, t := range p.Types {
		for range word(t.Count) {
			next := map[point]int{}
			for _, x := range p.bricks[k] {
				price := cost(k, x)
				for sum, before := range sums {
					for j, v := range x {
						sum[j] += v
					}
					if old, seen := next[sum]; !seen || before+price < old {
						next[sum] = before + price
					}
				}
			}
			sums = next
		}
	}
	least := num.Inf
	for sum, cost := range sums {
		if num.Within(sparsetest.Times(p.Link, sum.nums(p.Dim())), p.Total, p.UpperTotal()) {
			least = num.Min(least, num.Of(cost))
		}
	}
	return least
}

func (p *tiny) check(terms func(k int) []fold.Term, claimed num.Int) error {
	sum, cost := make([]num.Int, p.Dim()), p.Offset
	for k, t := range p.Types {
		left := t.Count
		for _, term := range terms(k) {
			if len(term.Point) != p.Dim() || term.Count.Sign() <= 0 || !num.Within(term.Point, t.Min, t.Max) || !num.Within(sparsetest.Times(p.A, term.Point), t.RHS, t.UpperRHS()) {
				return fmt.Errorf("type %d has the term %v", k, term)
			}
			num.AddMul(sum, term.Count, term.Point)
			left, cost = left.Sub(term.Count), cost.Add(term.Count.Mul(num.Dot(t.Cost, term.Point)))
		}
		if !left.IsZero() {
			return fmt.Errorf("type %d lacks %v bricks", k, left)
		}
	}
	if !num.Within(sparsetest.Times(p.Link, sum), p.Total, p.UpperTotal()) || !cost.Eq(claimed) {
		return fmt.Errorf("the bricks add up to %v and cost %v", sum, cost)
	}
	return nil
}

// proves reports whether a verdict on a program without solutions says something true.
func (p *tiny) proves(no *fold.Infeasible) bool {
	switch no.Cause {
	case fold.EmptyBrick:
		return len(p.bricks[no.Brick]) == 0 && !p.Types[no.Brick].Count.IsZero()
	case fold.NoRealPoint:
	default:
		return no.Prices == nil
	}
	var excess num.Int
	for i, price := range no.Prices {
		if end := p.Total[i]; price.Sign() > 0 || price.Sign() < 0 && p.TotalMax == nil {
			excess = excess.Add(price.Mul(end))
		} else if price.Sign() < 0 {
			excess = excess.Add(price.Mul(p.TotalMax[i]))
		}
	}
	for k, t := range p.Types {
		most := math.MinInt32
		for _, x := range p.bricks[k] {
			most = max(most, word(num.Dot(no.Prices, sparsetest.Times(p.Link, x.nums(p.Dim())))))
		}
		excess = excess.Sub(t.Count.Mul(num.Of(most)))
	}
	return len(no.Prices) == len(p.Total) && no.Excess.Sign() > 0 && !excess.Less(no.Excess)
}

func asItIs(_ *halt.Meter, s *engine.Solution) (*engine.Solution, error) { return s, nil }

func TestSolveAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		for range 8 {
			p, gap := drawTiny(random), big.NewRat(random.Int64N(2)*random.Int64N(4), 2)
			want := p.least(func(k int, x point) int { return word(num.Dot(p.Types[k].Cost, x.nums(p.Dim()))) }).Add(p.Offset)
			s, err := halt.Run(t.Context(), func(m *halt.Meter) (*engine.Solution, error) {
				return engine.Solve(m, p.Huge, engine.Options{Gap: gap}, asItIs)
			})
			if no, ok := err.(*fold.Infeasible); ok && want.IsInf() && p.proves(no) {
				continue
			} else if err != nil {
				t.Fatalf("got %#v, want cost %v for %+v", err, want, p.Huge)
			}
			allowed := new(big.Rat).Mul(gap, new(big.Rat).SetInt(s.Cost.Abs().Big()))
			if err := p.check(func(k int) []fold.Term { return s.Terms[k] }, s.Cost); err != nil || len(s.Terms) != len(p.Types) || want.Less(s.Bound) || allowed.Cmp(new(big.Rat).SetInt(s.Cost.Sub(s.Bound).Big())) < 0 {
				t.Fatalf("got %+v and %v, want cost %v within %v for %+v", s, err, want, gap, p.Huge)
			}
		}
	})
}

func TestBoundsAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		for range 3 {
			p := drawTiny(random)
			k := slices.IndexFunc(p.Types, func(t fold.Type) bool { return t.Count.Eq(num.One) })
			if k < 0 {
				continue
			}
			j := random.IntN(p.Dim())
			end := func(sign int) num.Int {
				return p.least(func(of int, x point) int {
					if of != k {
						return 0
					}
					return sign * x[j]
				})
			}
			got, err := halt.Run(t.Context(), func(m *halt.Meter) ([]num.Int, error) {
				lo, hi, err := engine.Bounds(m, p.Huge, []int{k*p.Dim() + j}, engine.Options{})
				return append(lo, hi...), err
			})
			want := []num.Int{end(1), end(-1).Neg()}
			if no, ok := err.(*fold.Infeasible); !(ok && want[0].IsInf() && p.proves(no)) && !slices.EqualFunc(got, want, num.Int.Eq) {
				t.Fatalf("got %v and %v, want %v at %d of type %d for %+v", got, err, want, j, k, p.Huge)
			}
		}
	})
}

func TestTheCheckersRejectWrongAnswers(t *testing.T) {
	one, two := []num.Int{num.One}, []num.Int{num.Of(2)}
	p := &tiny{&fold.Huge{A: sparsetest.FromDense(nil, 1), Total: one, Types: []fold.Type{{Count: num.One, Min: one, Max: two}}}, [][]point{{{1}, {2}}}}
	if p.check(func(int) []fold.Term { return []fold.Term{{Count: num.One, Point: two}} }, num.Int{}) == nil {
		t.Error("a wrong sum passes")
	}
	if p.proves(&fold.Infeasible{Cause: fold.NoRealPoint, Prices: one, Excess: num.One}) || p.proves(&fold.Infeasible{Cause: fold.EmptyBrick}) {
		t.Error("a wrong proof passes")
	}
}
