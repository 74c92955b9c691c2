package direction

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
)

// support returns a row that holds on P and that x violates, for a point x of the hull
// that the oracle has rejected.
//
// A long x would take many questions, so a short point that violates the same facets
// stands in for it. The row is a positive combination of such facets.
func (q *inquiry) support(h *hull, x []num.Int) []num.Int {
	row := q.shoot(h, simplify(q.meter, x, q.bits))
	if frac.Dot(q.meter, row, x).Sign() <= 0 {
		q.refute(h.lift(q.meter, x))
	}
	return row
}

// shoot returns a row that holds on P and is tight where the segment from the interior
// point to x leaves P. If that is within a facet, it is the facet's row.
//
// It bisects the segment, and now and then rounds the latest cut. That gives a row which
// holds on P, since its value at a generator is an integer less than 1. Once the
// cut comes from close enough, the rounded row is tight where it should be.
func (q *inquiry) shoot(h *hull, x []num.Int) []num.Int {
	m, size := q.meter, max(length(h.interior), length(x))
	in, out := shifted(m, h.interior, size-length(h.interior)), shifted(m, x, size-length(x))
	q.accepted = h.lift(m, in)
	cut := q.cut(h, out)
	enough := 4*precision(len(x), q.bits) + 2*size // halvings, if the oracle keeps its word
	for halvings := 0; cut != nil && halvings < enough; halvings += q.bits {
		for range q.bits {
			middle := frac.Combine(m, num.One, in, num.One, out)
			if closer := q.cut(h, middle); closer != nil {
				in, out, cut = shifted(m, in, 1), middle, closer
			} else {
				in, out = middle, shifted(m, out, 1)
			}
		}
		row := approximate(m, cut, q.bits)
		inner, outer := frac.Dot(m, row, h.interior), frac.Dot(m, row, x)
		if inner.Sign() >= 0 || frac.Dot(m, row, in).Sign() > 0 {
			break // it cuts into P
		}
		crossing := frac.Combine(m, outer, h.interior, inner.Neg(), x)
		touches := outer.Sign() > 0 && q.cut(h, crossing) == nil
		if touches {
			return row
		}
	}
	q.refute(h.lift(m, out))
	return nil
}

// precision returns a bound on the bits in the 1-norm of what approximate returns for n
// entries. It is also the precision at which approximate works.
func precision(n, bits int) int { return n * (bits + 2 + n/4) }

// approximate returns a short integer vector that differs from a positive multiple of
// the nonzero v by less than 2^-bits in each entry, and not at all in the largest. This is
// the simultaneous Diophantine approximation of Lenstra, Lenstra and Lovász (1982).
func approximate(m *halt.Meter, v []num.Int, bits int) []num.Int {
	shift, j := precision(len(v), bits), largest(v)
	ratios, basis := make([]num.Int, len(v)), make([][]num.Int, len(v))
	for i, a := range v {
		ratios[i] = m.Made(a.Lsh(shift)).Quo(v[j].Abs())
		basis[i] = unit(len(v), i, num.One.Lsh(shift))
	}
	// A vector of this lattice has a multiple in place j, and its errors in the others.
	basis[j] = slices.Clone(ratios)
	basis[j][j] = num.One
	lattice.Reduce(m, basis)
	errs := frac.Scaled(m, num.Of(basis[0][j].Sign()), basis[0])
	multiple := errs[j]
	errs[j] = num.Int{}
	return shifted(m, frac.Combine(m, multiple, ratios, num.Of(-1), errs), -shift)
}

// simplify returns a vector, of a length that does not depend on x, at which each integer
// row of 1-norm below 2^bits has the same sign as at x. This is the method of Frank and
// Tardos (1987): approximate x, and let the error, which has one more zero, break ties.
func simplify(m *halt.Meter, x []num.Int, bits int) []num.Int {
	if length(x) <= precision(len(x), bits) {
		return x
	}
	lead, j := approximate(m, x, bits), largest(x)
	rest := simplify(m, frac.Combine(m, lead[j].Abs(), x, x[j].Abs().Neg(), lead), bits)
	return frac.Combine(m, num.One.Lsh(bits+length(rest)), lead, num.One, rest)
}
