package presolve_test

import (
	"context"
	"testing"

	"github.com/unimod/unimod/internal/engine/pass/presolve"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/miptest"
)

// The property tests of package mip check that the least cost is kept. These check that each reduction is made.
func TestReductions(t *testing.T) {
	type row struct {
		entries []int
		lo, hi  int
	}
	for _, c := range []struct {
		name       string
		cost       []int
		rows       []row
		vars, left int // the variables and rows that are left, or -1 if there is no solution
	}{
		{"forcing row", []int{-1, -2, -3}, []row{{[]int{1, 1, 1}, 0, 0}}, 0, 0},
		{"common divisor", []int{1, 2, 3}, []row{{[]int{2, 4, -6}, 3, 3}}, -1, -1},
		{"doubleton and parity", []int{1, 2, 3, 4}, []row{{[]int{1, -1, 0, 0}, 0, 0}, {[]int{1, 1, 2, -2}, 3, 3}}, -1, -1},
		{"dual fixing", []int{1, -1, -2}, []row{{[]int{5, 2, 3}, -99, 7}}, 2, 1},
		{"slack", []int{-3, -4, 1}, []row{{[]int{2, 3, 1}, 7, 7}}, 2, 1},
		{"parallel columns", []int{-1, -1, 1, -2}, []row{{[]int{2, 2, -2, 3}, 4, 6}}, 2, 1},
	} {
		n := len(c.cost)
		p := &simplex.Program{Min: make([]num.Int, n), Max: num.Repeat(num.Of(5), n)}
		for _, cost := range c.cost {
			p.Cost = append(p.Cost, num.Of(cost))
		}
		for _, r := range c.rows {
			miptest.AddRow(p, r.entries, num.Of(r.lo), num.Of(r.hi))
		}
		r, err := halt.Run(context.Background(), func(m *halt.Meter) (*presolve.Reduced, error) { return presolve.Run(m, p, nil), nil })
		vars, left, least := -1, -1, num.Inf
		if r != nil {
			vars, left, least = len(r.Cost), len(r.Rows), miptest.BruteForce(&r.Program).Mul(r.Step).Add(r.Offset)
		}
		if err != nil || vars != c.vars || left != c.left || !least.Eq(miptest.BruteForce(p)) {
			t.Errorf("%s: %d variables and %d rows of least cost %v, error %v", c.name, vars, left, least, err)
		}
	}
}
