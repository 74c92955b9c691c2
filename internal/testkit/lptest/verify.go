// Package lptest makes linear programs and oracles for tests, and verifies
// answers in plain big.Rat arithmetic that shares nothing with the solver.
package lptest

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/unimod/unimod/lp"
)

// Verify returns an error unless s and err, as returned by lp.Solve, prove the
// outcome that they claim for p.
func Verify(p lp.Problem, s *lp.Solution, err error) error {
	var no *lp.InfeasibleError
	var endless *lp.UnboundedError
	switch {
	case err == nil:
		if err := within(p, s.X, false); err != nil {
			return err
		}
		bound := dualBound(p, p.Cost, s.Dual)
		if value := Dot(p.Cost, s.X); bound == nil || bound.Cmp(value) != 0 || s.Value.Cmp(value) != 0 {
			return fmt.Errorf("the cost of X is %v, Value is %v and the duals prove %v", value, s.Value, bound)
		}
	case errors.As(err, &no):
		if no.Reason == "" {
			return errors.New("no reason is given")
		}
		if bound := dualBound(p, nil, no.Prices); !crossed(p) && (bound == nil || bound.Sign() <= 0) {
			return fmt.Errorf("the prices %v prove nothing", no.Prices)
		}
	case errors.As(err, &endless):
		if err := errors.Join(within(p, endless.Point, false), within(p, endless.Ray, true)); err != nil {
			return err
		}
		if Dot(p.Cost, endless.Ray).Sign() >= 0 {
			return errors.New("the cost does not fall along the ray")
		}
	default:
		return err
	}
	return nil
}

// Dot returns the inner product of a and x, with 0 for a nil in a.
func Dot(a, x []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for j, c := range a {
		if c != nil {
			sum.Add(sum, new(big.Rat).Mul(c, x[j]))
		}
	}
	return sum
}

// Activity returns the value of a row at x.
func Activity(r lp.Row, x []*big.Rat) *big.Rat {
	picked := make([]*big.Rat, len(r.Index))
	for k, j := range r.Index {
		picked[k] = x[j]
	}
	return Dot(r.Coef, picked)
}

// AllRows returns the rows of p, followed by its variables' bounds as rows.
func AllRows(p lp.Problem) []lp.Row {
	rows := append([]lp.Row(nil), p.Rows...)
	for j := range p.Cost {
		rows = append(rows, lp.Row{Index: []int{j}, Coef: Rats(1), Min: at(p.Min, j), Max: at(p.Max, j)})
	}
	return rows
}

// Holds reports whether x satisfies r, or for a ray, whether it never leaves r.
func Holds(r lp.Row, x []*big.Rat, ray bool) bool {
	v := Activity(r, x)
	if ray {
		return (r.Min == nil || v.Sign() >= 0) && (r.Max == nil || v.Sign() <= 0)
	}
	return (r.Min == nil || v.Cmp(r.Min) >= 0) && (r.Max == nil || v.Cmp(r.Max) <= 0)
}

func within(p lp.Problem, x []*big.Rat, ray bool) error {
	if len(x) != len(p.Cost) {
		return fmt.Errorf("%d values for %d variables", len(x), len(p.Cost))
	}
	for i, r := range AllRows(p) {
		if !Holds(r, x, ray) {
			return fmt.Errorf("%v violates constraint %d", x, i)
		}
	}
	return nil
}

func crossed(p lp.Problem) bool {
	for _, r := range AllRows(p) {
		if r.Min != nil && r.Max != nil && r.Min.Cmp(r.Max) > 0 {
			return true
		}
	}
	return false
}

// dualBound returns the least cost that the prices allow, or nil for no bound.
func dualBound(p lp.Problem, cost, prices []*big.Rat) *big.Rat {
	if len(prices) != len(p.Rows) {
		return nil
	}
	reduced := make([]*big.Rat, len(p.Cost))
	for j := range reduced {
		reduced[j] = new(big.Rat)
		if at(cost, j) != nil {
			reduced[j].Set(cost[j])
		}
	}
	for i, r := range p.Rows {
		for k, j := range r.Index {
			reduced[j].Sub(reduced[j], new(big.Rat).Mul(prices[i], r.Coef[k]))
		}
	}
	all, bound := append(prices[:len(prices):len(prices)], reduced...), new(big.Rat)
	for i, r := range AllRows(p) {
		side := [...]*big.Rat{r.Max, new(big.Rat), r.Min}[all[i].Sign()+1]
		if side == nil {
			return nil
		}
		bound.Add(bound, new(big.Rat).Mul(all[i], side))
	}
	return bound
}

func at(v []*big.Rat, j int) *big.Rat {
	if len(v) == 0 {
		return nil
	}
	return v[j]
}
