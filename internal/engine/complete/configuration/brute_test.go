package configuration_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

func holds(h *fold.Huge, t *fold.Type, x []num.Int) bool {
	return num.Within(x, t.Min, t.Max) && num.Within(sparsetest.Times(h.A, x), t.RHS, t.UpperRHS())
}

// bricks lists the bricks of a type that lie between its Min and most.
func bricks(h *fold.Huge, t *fold.Type, most []num.Int) (all [][]num.Int) {
	x := make([]num.Int, h.Dim())
	var fill func(j int)
	fill = func(j int) {
		if j == len(x) {
			if holds(h, t, x) {
				all = append(all, slices.Clone(x))
			}
			return
		}
		for x[j] = t.Min[j]; !most[j].Less(x[j]); x[j] = x[j].Add(num.One) {
			fill(j + 1)
		}
	}
	fill(0)
	return all
}

// sums maps the sums of some small bricks to their least cost.
type sums map[[mostDim]int64]int64

const mostDim = 4

func (s sums) plus(points [][]num.Int, cost []num.Int) sums {
	next := sums{}
	for _, x := range points {
		var step [mostDim]int64
		for j := range x {
			step[j], _ = x[j].Word()
		}
		price, _ := num.Dot(cost, x).Word()
		for sum, spent := range s {
			for j := range sum {
				sum[j] += step[j]
			}
			if old, ok := next[sum]; !ok || spent+price < old {
				next[sum] = spent + price
			}
		}
	}
	return next
}

// least returns the least cost of the sums that meet the linking rows, or Inf.
func (s sums) least(h *fold.Huge) num.Int {
	least, x := num.Inf, make([]num.Int, h.Dim())
	for sum, cost := range s {
		for j := range x {
			x[j] = num.Of(sum[j])
		}
		if num.Within(sparsetest.Times(h.Link, x), h.Total, h.UpperTotal()) {
			least = num.Min(least, num.Of(cost))
		}
	}
	return least
}

// cheapest returns the least cost of a program with small boxes and counts, or Inf.
func cheapest(h *fold.Huge) num.Int {
	s := sums{{}: 0}
	for k := range h.Types {
		t := &h.Types[k]
		points := bricks(h, t, t.Max)
		for n := t.Count; n.Sign() > 0; n = n.Sub(num.One) {
			s = s.plus(points, t.Cost)
		}
	}
	return s.least(h)
}

// fewest returns the least number of bricks, or Inf, where none is negative and they
// add up to Total.
func fewest(h *fold.Huge) num.Int {
	points := bricks(h, &h.Types[0], h.Total)
	for n, s := (num.Int{}), (sums{{}: 0}); !num.Sum(h.Total).Less(n); n = n.Add(num.One) {
		if !s.least(h).IsInf() {
			return n
		}
		s = s.plus(points, nil)
		maps.DeleteFunc(s, func(sum [mostDim]int64, _ int64) bool {
			for j, total := range h.Total {
				if total.Less(num.Of(sum[j])) {
					return true
				}
			}
			return false
		})
	}
	return num.Inf
}

// check returns an error unless the terms are a solution with that cost.
func check(h *fold.Huge, terms [][]fold.Term, cost num.Int) error {
	sum := make([]num.Int, h.Dim())
	for k := range h.Types {
		t, count := &h.Types[k], num.Int{}
		for _, term := range terms[k] {
			if term.Count.Sign() <= 0 || !holds(h, t, term.Point) {
				return fmt.Errorf("type %d has the term %v", k, term)
			}
			num.AddMul(sum, term.Count, term.Point)
			count, cost = count.Add(term.Count), cost.Sub(num.Dot(t.Cost, term.Point).Mul(term.Count))
		}
		if h.Fewest {
			cost = cost.Sub(count)
		} else if !count.Eq(t.Count) {
			return fmt.Errorf("type %d has %v bricks", k, count)
		}
	}
	if !num.Within(sparsetest.Times(h.Link, sum), h.Total, h.UpperTotal()) || !cost.IsZero() {
		return fmt.Errorf("the bricks add up to %v, and the cost is off by %v", sum, cost)
	}
	return nil
}

func TestCheckRejectsWrongSolutions(t *testing.T) {
	h := cuttingStock(30, []int{15, 10}, sparsetest.Ints(2, 3))
	term := func(count, a, b int) fold.Term { return fold.Term{Count: num.Of(count), Point: sparsetest.Ints(a, b)} }
	if err := check(h, [][]fold.Term{{term(1, 2, 0), term(1, 0, 3)}}, num.Of(2)); err != nil {
		t.Error(err)
	}
	for name, wrong := range map[string][]fold.Term{
		"too long":   {term(1, 2, 1), term(1, 0, 2)},
		"surplus":    {term(1, 2, 0), term(1, 1, 1)},
		"miscounted": {term(2, 1, 0), term(1, 0, 3)},
	} {
		if check(h, [][]fold.Term{wrong}, num.Of(2)) == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}
