package frac

// Euclid's algorithm serves twice: run to its end it gives a greatest common
// divisor, and stopped half way it turns a residue back into a fraction. The
// one in math/big can be stopped neither half way nor by a context.

import (
	"math/big"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// uninterrupted is the bit length up to which math/big finds a divisor within
// a few milliseconds.
const uninterrupted = 1 << 15

// GCD returns the greatest common divisor of a and b.
func GCD(m *halt.Meter, a, b num.Int) num.Int {
	m.Long(max(a.BitLen(), b.BitLen()))
	if min(a.BitLen(), b.BitLen()) > uninterrupted {
		a, b = a.Abs(), b.Abs()
		e := euclid{r: pair{num.Max(a, b).Big(), num.Min(a, b).Big()}, t: pair{new(big.Int), new(big.Int)}}
		e.run(m, uninterrupted)
		a, b = num.FromBig(e.r[0]), num.FromBig(e.r[1])
	}
	return num.GCD(a, b)
}

// FromResidue returns a fraction a/b, with b > 0, that is congruent to x in
// [0, modulus). If there is one with both |a| and b below half the square root
// of the modulus, it is that one.
func FromResidue(m *halt.Meter, x, modulus *big.Int) (a, b num.Int) {
	e := euclid{r: pair{new(big.Int).Set(modulus), new(big.Int).Set(x)}, t: pair{new(big.Int), big.NewInt(1)}}
	e.run(m, modulus.BitLen()/2)
	a, b = num.FromBig(e.r[1]), num.FromBig(e.t[1])
	if b.Sign() < 0 {
		return a.Neg(), b.Neg()
	}
	return a, b
}

type pair [2]*big.Int

// euclid holds two successive remainders r[0] >= r[1] and their cofactors t.
type euclid struct {
	r, t       pair
	u, v, w, f big.Int
}

// run goes on to the first remainder of at most the given bit length.
func (e *euclid) run(m *halt.Meter, bits int) {
	for e.r[1].BitLen() > bits {
		m.Spend(len(e.r[0].Bits()))
		leapt := e.leap(bits)
		if leapt {
			continue
		}
		e.u.QuoRem(e.r[0], e.r[1], &e.v)
		e.r[0].Set(&e.v)
		e.t[0].Sub(e.t[0], e.v.Mul(&e.u, e.t[1]))
		e.r[0], e.r[1], e.t[0], e.t[1] = e.r[1], e.r[0], e.t[1], e.t[0]
	}
}

// leap takes at once all steps whose quotients the leading words determine,
// and reports whether there were any. This is Lehmer's method (Knuth, Algorithm 4.5.2 L).
// It does not go past a remainder of the given bit length.
func (e *euclid) leap(bits int) bool {
	shift := max(e.r[0].BitLen()-62, 0)
	x, y := e.u.Rsh(e.r[0], uint(shift)).Int64(), e.v.Rsh(e.r[1], uint(shift)).Int64()
	least := int64(1) << max(bits-shift, 0)
	var a, b, c, d int64 = 1, 0, 0, 1
	for y+c >= least && y+d >= least { // the shifted remainder lies between the two
		q := (x + a) / (y + c)
		if q != (x+b)/(y+d) {
			break
		}
		a, b, c, d, x, y = c, d, a-q*c, b-q*d, y, x-q*y
	}
	if b == 0 {
		return false
	}
	for _, p := range []pair{e.r, e.t} {
		e.u.Mul(p[0], e.f.SetInt64(a))
		e.v.Mul(p[1], e.f.SetInt64(b))
		e.w.Mul(p[0], e.f.SetInt64(c))
		p[0].Add(&e.u, &e.v)
		p[1].Add(&e.w, e.u.Mul(p[1], e.f.SetInt64(d)))
	}
	return true
}
