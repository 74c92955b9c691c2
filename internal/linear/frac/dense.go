package frac

// These work on the numerators of dense vectors, and heed the meter between products.

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// Dot returns the sum of a[j]*x[j] over the entries of a.
func Dot(m *halt.Meter, a, x []num.Int) num.Int {
	var sum num.Accumulator
	for j, c := range a {
		m.Long(sum.AddMul(c, x[j]))
	}
	return sum.Take()
}

// Scaled returns a*x.
func Scaled(m *halt.Meter, a num.Int, x []num.Int) []num.Int { return Combine(m, a, x, num.Int{}, x) }

// Combine returns a*x + b*y.
func Combine(m *halt.Meter, a num.Int, x []num.Int, b num.Int, y []num.Int) []num.Int {
	m.Spend(len(x))
	z := slices.Clone(x)
	for j := range z {
		if a != num.One || !y[j].IsZero() {
			z[j] = m.Made(a.Mul(x[j])).Add(m.Made(b.Mul(y[j])))
		}
	}
	return z
}
