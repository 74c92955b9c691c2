// Package echelon finds the integer solutions of A x = b: one for each b that
// has any, and a basis of the kernel in Hermite form.
//
// It starts from the unit vectors, a basis of the kernel of no rows, and adds
// one row at a time. Euclid's algorithm, run from the last vector to the
// first, gathers the row's values on the basis into one vector, which leaves.
// The others are then in the kernel of that row too. Each has been mixed with
// later vectors only, so the basis stays triangular, and reducing it after each
// row keeps its numbers polynomial in length.
package echelon

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Form describes the integer solutions of the equations with one matrix.
type Form struct {
	// Kernel is a lattice basis of the kernel, in order of Lead.
	Kernel []Vector

	// generators[i] is in the kernel of the rows before i, and changes row i by the
	// least amount that such a vector can. It is zero if none changes row i.
	generators []generator
}

// A Vector is zero before Lead. Its entry there, the pivot, is positive, and
// the other vectors of the basis are less than it in absolute value there.
type Vector struct {
	Entries []num.Int
	Lead    int
}

// A generator is a lattice vector with its value in one row.
type generator struct {
	entries []num.Int
	value   num.Int // the product with the row at hand
}

// New returns the Form of a matrix with n columns and no rows yet.
func New(m *halt.Meter, n int) *Form {
	m.Reserve("the kernel of the matrix", n, 16*n)
	f := &Form{Kernel: make([]Vector, n)}
	for j := range f.Kernel {
		m.Spend(n)
		f.Kernel[j] = Vector{make([]num.Int, n), j}
		f.Kernel[j].Entries[j] = num.One
	}
	return f
}

// AddRow adds a row to the matrix.
func (f *Form) AddRow(m *halt.Meter, row sparse.Vector[int]) {
	var carry generator
	for k := len(f.Kernel) - 1; k >= 0; k-- {
		m.Spend(1 + len(row))
		v := generator{f.Kernel[k].Entries, sparse.Dot(row, f.Kernel[k].Entries)}
		switch {
		case v.value.IsZero():
		case carry.value.IsZero():
			carry = v
			f.Kernel = slices.Delete(f.Kernel, k, k+1)
		default:
			gather(m, &carry, &v)
			if v.entries[f.Kernel[k].Lead].Sign() < 0 {
				for j, e := range v.entries {
					v.entries[j] = e.Neg()
				}
			}
			f.Kernel[k].Entries = v.entries
		}
	}
	f.generators = append(f.generators, carry)
	if !carry.value.IsZero() {
		f.reduce(m)
	}
}

// gather leaves the greatest common divisor of two values in carry, and 0 in v.
func gather(m *halt.Meter, carry, v *generator) {
	for {
		m.Spend(len(v.entries) * (1 + v.value.BitLen()/64))
		q := v.value.Quo(carry.value).Neg()
		num.AddMul(v.entries, q, carry.entries)
		v.value = v.value.Add(q.Mul(carry.value))
		if v.value.IsZero() {
			return
		}
		*carry, *v = *v, *carry
	}
}

// reduce makes the entries above each pivot smaller than it. Those above a pivot
// of 1 are 0 already, as its vector has never been added to another.
func (f *Form) reduce(m *halt.Meter) {
	for k, v := range f.Kernel {
		pivot := v.Entries[v.Lead]
		if pivot.Eq(num.One) {
			continue
		}
		for _, above := range f.Kernel[:k] {
			m.Spend(len(v.Entries) * (1 + pivot.BitLen()/64))
			num.AddMul(above.Entries, above.Entries[v.Lead].Quo(pivot).Neg(), v.Entries)
		}
	}
}

// Solve changes x into an integer solution of A x = b, and reports whether there
// is one. The rows of a are those that were added.
func (f *Form) Solve(a *sparse.Matrix, x, b []num.Int) bool {
	for i, g := range f.generators {
		residual := b[i].Sub(sparse.Dot(a.Rows[i], x))
		if residual.IsZero() {
			continue
		}
		if g.value.IsZero() {
			return false
		}
		times := residual.Quo(g.value)
		if !times.Mul(g.value).Eq(residual) {
			return false
		}
		num.AddMul(x, times, g.entries)
	}
	return true
}
