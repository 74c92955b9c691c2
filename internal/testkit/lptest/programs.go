package lptest

import (
	"math/big"
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/lp"
)

// Rats returns its arguments as rationals.
func Rats(v ...int64) []*big.Rat {
	out := make([]*big.Rat, len(v))
	for i, x := range v {
		out[i] = big.NewRat(x, 1)
	}
	return out
}

// Power returns 10 to the given power, which may be negative.
func Power(e int) *big.Rat {
	r := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(e, -e))), nil))
	if e < 0 {
		r.Inv(r)
	}
	return r
}

// Small draws from the small integers and halves that make for ties.
var Small = rapid.Custom(func(t *rapid.T) *big.Rat {
	return big.NewRat(rapid.Int64Range(-3, 3).Draw(t, "numerator"), rapid.SampledFrom([]int64{1, 1, 1, 2}).Draw(t, "denominator"))
})

// Awkward draws small numbers, and those at which floats, words and the
// solver's first prime give out.
var Awkward = rapid.Custom(func(t *rapid.T) *big.Rat {
	r := Small.Draw(t, "small")
	factor := rapid.SampledFrom([]*big.Rat{
		Power(0), Power(0), Power(0), Power(9), Power(-9), Power(30), Power(-30), Power(400), Power(-400),
		big.NewRat(1<<31, 1), big.NewRat(1<<53, 1), big.NewRat(1<<62-57, 1), big.NewRat(-1<<63, 1), big.NewRat(1, 1<<53),
	}).Draw(t, "factor")
	r.Mul(r, factor)
	if rapid.Bool().Draw(t, "nudged") {
		r.Add(r, Small.Draw(t, "nudge"))
	}
	return r
})

// Program draws a program with up to size variables and rows. Some rows are
// empty, repeat an index, or repeat or add up earlier rows. Most programs are
// built around a feasible point, at which many bounds are tight.
func Program(t *rapid.T, size int, number *rapid.Generator[*big.Rat]) lp.Problem {
	n := rapid.IntRange(0, size).Draw(t, "variables")
	point := rapid.SliceOfN(number, n, n).Draw(t, "point")
	planted := rapid.IntRange(0, 3).Draw(t, "planted") > 0
	around := func(v *big.Rat) (lo, hi *big.Rat) {
		var sides [2]*big.Rat
		for k := range sides {
			switch rapid.IntRange(0, 3).Draw(t, "side") {
			case 0:
				sides[k] = v
			case 1, 2:
				gap := new(big.Rat).Abs(number.Draw(t, "gap"))
				sides[k] = gap.Add(v, gap.Mul(gap, big.NewRat(int64(2*k-1), 1)))
			}
		}
		return sides[0], sides[1]
	}

	p := lp.Problem{Cost: rapid.SliceOfN(number, n, n).Draw(t, "cost"), Min: make([]*big.Rat, n), Max: make([]*big.Rat, n)}
	for j, v := range point {
		p.Min[j], p.Max[j] = around(v)
	}
	for i := range rapid.IntRange(0, size).Draw(t, "rows") {
		var r lp.Row
		if i > 0 && rapid.IntRange(0, 3).Draw(t, "dependent") == 3 {
			for _, earlier := range rapid.SliceOfN(rapid.IntRange(0, i-1), 1, 2).Draw(t, "parts") {
				r.Index, r.Coef = append(r.Index, p.Rows[earlier].Index...), append(r.Coef, p.Rows[earlier].Coef...)
			}
		} else if n > 0 {
			r.Index = rapid.SliceOfN(rapid.IntRange(0, n-1), 0, n+1).Draw(t, "index")
			r.Coef = rapid.SliceOfN(number, len(r.Index), len(r.Index)).Draw(t, "coef")
		}
		v := Activity(r, point)
		if !planted {
			v.Add(v, number.Draw(t, "shift"))
		}
		r.Min, r.Max = around(v)
		p.Rows = append(p.Rows, r)
	}
	return p
}

// Decimal returns a number of three digits between 0.1 and 100, of either sign.
func Decimal(rng *rand.Rand) *big.Rat {
	r := big.NewRat((100+rng.Int64N(900))*(2*rng.Int64N(2)-1), 1000)
	return r.Mul(r, Power(rng.IntN(3)))
}

// Staircase returns a degenerate program that has an optimum, shaped like a plan
// over many periods. It has half as many variables again as rows, and each has
// a few entries in rows that are at most width apart.
func Staircase(rng *rand.Rand, rows, width int, entry func(*rand.Rand) *big.Rat) lp.Problem {
	n := rows * 3 / 2
	p := lp.Problem{Rows: make([]lp.Row, rows), Cost: make([]*big.Rat, n), Min: make([]*big.Rat, n), Max: make([]*big.Rat, n)}
	x, y := make([]*big.Rat, n), make([]*big.Rat, rows)
	for i := range y {
		y[i] = big.NewRat(rng.Int64N(2)*rng.Int64N(10), 1)
	}
	for j := range n {
		x[j], p.Min[j], p.Cost[j] = big.NewRat(rng.Int64N(2)*rng.Int64N(100), 1), new(big.Rat), big.NewRat(rng.Int64N(50), 1)
		if rng.IntN(4) == 0 {
			p.Max[j] = big.NewRat(100, 1)
		}
		for range 2 + rng.IntN(4) {
			i, a := (j*rows/n+rng.IntN(width))%rows, big.NewRat(2*rng.Int64N(2)-1, 1)
			if rng.IntN(3) > 0 {
				a = entry(rng)
			}
			p.Rows[i].Index, p.Rows[i].Coef = append(p.Rows[i].Index, j), append(p.Rows[i].Coef, a)
			p.Cost[j].Add(p.Cost[j], new(big.Rat).Mul(a, y[i]))
		}
	}
	for i := range p.Rows {
		r := &p.Rows[i]
		r.Min = Activity(*r, x)
		switch rng.IntN(3) {
		case 0:
			r.Max = r.Min
		case 1:
			r.Min.Sub(r.Min, big.NewRat(rng.Int64N(100), 1))
		}
	}
	return p
}

// Wild returns entries like Decimal, of which one in every so many is multiplied
// or divided by 10^400.
func Wild(every int) func(*rand.Rand) *big.Rat {
	factors := []*big.Rat{Power(400), Power(-400)}
	return func(rng *rand.Rand) *big.Rat {
		r := Decimal(rng)
		if rng.IntN(every) == 0 {
			r.Mul(r, factors[rng.IntN(2)])
		}
		return r
	}
}

// Rescale returns p with each variable and each row in a unit of 10^-400, 1 or
// 10^400. Its optimal value is that of p.
func Rescale(rng *rand.Rand, p lp.Problem) lp.Problem {
	units := []*big.Rat{Power(-400), Power(0), Power(400)}
	times := func(a *big.Rat, unit int) *big.Rat {
		if a == nil {
			return nil
		}
		return new(big.Rat).Mul(a, units[unit])
	}
	var q lp.Problem
	unit := make([]int, len(p.Cost))
	for j := range unit {
		unit[j] = rng.IntN(3)
		q.Cost = append(q.Cost, times(p.Cost[j], unit[j]))
		q.Min, q.Max = append(q.Min, times(at(p.Min, j), 2-unit[j])), append(q.Max, times(at(p.Max, j), 2-unit[j]))
	}
	for _, r := range p.Rows {
		u := rng.IntN(3)
		scaled := lp.Row{Index: r.Index, Min: times(r.Min, u), Max: times(r.Max, u)}
		for k, j := range r.Index {
			scaled.Coef = append(scaled.Coef, times(times(r.Coef[k], u), unit[j]))
		}
		q.Rows = append(q.Rows, scaled)
	}
	return q
}

// Assignment returns the program that matches n workers to n jobs at the least
// random cost. Its rows are dependent and its vertices highly degenerate.
func Assignment(rng *rand.Rand, n int) lp.Problem {
	zero, one := new(big.Rat), big.NewRat(1, 1)
	p := lp.Problem{Rows: make([]lp.Row, 2*n)}
	for j := range n * n {
		p.Cost, p.Min = append(p.Cost, big.NewRat(rng.Int64N(100)-50, 1)), append(p.Min, zero)
		for _, r := range []*lp.Row{&p.Rows[j/n], &p.Rows[n+j%n]} {
			r.Index, r.Coef, r.Min, r.Max = append(r.Index, j), append(r.Coef, one), one, one
		}
	}
	return p
}

// Dense returns a packing program with n rows and variables and no zeros.
func Dense(rng *rand.Rand, n int, entry func(*rand.Rand) *big.Rat) lp.Problem {
	positive := func() *big.Rat { return new(big.Rat).Abs(entry(rng)) }
	p := lp.Problem{Rows: make([]lp.Row, n)}
	for i := range p.Rows {
		p.Cost, p.Min = append(p.Cost, new(big.Rat).Neg(positive())), append(p.Min, new(big.Rat))
		r := &p.Rows[i]
		r.Max = new(big.Rat)
		for j := range n {
			r.Index, r.Coef = append(r.Index, j), append(r.Coef, positive())
			r.Max.Add(r.Max, r.Coef[j])
		}
	}
	return p
}
