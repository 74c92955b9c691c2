// Package frac holds rational vectors as integers over one denominator, so that
// linear algebra pays for no greatest common divisor until a result is handed out.
package frac

import (
	"math/big"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/text"
)

// A Vector has the entries Num[i]/Den. Den is positive.
type Vector struct {
	Num []num.Int
	Den num.Int
}

// MostBits is the greatest length of a denominator: twice that of an input. Up
// to there, no single product or quotient keeps a context waiting for long.
const MostBits = 2 * limit.Bits

// TooLong returns the ErrLimit for a vector that needs more than MostBits.
func TooLong() error {
	return fault.Limit("over one denominator, a vector has numbers of more than %d digits", 2*limit.Digits)
}

// FromRats returns v over its least common denominator, with 0 for nil. The
// result may share memory with v.
func FromRats(m *halt.Meter, v []*big.Rat) Vector {
	nums, dens := make([]num.Int, len(v)), make([]num.Int, len(v))
	for i, r := range v {
		m.Spend(1)
		dens[i] = num.One
		if r != nil {
			nums[i] = num.FromBig(r.Num())
			if !r.IsInt() {
				dens[i] = num.FromBig(r.Denom())
			}
		}
	}
	return Common(m, nums, dens)
}

// Common returns the fractions nums[i]/dens[i] over the least common multiple
// of their denominators. It overwrites nums.
func Common(m *halt.Meter, nums, dens []num.Int) Vector {
	den, last := num.One, num.One
	for _, d := range dens {
		if d != num.One && !d.Eq(last) {
			den, last = LCM(m, den, d), d
			if den.BitLen() > MostBits {
				m.Stop(TooLong())
			}
		}
	}
	if den == num.One {
		return Vector{nums, den}
	}
	m.Reserve("a vector over one denominator", len(nums), den.BitLen()/8)
	m.ReserveCopy("a vector over one denominator", nums)
	last, factor := den, num.One
	for i, d := range dens {
		if nums[i].IsZero() {
			continue
		}
		if !d.Eq(last) {
			last, factor = d, m.Made(den.Quo(d))
		}
		nums[i] = m.Made(nums[i].Mul(factor))
	}
	return Vector{nums, den}
}

// LCM returns the least common multiple of the positive a and b.
func LCM(m *halt.Meter, a, b num.Int) num.Int {
	return m.Made(a.Mul(m.Made(b.Quo(GCD(m, a, b)))))
}

// Rats returns the entries of v, in memory of their own.
func (v Vector) Rats(m *halt.Meter) []*big.Rat {
	m.ReserveCopy("a vector of fractions", v.Num)
	out, rats := make([]*big.Rat, len(v.Num)), make([]big.Rat, len(v.Num))
	for i, a := range v.Num {
		out[i] = SetRat(m, &rats[i], a, v.Den)
	}
	return out
}

// SetRat sets the new z to a/b, where b is positive, and returns z.
func SetRat(m *halt.Meter, z *big.Rat, a, b num.Int) *big.Rat {
	m.Spend(1)
	if a.IsZero() {
		return z
	}
	// Rat.SetFrac would find the divisor with no regard for the context. Once z
	// is set, Num and Denom are references into it.
	g := GCD(m, a, b)
	z.SetInt64(1)
	z.Num().Set(m.Made(a.Quo(g)).View(z.Num()))
	z.Denom().Set(m.Made(b.Quo(g)).View(z.Denom()))
	return z
}

// Reduce divides v's numerators and denominator by their common divisor.
func (v *Vector) Reduce(m *halt.Meter) {
	v.Den = v.Den.Quo(Divide(m, v.Num, v.Den))
}

// Divide divides v by the greatest common divisor of g and its entries, and
// returns that divisor.
func Divide(m *halt.Meter, v []num.Int, g num.Int) num.Int {
	for _, a := range v {
		g = GCD(m, g, a)
		if g == num.One {
			return g
		}
	}
	for i, a := range v {
		if !a.IsZero() {
			v[i] = m.Made(a.Quo(g))
		}
	}
	return g
}

// A Summer takes inner products.
type Summer struct {
	Meter *halt.Meter
	// Longest bounds the bit length of the terms of the last product.
	Longest int
	sum     num.Accumulator
}

// Dot returns the inner product of a and x.
func (s *Summer) Dot(a sparse.Vector[num.Int], x []num.Int) num.Int {
	s.Longest = 0
	s.Meter.Spend(1 + len(a))
	for _, e := range a {
		if !x[e.At].IsZero() {
			bits := s.sum.AddMul(e.Value, x[e.At])
			s.Longest = max(s.Longest, bits)
			s.Meter.Long(bits)
		}
	}
	return s.Meter.Made(s.sum.Take())
}

// Text returns r for a message.
func Text(m *halt.Meter, r *big.Rat) string {
	numerator := text.Number(m.Made(num.FromBig(r.Num())))
	if r.IsInt() {
		return numerator
	}
	return numerator + "/" + text.Number(m.Made(num.FromBig(r.Denom())))
}

// Floor returns the entries of v, rounded down.
func (v Vector) Floor(m *halt.Meter) []num.Int {
	floors := make([]num.Int, len(v.Num))
	for j, a := range v.Num {
		floors[j] = m.Made(a).FloorDiv(v.Den)
	}
	return floors
}
