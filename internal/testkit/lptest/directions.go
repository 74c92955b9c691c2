package lptest

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/unimod/unimod/lp"
)

// Directions is the paper's oracle for a list of rows, at its least helpful. It adds up
// all rows that x violates, with weights that change at each call. Then it tilts the sum
// with rows that x satisfies, nearly as far as the direction stays valid. So it gives a
// facet's normal only if there is no other row. It overwrites each question.
type Directions struct {
	Dim   int
	Rows  []lp.Row // in integers
	Calls int
}

// Oracle returns d as an lp.Oracle, with the least complexity that its rows allow.
func (d *Directions) Oracle() lp.Oracle {
	complexity := new(big.Int)
	for _, side := range d.sides() {
		for _, a := range side {
			if a.CmpAbs(complexity) > 0 {
				complexity.Abs(a)
			}
		}
	}
	return lp.FromDirections(d.Dim, complexity, d.Func())
}

// sides returns each finite side of a row as the a with a.(x, 1) <= 0.
func (d *Directions) sides() (sides [][]*big.Int) {
	for _, r := range d.Rows {
		for k, bound := range []*big.Rat{r.Min, r.Max} {
			if bound == nil {
				continue
			}
			side := lp.Ints(make([]int64, d.Dim+1)...)
			for i, j := range r.Index {
				side[j].Add(side[j], r.Coef[i].Num())
			}
			side[d.Dim].Neg(bound.Num())
			for _, a := range side {
				a.Mul(a, big.NewInt(int64(2*k-1)))
			}
			sides = append(sides, side)
		}
	}
	return sides
}

// Func returns d as an argument for lp.FromDirections.
func (d *Directions) Func() func(context.Context, []*big.Rat) ([]*big.Rat, error) {
	sides, rng := d.sides(), rand.New(rand.NewPCG(1, 2))
	return func(_ context.Context, x []*big.Rat) ([]*big.Rat, error) {
		d.Calls++
		point := homogeneous(x)
		Spoil(x)
		var sums [2][]*big.Int // of the satisfied and of the violated sides, with their value last
		for k := range sums {
			sums[k] = lp.Ints(make([]int64, d.Dim+1)...)
		}
		for _, side := range sides {
			value, term := new(big.Int), new(big.Int)
			for j, a := range side {
				value.Add(value, term.Mul(a, point[j]))
			}
			sum, weight := sums[max(value.Sign(), 0)], big.NewInt(1+rng.Int64N(1000))
			for j, a := range append(side[:d.Dim:d.Dim], value) {
				sum[j].Add(sum[j], term.Mul(a, weight))
			}
		}
		excess, room := sums[1][d.Dim], new(big.Int).Sub(big.NewInt(1), sums[0][d.Dim])
		if excess.Sign() == 0 {
			return nil, nil
		}
		h := make([]*big.Rat, d.Dim)
		for j := range h {
			a := new(big.Int).Mul(room, sums[1][j])
			h[j] = new(big.Rat).SetInt(a.Add(a, new(big.Int).Mul(excess, sums[0][j])))
		}
		return h, nil
	}
}

// homogeneous returns a positive multiple of (x, 1) in integers.
func homogeneous(x []*big.Rat) (point []*big.Int) {
	w := big.NewInt(1)
	for _, r := range x {
		w.Mul(w, new(big.Int).Quo(r.Denom(), new(big.Int).GCD(nil, nil, w, r.Denom())))
	}
	for _, r := range x {
		a := new(big.Int).Quo(w, r.Denom())
		point = append(point, a.Mul(a, r.Num()))
	}
	return append(point, w)
}

// Hidden returns a polyhedron of random integer rows with entries up to most: so many
// equations that pass near 0, and three inequalities a variable that hold there.
func Hidden(rng *rand.Rand, dim, equations int, most int64) lp.Problem {
	draw := func() *big.Rat { return big.NewRat(rng.Int64N(2*most+1)-most, 1) }
	p := lp.Problem{Cost: make([]*big.Rat, dim)}
	for j := range p.Cost {
		p.Cost[j] = draw()
	}
	for i := range equations + 3*dim {
		r := lp.Row{Max: big.NewRat(most-rng.Int64N(most/2+1), 1)}
		for j := range dim {
			r.Index, r.Coef = append(r.Index, j), append(r.Coef, draw())
		}
		if i < equations {
			r.Max = big.NewRat(1+rng.Int64N(most/100+1), 1)
			r.Min = r.Max
		}
		p.Rows = append(p.Rows, r)
	}
	return p
}
