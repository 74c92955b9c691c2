// Package lu solves sparse square linear systems by Gaussian elimination, over
// any field: floating-point numbers of any precision, or residues of a prime.
package lu

import (
	"math"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

// A Field is the arithmetic of T. The zero value of T must be the field's zero.
type Field[T comparable] interface {
	// Exp returns the binary exponent of a, by which pivots are compared, or
	// Negligible if a is to count as zero.
	Exp(a T) int
	Inv(a T) T
	Mul(a, b T) T
	// Scatter subtracts f*v from x.
	Scatter(x []T, f T, v sparse.Vector[T])
}

// Negligible is the exponent of zero and of rounding noise.
const Negligible = math.MinInt32

// Factors is a matrix B as the product of two permuted triangles. It may be
// used for one matrix after another, and then keeps its memory.
//
// Solving is done in place, so the unknown of each column takes the position
// of that column's pivot row.
type Factors[T comparable] struct {
	// Place[c] is the pivot row of column c, or -1 if c depends on the other
	// columns. Only a matrix without such a column can be solved.
	Place []int

	field          Field[T]
	meter          *halt.Meter
	lower, upper   product[T] // L by columns and U by rows, in the order of the pivots
	lowerT, upperT product[T] // L by rows and U by columns, in the opposite order
	active         active[T]
}

// New returns empty factors over a field.
func New[T comparable](m *halt.Meter, field Field[T]) *Factors[T] {
	return &Factors[T]{field: field, meter: m}
}

// Factor takes the square matrix with the given columns, which hold no zeros,
// as B. It reports whether B is regular.
func (f *Factors[T]) Factor(cols []sparse.Vector[T]) bool {
	f.lower.Reset()
	f.upper.Reset()
	f.Place = resize(f.Place, len(cols))
	for c := range f.Place {
		f.Place[c] = -1
	}
	f.peel(cols)
	f.eliminate(cols)
	if f.upper.Len() < len(cols) {
		return false
	}
	for k, e := range f.upper.entries {
		f.upper.entries[k].At = f.Place[e.At]
	}
	f.upperT.transpose(f.meter, &f.upper, f.upper.steps, true)
	f.lowerT.transpose(f.meter, &f.lower, f.upper.steps, false)
	return true
}

// Solve replaces b by the solution of B x = b.
func (f *Factors[T]) Solve(b []T) {
	f.lower.apply(f.meter, f.field, b)
	f.upperT.apply(f.meter, f.field, b)
}

// SolveTransposed replaces c by the solution of y B = c.
func (f *Factors[T]) SolveTransposed(c []T) {
	f.upper.apply(f.meter, f.field, c)
	f.lowerT.apply(f.meter, f.field, c)
}

// Size returns the number of entries in the factors.
func (f *Factors[T]) Size() int { return f.lower.Size() + f.upper.Size() }

// resize returns n zeros, in the memory of s if they fit.
func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	clear(s[:n])
	return s[:n]
}
