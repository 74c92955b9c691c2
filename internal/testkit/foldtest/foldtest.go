// Package foldtest draws small n-fold programs and answers them by plain means,
// for the tests of the engines and of the public packages. It shares no code with them.
package foldtest

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/unimod/unimod/lp"
)

// A Program is a huge n-fold program in machine words, with finite bounds.
type Program struct {
	A     [][]int
	Total []int
	Types []Type
	Link  [][]int // nil, or at least one linking row
}

// Dim returns the number of entries of a brick.
func (p *Program) Dim() int {
	if p.Link != nil {
		return len(p.Link[0])
	}
	return len(p.Total)
}

// linked returns what a brick adds to Total.
func (p *Program) linked(x []int) (image []int) {
	if p.Link == nil {
		return x
	}
	for _, row := range p.Link {
		image = append(image, Dot(row, x))
	}
	return image
}

// A Type is Count bricks.
type Type struct {
	Count               int
	RHS, Min, Max, Cost []int
}

// Dot returns a · x. A nil a is 0.
func Dot(a, x []int) (sum int) {
	for j, v := range a {
		sum += v * x[j]
	}
	return sum
}

// Points returns every brick of a type.
func (p *Program) Points(t Type) (points [][]int) {
	x := make([]int, p.Dim())
	var choose func(j int)
	choose = func(j int) {
		for i, row := range p.A {
			lo, hi := Dot(row[:j], x), Dot(row[:j], x)
			for c := j; c < len(x); c++ {
				lo, hi = lo+min(row[c]*t.Min[c], row[c]*t.Max[c]), hi+max(row[c]*t.Min[c], row[c]*t.Max[c])
			}
			if t.RHS[i] < lo || hi < t.RHS[i] {
				return
			}
		}
		if j == len(x) {
			points = append(points, append([]int{}, x...))
			return
		}
		for x[j] = t.Min[j]; x[j] <= t.Max[j]; x[j]++ {
			choose(j + 1)
		}
	}
	choose(0)
	return points
}

// Cheapest returns the least cost of a solution, if there is one, by dynamic
// programming over all partial sums. These must lie between -127 and 127.
func (p *Program) Cheapest() (cost int, ok bool) {
	left := make([]byte, len(p.Total))
	for j, v := range p.Total {
		left[j] = byte(v)
	}
	best := map[string]int{string(left): 0}
	for _, t := range p.Types {
		points := p.Points(t)
		for range t.Count {
			next := map[string]int{}
			for before, cost := range best {
				for _, x := range points {
					for j, v := range p.linked(x) {
						left[j] = before[j] - byte(v)
					}
					if old, seen := next[string(left)]; !seen || cost+Dot(t.Cost, x) < old {
						next[string(left)] = cost + Dot(t.Cost, x)
					}
				}
			}
			best = next
		}
	}
	cost, ok = best[string(make([]byte, len(left)))]
	return cost, ok
}

// Relaxed returns the least cost of a real solution, or nil if there is none.
func (p *Program) Relaxed() (*big.Rat, error) {
	rat := func(v int) *big.Rat { return big.NewRat(int64(v), 1) }
	var q lp.Problem
	for _, v := range p.Total {
		q.Rows = append(q.Rows, lp.Row{Min: rat(v), Max: rat(v)})
	}
	for _, t := range p.Types {
		first := len(q.Cost)
		for j := range p.Dim() {
			q.Cost, q.Min, q.Max = append(q.Cost, nil), append(q.Min, rat(t.Count*t.Min[j])), append(q.Max, rat(t.Count*t.Max[j]))
			if t.Cost != nil {
				q.Cost[first+j] = rat(t.Cost[j])
			}
			unit := make([]int, p.Dim())
			unit[j] = 1
			for i, v := range p.linked(unit) {
				q.Rows[i].Index, q.Rows[i].Coef = append(q.Rows[i].Index, first+j), append(q.Rows[i].Coef, rat(v))
			}
		}
		for i, a := range p.A {
			row := lp.Row{Min: rat(t.Count * t.RHS[i]), Max: rat(t.Count * t.RHS[i])}
			for j, v := range a {
				row.Index, row.Coef = append(row.Index, first+j), append(row.Coef, rat(v))
			}
			q.Rows = append(q.Rows, row)
		}
	}
	s, err := lp.Solve(context.Background(), q)
	if errors.Is(err, lp.ErrInfeasible) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return s.Value, nil
}

// Judge returns nil if a solver's cost or error is the right answer to p. An
// infeasible p needs a Reason, and Prices that prove it wherever they are promised.
func (p *Program) Judge(cost *big.Int, got error) error {
	want, feasible := p.Cheapest()
	var no *lp.InfeasibleError
	switch {
	case feasible && (got != nil || cost.Cmp(big.NewInt(int64(want))) != 0):
		return fmt.Errorf("got cost %v and error %v, want cost %d", cost, got, want)
	case feasible:
		return nil
	case !errors.As(got, &no) || no.Reason == "":
		return fmt.Errorf("got cost %v and error %v, want a reason why there is no solution", cost, got)
	case no.Prices != nil:
		return p.CheckPrices(no.Prices)
	}
	for _, t := range p.Types {
		if t.Count > 0 && len(p.Points(t)) == 0 {
			return nil
		}
	}
	if value, err := p.Relaxed(); err != nil || value == nil {
		return errors.Join(err, fmt.Errorf("no Prices with %q, but there is no real solution", no.Reason))
	}
	return nil
}

// CheckPrices returns nil if the prices are small integers at which Total is worth
// more than all bricks can reach.
func (p *Program) CheckPrices(prices []*big.Rat) error {
	if len(prices) != len(p.Total) {
		return fmt.Errorf("%d prices for %d coordinates", len(prices), len(p.Total))
	}
	y, bits := make([]int, len(prices)), 8
	if p.Link != nil {
		bits = 20
	}
	for j, v := range prices {
		y[j] = int(v.Num().Int64())
		if !v.IsInt() || v.Num().BitLen() > bits {
			return fmt.Errorf("the prices %v are not small integers", prices)
		}
	}
	excess := Dot(y, p.Total)
	for _, t := range p.Types {
		points := p.Points(t)
		if len(points) == 0 {
			if t.Count > 0 {
				return nil
			}
			continue
		}
		most := Dot(y, p.linked(points[0]))
		for _, x := range points {
			most = max(most, Dot(y, p.linked(x)))
		}
		excess -= t.Count * most
	}
	if excess <= 0 {
		return fmt.Errorf("the prices %v prove nothing", y)
	}
	return nil
}

// Bigs returns v as big integers, and nil for nil.
func Bigs(v []int) (out []*big.Int) {
	for _, x := range v {
		out = append(out, big.NewInt(int64(x)))
	}
	return out
}
