package num

import (
	"math/big"
	"math/bits"
)

// The operations on words are to be inlined into the loops that use them. The compiler allows that if
// the slow path is a parameter, but not if it is called by name.

// Add returns a + b.
func (a Int) Add(b Int) Int { return combine(a.w+b.w, a, b, addWide) }

// Sub returns a - b.
func (a Int) Sub(b Int) Int { return combine(a.w-b.w, a, b, subWide) }

// combine returns w, the sum or the difference of the words of a and b, if that is the result.
func combine(w int64, a, b Int, wide func(a, b Int) Int) Int {
	if a.b == b.b && fits(w) {
		return Int{w: w}
	}
	return wide(a, b)
}

// AddSigned returns a + b if sign is positive, and a - b otherwise.
func (a Int) AddSigned(sign int, b Int) Int {
	if sign > 0 {
		return a.Add(b)
	}
	return a.Sub(b)
}

// Neg returns -a.
func (a Int) Neg() Int {
	if a.b == nil {
		return Int{w: -a.w}
	}
	return negWide(a)
}

// Abs returns |a|.
func (a Int) Abs() Int {
	if a.w < 0 {
		return a.Neg()
	}
	return a
}

// Mul returns a * b.
func (a Int) Mul(b Int) Int { return multiply(a, b, mulWide) }

func multiply(a, b Int, wide func(a, b Int) Int) Int {
	if halfWords(a.w, b.w) {
		return Int{w: a.w * b.w}
	}
	return wide(a, b)
}

// halfWords reports whether a and b are so short that their product, and the
// sum of two such products, fit a word.
func halfWords(a, b int64) bool { return uint64(a+1<<30)|uint64(b+1<<30) < 1<<31 }

// DivMod returns the floor of a/b and the remainder, in [0, b). b must be positive.
func (a Int) DivMod(b Int) (q, r Int) {
	if a.b == nil && b.b == nil {
		q, r := a.w/b.w, a.w%b.w
		if r < 0 {
			q, r = q-1, r+b.w
		}
		return Int{w: q}, Int{w: r}
	}
	if b == One {
		return a, Int{}
	}
	quo, rem := fresh(a.words()).DivMod(a.view(), b.view(), fresh(a.words()+1))
	return FromBig(quo), FromBig(rem)
}

// FloorDiv returns the floor of a/b. b must be positive.
func (a Int) FloorDiv(b Int) Int {
	q, _ := a.DivMod(b)
	return q
}

// CeilDiv returns the ceiling of a/b. b must be positive.
func (a Int) CeilDiv(b Int) Int {
	q, r := a.DivMod(b)
	if r.IsZero() {
		return q
	}
	return q.Add(One)
}

// Quo returns a/b, rounded toward zero.
func (a Int) Quo(b Int) Int {
	if a.b == nil && b.b == nil {
		return Int{w: a.w / b.w}
	}
	if b == One {
		return a
	}
	return FromBig(fresh(a.words()).Quo(a.view(), b.view()))
}

// Lsh returns a * 2^n.
func (a Int) Lsh(n int) Int {
	if a.b == nil && a.BitLen()+n <= 62 {
		return Int{w: a.w << n}
	}
	return FromBig(new(big.Int).Lsh(a.view(), uint(n)))
}

// Rsh returns the floor of a / 2^n.
func (a Int) Rsh(n int) Int {
	if a.b == nil {
		return Int{w: a.w >> n}
	}
	return FromBig(fresh(a.words()).Rsh(a.b, uint(n)))
}

// GCD returns the greatest common divisor of a and b, which is never negative.
func GCD(a, b Int) Int {
	if a.b == nil && b.b == nil {
		x, y := a.w, b.w
		for y != 0 {
			x, y = y, x%y
		}
		return Int{w: max(x, -x)}
	}
	return FromBig(new(big.Int).GCD(nil, nil, a.view(), b.view()))
}

func addWide(a, b Int) Int {
	switch {
	case b.IsZero() || a.IsInf():
		return a
	case a.IsZero() || b.IsInf():
		return b
	}
	z, x, y := operands(a, b)
	return FromBig(z.Add(x, y))
}

func subWide(a, b Int) Int {
	switch {
	case b.IsZero() || a.IsInf():
		return a
	case a.IsZero() || b.IsInf():
		return b.Neg()
	}
	z, x, y := operands(a, b)
	return FromBig(z.Sub(x, y))
}

func negWide(a Int) Int {
	switch a {
	case Inf:
		return NegInf
	case NegInf:
		return Inf
	}
	z := new(big.Int).SetBits(a.b.Bits()) // neither is written to, so they share their digits
	if a.w > 0 {
		z.Neg(z)
	}
	return Int{-a.w, z}
}

func mulWide(a, b Int) Int {
	switch {
	case a.b == nil && b.b == nil:
		return mulWords(a.w, b.w)
	case a.IsZero() || b.IsZero():
		return Int{}
	case a.IsInf() || b.IsInf():
		if a.Sign() == b.Sign() {
			return Inf
		}
		return NegInf
	case a == One:
		return b
	case b == One:
		return a
	}
	return FromBig(fresh(a.words()+b.words()).Mul(a.view(), b.view()))
}

// mulWords returns the product of two words, with at most one allocation.
func mulWords(a, b int64) Int {
	hi, lo := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	if hi == 0 && lo < wide {
		return Int{w: a * b}
	}
	z := fresh(128 / bits.UintSize)
	digits := z.Bits()
	for _, half := range [...]uint64{lo, hi} {
		for shift := 0; shift < 64; shift += bits.UintSize {
			digits = append(digits, big.Word(half>>shift))
		}
	}
	z.SetBits(digits)
	if (a < 0) != (b < 0) {
		z.Neg(z)
	}
	return FromBig(z)
}

// operands returns a and b as big integers x and y, and z to take their sum or
// difference. To save an allocation, z itself stands in for a word.
func operands(a, b Int) (z, x, y *big.Int) {
	z = fresh(max(a.words(), b.words()) + 1)
	switch {
	case a.b == nil:
		return z, z.SetInt64(a.w), b.view()
	case b.b == nil:
		return z, a.b, z.SetInt64(b.w)
	}
	return z, a.b, b.b
}

// view returns a as a big integer that must not be written to.
func (a Int) view() *big.Int {
	if a.b != nil {
		return a.b
	}
	return fresh(a.words()).SetInt64(a.w)
}

// words returns how many big.Word digits hold a.
func (a Int) words() int {
	if a.b != nil {
		return len(a.b.Bits())
	}
	return 64 / bits.UintSize
}

// fresh returns a zero. Room for n digits comes in the same allocation if n is small.
func fresh(n int) *big.Int {
	switch {
	case n <= 4:
		v := new(inline[[4]big.Word])
		return v.z.SetBits(v.digits[:0])
	case n <= 10:
		v := new(inline[[10]big.Word])
		return v.z.SetBits(v.digits[:0])
	}
	return new(big.Int)
}

type inline[Digits [4]big.Word | [10]big.Word] struct {
	z      big.Int
	digits Digits
}
