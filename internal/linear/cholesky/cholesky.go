// Package cholesky solves dense, symmetric, positive semidefinite systems in floating point.
package cholesky

import (
	"math"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// panel is the number of columns that a factorisation finishes at a time. More make
// fewer rounds on the cores, and fewer leave less to one core.
const panel = 48

// A Triangle is the lower half of a symmetric matrix, row after row, or its Cholesky
// factor. The diagonal of a factor holds reciprocals, and 0 for a row that depends on
// the earlier ones. The unknown of such a row is 0 in every solution.
type Triangle []float64

// Size returns the length of a Triangle with n rows.
func Size(n int) int { return n * (n + 1) / 2 }

// Row returns row i, up to the diagonal.
func (t Triangle) Row(i int) []float64 { return t[i*(i+1)/2:][:i+1] }

// AddSquare adds f times the product of v with its transpose.
func (t Triangle) AddSquare(v sparse.Vector[float64], f float64) {
	for k, e := range v {
		start := e.At * (e.At + 1) / 2
		for _, other := range v[:k+1] {
			t[start+other.At] += f * e.Value * other.Value
		}
	}
}

// Factor replaces t by its factor. Row i has only zeros before column first[i], and
// counts as dependent if its pivot is no more than floor[i].
func (t Triangle) Factor(m *halt.Meter, first []int, floor []float64) {
	for from, n := 0, len(first); from < n; from += panel {
		to := min(from+panel, n)
		for i := from; i < to; i++ {
			row := t.Row(i)
			if floor[i] == 0 {
				clear(row)
				continue
			}
			t.eliminate(first, i, from, i)
			known := row[first[i]:i]
			pivot := row[i] - Dot(known, known)
			row[i] = 0
			if pivot > floor[i] {
				row[i] = 1 / math.Sqrt(pivot)
			}
		}
		if to < n {
			t.eliminateBelow(m, first, from, to)
		}
	}
}

// eliminateBelow finishes the columns of a panel in all rows after it.
func (t Triangle) eliminateBelow(m *halt.Meter, first []int, from, to int) {
	par.Each(m, len(first)-to, panel, func(m *halt.Meter, lo, hi int) {
		i := to + lo
		for ; i+4 <= to+hi; i += 4 {
			m.Spend(panel * to)
			t.eliminateFour(first, i, from, to)
		}
		for ; i < to+hi; i++ {
			t.eliminate(first, i, from, to)
		}
	})
}

// eliminate finishes the given columns of row i.
func (t Triangle) eliminate(first []int, i, from, to int) {
	row := t.Row(i)
	for j := max(from, first[i]); j < to; j++ {
		above, start := t.Row(j), max(first[i], first[j])
		row[j] = (row[j] - Dot(row[start:j], above[start:j])) * above[j]
	}
}

// eliminateFour is eliminate for four rows, which then share their reads of the rows above.
func (t Triangle) eliminateFour(first []int, i, from, to int) {
	r0, r1, r2, r3 := t.Row(i), t.Row(i+1), t.Row(i+2), t.Row(i+3)
	for j := from; j < to; j++ {
		above := t.Row(j)
		v := above[first[j]:j]
		a, b, c, d := r0[first[j]:][:len(v)], r1[first[j]:][:len(v)], r2[first[j]:][:len(v)], r3[first[j]:][:len(v)]
		s0, s1, s2, s3 := r0[j], r1[j], r2[j], r3[j]
		for k, f := range v {
			s0 -= a[k] * f
			s1 -= b[k] * f
			s2 -= c[k] * f
			s3 -= d[k] * f
		}
		r0[j], r1[j], r2[j], r3[j] = s0*above[j], s1*above[j], s2*above[j], s3*above[j]
	}
}

// Solve replaces b by the solution of the system whose factor is t.
func (t Triangle) Solve(first []int, b []float64) {
	for i, start := range first {
		row := t.Row(i)
		b[i] = (b[i] - Dot(row[start:i], b[start:i])) * row[i]
	}
	for i := len(first) - 1; i >= 0; i-- {
		row := t.Row(i)
		b[i] *= row[i]
		Subtract(b[first[i]:i], b[i], row[first[i]:i])
	}
}

// Invert writes the inverse of the n×n matrix whose factor is t, by Takahashi's
// recurrence, which passes over the zeros of the factor.
func (t Triangle) Invert(n int, inverse []float64) {
	for j := n - 1; j >= 0; j-- {
		reciprocal, out := t.Row(j)[j], inverse[j*n+j+1:(j+1)*n]
		clear(out)
		var factors [4]float64
		var rows [4][]float64
		held := 0
		for i := j + 1; i < n; i++ {
			if f := t[i*(i+1)/2+j]; f != 0 {
				factors[held], rows[held] = f*reciprocal, inverse[i*n+j+1:]
				held++
			}
			if held == len(rows) {
				subtractFour(out, &factors, &rows)
				held = 0
			}
		}
		for k := range held {
			Subtract(out, factors[k], rows[k])
		}
		diagonal := reciprocal
		for k, v := range out {
			i := j + 1 + k
			inverse[i*n+j] = v
			diagonal -= t[i*(i+1)/2+j] * v
		}
		inverse[j*n+j] = diagonal * reciprocal
	}
}

// Dot returns the sum of a[i]*b[i] over the entries of a. It keeps four sums, so that
// no addition waits for the one before.
func Dot(a, b []float64) float64 {
	b = b[:len(a)]
	var s0, s1, s2, s3 float64
	i := 0
	for ; i < len(a)-3; i += 4 {
		s0 += a[i] * b[i]
		s1 += a[i+1] * b[i+1]
		s2 += a[i+2] * b[i+2]
		s3 += a[i+3] * b[i+3]
	}
	for ; i < len(a); i++ {
		s0 += a[i] * b[i]
	}
	return (s0 + s1) + (s2 + s3)
}

// Subtract takes f times b from a.
func Subtract(a []float64, f float64, b []float64) {
	b = b[:len(a)]
	for i, v := range b {
		a[i] -= f * v
	}
}

// subtractFour is Subtract for four vectors, in one pass over a.
func subtractFour(a []float64, factors *[4]float64, rows *[4][]float64) {
	b0, b1, b2, b3 := rows[0][:len(a)], rows[1][:len(a)], rows[2][:len(a)], rows[3][:len(a)]
	f0, f1, f2, f3 := factors[0], factors[1], factors[2], factors[3]
	for i := range a {
		a[i] -= (f0*b0[i] + f1*b1[i]) + (f2*b2[i] + f3*b3[i])
	}
}

// sumGrain is the number of entries that are worth adding up on another core.
const sumGrain = 1 << 14

// Collect adds the parts to t in their order, on all cores, and sets them to 0.
func (t Triangle) Collect(m *halt.Meter, parts []Triangle) {
	par.Each(m, len(t), sumGrain, func(m *halt.Meter, lo, hi int) {
		for _, part := range parts {
			m.Spend(hi - lo)
			Subtract(t[lo:hi], -1, part[lo:hi])
			clear(part[lo:hi])
		}
	})
}
