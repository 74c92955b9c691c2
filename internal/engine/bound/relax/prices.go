package relax

import (
	"slices"

	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

// The linking rows are equations, so prices on them can be taken out of the costs of a Flat
// without changing its optimum. With nearly optimal ones out, the simplex method starts next
// to its goal, and ends at prices close to them where it has a choice.

// Reprice takes prices of Total out of the costs. The Scale becomes their denominator.
func (f *Flat) Reprice(prices frac.Vector) {
	f.Scale, f.Offset = prices.Den, f.Offset.Mul(prices.Den)
	for v, cost := range f.Cost {
		f.Cost[v] = f.meter.Made(cost.Mul(prices.Den))
	}
	f.shift(f.byRow(prices.Num))
}

// RepriceWhole is Reprice that keeps the Scale at 1, and the common divisor of the costs as
// large as it finds it can be. Branch and bound rounds its bounds up to that. There may be no prices.
func (f *Flat) RepriceWhole(prices frac.Vector) {
	if f.kernel != nil && len(f.p.Bricks) > 0 && f.p.Bricks[0].Cost != nil {
		f.shift(f.byRow(f.p.Bricks[0].Cost)) // only the differences between the bricks count
	}
	var unit num.Int
	for _, cost := range f.Cost {
		unit = frac.GCD(f.meter, unit, cost)
	}
	if prices.Num == nil || unit.IsZero() {
		return
	}
	further, step := f.byRow(prices.Num), unit.Mul(prices.Den)
	for i, v := range further {
		v = v.Sub(f.meter.Made(f.shifts[i].Mul(prices.Den)))
		further[i] = f.meter.Made(v.Add(step.Rsh(1)).FloorDiv(step).Mul(unit))
	}
	f.shift(further)
}

// Soften lets each linking row be missed, at the given cost for a unit. That keeps the prices of
// an optimum within this distance of those that were taken out (Marsten, Hogan and Blankenship,
// "The boxstep method for large-scale optimization", 1975).
func (f *Flat) Soften(cost num.Int) {
	n, slacks := len(f.Cost), 2*len(f.linking)
	f.Cost = append(f.Cost, num.Repeat(cost, slacks)...)
	f.Min = slices.Insert(f.Min, n, make([]num.Int, slacks)...)
	f.Max = slices.Insert(f.Max, n, num.Repeat(num.Inf, slacks)...)
	for i := range f.linking {
		f.Rows[i].Append(n+2*i, num.One)
		f.Rows[i].Append(n+2*i+1, num.Of(-1))
	}
}

// Misses reports whether the values of the variables miss a linking row that has been softened.
func (f *Flat) Misses(values []num.Int) bool { return !num.AllZero(values[len(f.circuits):]) }

// byRow returns prices of the linking rows of f that give each circuit the same worth as the
// given prices of Total.
func (f *Flat) byRow(prices []num.Int) []num.Int {
	if f.kernel == nil {
		return slices.Clone(prices)
	}
	f.kernel.Price(prices)
	out := make([]num.Int, len(f.linking))
	for row, j := range f.linking {
		out[row] = f.kernel.Reduced(j)
	}
	return out
}

func (f *Flat) shift(prices []num.Int) {
	for i, price := range prices {
		for _, e := range f.Rows[i] {
			f.Cost[e.At] = f.meter.Made(f.Cost[e.At].Sub(price.Mul(e.Value)))
		}
	}
	f.Offset = f.Offset.Add(num.Dot(prices, f.Min[len(f.Cost):]))
	num.AddTo(f.shifts, prices)
}

// Prices returns the prices of Total that go with a result for f: those of an optimum, or a
// Farkas certificate.
func (f *Flat) Prices(r *simplex.Result) frac.Vector {
	prices := frac.Vector{Num: make([]num.Int, len(f.p.Total)), Den: r.Prices.Den.Mul(f.Scale)}
	for row, i := range f.linking {
		prices.Num[i] = r.Prices.Num[row]
		if r.Status == simplex.Optimal {
			prices.Num[i] = prices.Num[i].Add(f.meter.Made(f.shifts[row].Mul(r.Prices.Den)))
		}
	}
	return prices
}

// Value returns the least integer that is no less than the cost at the real steps x.
func (f *Flat) Value(x frac.Vector) num.Int {
	return num.Dot(f.Cost, x.Num).Add(f.Offset.Mul(x.Den)).CeilDiv(x.Den.Mul(f.Scale))
}
