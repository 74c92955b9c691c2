// Package dixon solves sparse integer systems B x = b exactly, by the p-adic
// lifting of Dixon, "Exact solution of linear equations using p-adic expansions" (1982).
//
// B is factored once, modulo a prime p of one word. Solving with those factors
// gives the last digit of x in base p. Taking B times that digit from b and
// dividing by p leaves a system for the remaining digits, with numbers no
// longer than B's. Once there are enough digits, Euclid's algorithm turns each
// entry into a fraction, and the whole is checked against b. So the elimination
// never meets a long number, and the work follows the length of the answer
// rather than that of the determinant.
package dixon

import (
	"math/big"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/lu"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A System is a regular matrix B, ready to be solved. As in package lu, the
// unknown of each column has the place of that column's pivot row.
type System struct {
	meter      *halt.Meter
	prime      *Prime
	factors    *lu.Factors[uint64]
	rows, cols []sparse.Vector[num.Int]
}

// Factor returns the system with the given columns, and their places. If the
// matrix is singular modulo the prime, the system is nil and the columns that
// depend on others have the place -1.
func Factor(m *halt.Meter, cols []sparse.Vector[num.Int], prime *Prime) (s *System, place []int) {
	factors := lu.New(m, prime)
	residues := sparse.Convert(m, cols, func(_, _ int, a num.Int) uint64 { return prime.Mul(prime.residue(m.Made(a)), prime.square) })
	regular := factors.Factor(residues)
	if !regular {
		return nil, factors.Place
	}
	placed := make([]sparse.Vector[num.Int], len(cols))
	for c, at := range factors.Place {
		placed[at] = cols[c]
	}
	return &System{m, prime, factors, sparse.Transpose(m, placed, len(cols)), placed}, factors.Place
}

// Solve returns the solution of B x = b.
func (s *System) Solve(b []num.Int) frac.Vector { return s.lift(s.rows, s.factors.Solve, b) }

// SolveTransposed returns the solution of y B = c.
func (s *System) SolveTransposed(c []num.Int) frac.Vector {
	return s.lift(s.cols, s.factors.SolveTransposed, c)
}

func (s *System) lift(lines []sparse.Vector[num.Int], solve func([]uint64), b []num.Int) frac.Vector {
	if num.AllZero(b) {
		return frac.Vector{Num: make([]num.Int, len(b)), Den: num.One}
	}
	if half := s.halfLength(lines, b); half > 0 {
		return s.liftHalves(lines, solve, b, half)
	}
	r := newResidual(s, lines, b)
	x := newExpansion(s.meter, s.prime, len(b))
	for {
		for range x.grow() {
			digits := r.residues()
			solve(digits)
			r.shift(digits)
			x.push(digits)
		}
		if v, ok := x.fractions(); ok && s.solves(lines, v, b) {
			return v
		}
	}
}

// pieceBits is the length up to which a right-hand side is lifted in one piece. That takes
// time by the square of the length, and each piece must find the denominator anew.
const pieceBits = 2048

// halfLength returns half the length of b if that is far longer than the determinant can
// be, and otherwise 0.
func (s *System) halfLength(lines []sparse.Vector[num.Int], b []num.Int) int {
	length := 0
	for _, v := range b {
		length = max(length, v.BitLen())
	}
	if length <= pieceBits {
		return 0
	}
	determinant := 0.0 // its length, by Hadamard's inequality
	for _, line := range lines {
		var norm num.Int
		for _, e := range line {
			norm = s.meter.Made(norm.Add(e.Value.Abs()))
		}
		determinant += norm.Log2()
	}
	if float64(length) <= 4*determinant {
		return 0
	}
	return length / 2
}

// liftHalves solves for the leading and the last bits of b apart, and adds the solutions.
func (s *System) liftHalves(lines []sparse.Vector[num.Int], solve func([]uint64), b []num.Int, half int) frac.Vector {
	high, low := make([]num.Int, len(b)), make([]num.Int, len(b))
	for i, v := range b {
		s.meter.Spend(1 + v.BitLen()/32)
		high[i] = v.Rsh(half)
		low[i] = v.Sub(high[i].Lsh(half))
	}
	x, y := s.lift(lines, solve, high), s.lift(lines, solve, low)
	den := frac.LCM(s.meter, x.Den, y.Den)
	xScale, yScale := den.Quo(x.Den), den.Quo(y.Den)
	for i := range x.Num {
		x.Num[i] = s.meter.Made(x.Num[i].Mul(xScale).Lsh(half).Add(y.Num[i].Mul(yScale)))
	}
	x.Den = den
	x.Reduce(s.meter)
	return x
}

func (s *System) solves(lines []sparse.Vector[num.Int], x frac.Vector, b []num.Int) bool {
	sum := frac.Summer{Meter: s.meter}
	for i, line := range lines {
		if !sum.Dot(line, x.Num).Eq(b[i].Mul(x.Den)) {
			return false
		}
	}
	return true
}

// shortBits is the length up to which a line's 1-norm, and its residual, stay in a word.
const shortBits = 60

// A residual is the right-hand side for the digits that are still to come.
type residual struct {
	*System
	lines []sparse.Vector[num.Int]
	short []bool     // the magnitudes in the line add up to less than 2^shortBits
	word  []int64    // the entry, if long is nil
	long  []*big.Int // nil once the entry fits a word for good

	p, a, digit, term big.Int
}

func newResidual(s *System, lines []sparse.Vector[num.Int], b []num.Int) *residual {
	n := len(b)
	r := &residual{System: s, lines: lines, short: make([]bool, n), word: make([]int64, n), long: make([]*big.Int, n)}
	r.p.SetUint64(s.prime.p)
	for i, line := range lines {
		var norm num.Int
		for _, e := range line {
			norm = s.meter.Made(norm.Add(e.Value.Abs()))
		}
		r.short[i] = norm.BitLen() <= shortBits
		if w, fits := b[i].Word(); fits && r.short[i] {
			r.word[i] = w
		} else {
			r.long[i] = s.meter.Made(b[i]).Big()
		}
	}
	return r
}

// residues returns the residual modulo p.
func (r *residual) residues() []uint64 {
	out := make([]uint64, len(r.word))
	for i, long := range r.long {
		if long == nil {
			out[i] = r.prime.residue(num.Of(r.word[i]))
			continue
		}
		r.meter.Spend(len(long.Bits()))
		r.term.QuoRem(long, &r.p, &r.a)
		out[i] = r.prime.residue(num.Of(r.a.Int64()))
	}
	return out
}

// shift replaces the residual r by (r - B digits)/p.
func (r *residual) shift(digits []uint64) {
	for i, line := range r.lines {
		r.meter.Spend(len(line))
		long := r.long[i]
		if long == nil {
			// The division is exact and its result fits a word, so it may all be
			// done modulo 2^64.
			sum := uint64(r.word[i])
			for _, e := range line {
				a, _ := e.Value.Word()
				sum -= uint64(a) * digits[e.At]
			}
			r.word[i] = int64(sum * r.prime.inverse)
			continue
		}
		for _, e := range line {
			long.Sub(long, r.term.Mul(e.Value.View(&r.a), r.digit.SetUint64(digits[e.At])))
			r.meter.Spend(len(long.Bits()))
		}
		long.QuoRem(long, &r.p, &r.a)
		if r.short[i] && long.BitLen() <= shortBits {
			r.word[i], r.long[i] = long.Int64(), nil
		}
	}
}
