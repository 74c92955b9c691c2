// Package dual turns multipliers for the rows of a compressed program into exact bounds and Farkas
// certificates, and looks for such certificates among rough prices.
package dual

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// The denominators to which multipliers are rounded.
const (
	// FineScale loses next to nothing, and keeps most products within a word.
	FineScale = 1 << 32
	// VertexScale is for multipliers that stand for simple fractions. All numbers up to 16
	// divide it, so most become exactly those, and the bound is right to any length.
	VertexScale = 720720
)

// Bound returns a lower bound on the cost of p, which may be infinite, from any
// multipliers for its rows (Neumaier and Shcherbina, 2004).
func Bound(m *halt.Meter, p *fold.Program, multipliers []float64, scale int64) num.Int {
	value := Value(m, p, Integers(m, multipliers, float64(scale)), num.Of(scale))
	if value.IsInf() {
		return value
	}
	return value.CeilDiv(num.Of(scale))
}

// Value returns the least value of scale times the cost, plus y times what the rows
// miss, over all real points within the bounds of p. The linking rows come first, and then
// those of each brick. With a scale of 0, a positive value proves that there is no real solution.
func Value(m *halt.Meter, p *fold.Program, y []num.Int, scale num.Int) num.Int {
	links, shared := len(p.Total), make([]num.Int, p.Dim())
	for j, col := range p.Linking().Cols {
		m.Spend(1 + len(col))
		shared[j] = sparse.Dot(col, y)
	}
	sums := make([]num.Int, len(p.Bricks)/p.Grain()+1)
	par.Each(m, len(p.Bricks), p.Grain(), func(m *halt.Meter, lo, hi int) {
		var sum num.Int
		for k := lo; k < hi; k++ {
			b, own := &p.Bricks[k], y[p.FirstRow(k):p.FirstRow(k+1)]
			sum = sum.Add(num.Dot(own, b.RHS))
			for j, col := range p.Matrix(k).Cols {
				m.Spend(2)
				if b.Min[j].IsZero() && b.Max[j].IsZero() {
					continue
				}
				m.Spend(4 + len(col))
				reduced := shared[b.First()+j].Add(sparse.Dot(col, own)).Neg()
				if b.Cost != nil {
					reduced = reduced.Add(scale.Mul(b.Cost[j]))
				}
				cheapest := b.Min[j]
				if reduced.Sign() < 0 {
					cheapest = b.Max[j]
				}
				sum = sum.Add(m.Made(reduced.Mul(cheapest)))
			}
		}
		sums[lo/p.Grain()] = sum
	})
	return num.Sum(sums).Add(num.Dot(y[:links], p.Total))
}

// Integers returns the integers nearest to scale times v, and 0 where there is none.
func Integers(m *halt.Meter, v []float64, scale float64) []num.Int {
	out := make([]num.Int, len(v))
	m.Spend(len(v))
	for i, a := range v {
		num.Put(&out[i], num.Nearest(scale*a, 0))
	}
	return out
}

// Farkas returns the verdict that y, a multiplier for each row of the program,
// proves, or nil if it proves nothing.
func Farkas(m *halt.Meter, p *fold.Program, y []num.Int) *fold.Infeasible {
	y = slices.Clone(y)
	num.Primitive(y)
	excess := Value(m, p, y, num.Int{})
	if excess.Sign() <= 0 {
		return nil
	}
	links := len(p.Total)
	duals := func(_ *halt.Meter, k int) []num.Int {
		duals := make([]num.Int, len(p.Bricks[k].RHS))
		num.SubFrom(duals, y[p.FirstRow(k):p.FirstRow(k+1)])
		return duals
	}
	return &fold.Infeasible{Cause: fold.NoRealPoint, Prices: y[:links:links], Excess: excess, Duals: duals}
}
