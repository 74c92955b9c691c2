// Package echelon finds the integer solutions of A x = b: one for each b that
// has any, and a basis of the kernel in Hermite form.
//
// It starts from the unit vectors, a basis of the kernel of no rows, and takes
// in one row at a time. Euclid's algorithm, run from the last vector to the
// first, gathers the row's values on the basis into one vector, which leaves.
// The others are then in the kernel of that row too. Each has been mixed with
// later vectors only, so the basis stays triangular, and reducing it after each
// row keeps its numbers polynomial in length.
package echelon

import (
	"context"
	"slices"

	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Form describes the integer solutions of the equations with one matrix.
type Form struct {
	// Kernel is a lattice basis of the kernel, in order of Lead.
	Kernel []Vector

	// levers[i] is in the kernel of the rows before i, and changes row i by the
	// least amount that such a vector can. It is zero if none changes row i.
	levers []lever
}

// A Vector is zero before Lead. Its entry there, the pivot, is positive, and
// the other vectors of the basis are less than it in absolute value there.
type Vector struct {
	Entries []num.Int
	Lead    int
}

type lever struct {
	entries []num.Int
	value   num.Int // the product with the row at hand
}

// New returns the Form of a matrix with n columns and no rows yet.
func New(ctx context.Context, n int) (*Form, error) {
	if err := limit.Memory("the kernel of the matrix", 16*float64(n)*float64(n)); err != nil {
		return nil, err
	}
	f := &Form{Kernel: make([]Vector, n)}
	for j := range f.Kernel {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f.Kernel[j] = Vector{make([]num.Int, n), j}
		f.Kernel[j].Entries[j] = num.One
	}
	return f, nil
}

// TakeIn adds a row to the matrix. After an error the Form is of no use.
func (f *Form) TakeIn(ctx context.Context, row sparse.Vector[int]) error {
	var carry lever
	for k := len(f.Kernel) - 1; k >= 0; k-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		v := lever{f.Kernel[k].Entries, sparse.Dot(row, f.Kernel[k].Entries)}
		switch {
		case v.value.IsZero():
		case carry.value.IsZero():
			carry = v
			f.Kernel = slices.Delete(f.Kernel, k, k+1)
		default:
			if err := gather(ctx, &carry, &v); err != nil {
				return err
			}
			if v.entries[f.Kernel[k].Lead].Sign() < 0 {
				for j, e := range v.entries {
					v.entries[j] = e.Neg()
				}
			}
			f.Kernel[k].Entries = v.entries
		}
	}
	if f.levers = append(f.levers, carry); carry.value.IsZero() {
		return ctx.Err()
	}
	return f.reduce(ctx)
}

// gather leaves the greatest common divisor of two values in carry, and 0 in v.
func gather(ctx context.Context, carry, v *lever) error {
	for ctx.Err() == nil {
		q := v.value.Quo(carry.value).Neg()
		num.AddMul(v.entries, q, carry.entries)
		if v.value = v.value.Add(q.Mul(carry.value)); v.value.IsZero() {
			return nil
		}
		*carry, *v = *v, *carry
	}
	return ctx.Err()
}

// reduce makes the entries above each pivot smaller than it. Those above a pivot
// of 1 are 0 already, as its vector has never been added to another.
func (f *Form) reduce(ctx context.Context) error {
	for k, v := range f.Kernel {
		pivot := v.Entries[v.Lead]
		if pivot.Eq(num.One) {
			continue
		}
		for _, above := range f.Kernel[:k] {
			if err := ctx.Err(); err != nil {
				return err
			}
			num.AddMul(above.Entries, above.Entries[v.Lead].Quo(pivot).Neg(), v.Entries)
		}
	}
	return nil
}

// Solve changes x into an integer solution of A x = b, and reports whether there
// is one. The rows of a are those that were taken in.
func (f *Form) Solve(a *sparse.Matrix, x, b []num.Int) bool {
	for i, l := range f.levers {
		short := b[i].Sub(sparse.Dot(a.Rows[i], x))
		if short.IsZero() {
			continue
		}
		if l.value.IsZero() {
			return false
		}
		times := short.Quo(l.value)
		if !times.Mul(l.value).Eq(short) {
			return false
		}
		num.AddMul(x, times, l.entries)
	}
	return true
}
