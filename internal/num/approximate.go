package num

import (
	"math"
	"math/bits"
)

// Short returns a and true if a is so small that 2^30 such, the most that a vector holds, add up in a word.
func (a Int) Short() (int64, bool) { return a.w, uint64(a.w+1<<32) < 1<<33 }

// Lead returns a / 2^shift, rounded toward zero, which must fit in 62 bits. It
// does not allocate.
func (a Int) Lead(shift int) int64 {
	if a.b == nil {
		return max(a.w, -a.w) >> shift * int64(a.Sign())
	}
	var lead uint64
	for i, digits := shift/bits.UintSize, a.b.Bits(); i < len(digits); i++ {
		if up := i*bits.UintSize - shift; up >= 0 {
			lead |= uint64(digits[i]) << up
		} else {
			lead |= uint64(digits[i]) >> -up
		}
	}
	return int64(lead) * int64(a.Sign())
}

// Log2 returns about the binary logarithm of |a|, which never overflows. It
// serves to rank numbers of any size.
func (a Int) Log2() float64 {
	f, e := a.Frexp()
	return float64(e) + math.Log2(math.Abs(f))
}

// Frexp returns f and e such that the finite a is about f * 2^e, with |f| in
// [1/2, 1) unless a is 0. Unlike Float, it cannot overflow.
func (a Int) Frexp() (f float64, e int) {
	shift := 0
	if a.b != nil {
		shift = a.b.BitLen() - 60
		a = Int{w: a.Lead(shift)}
	}
	f, e = math.Frexp(float64(a.w))
	return f, e + shift
}

// Ldexp returns about a * 2^exp. It overflows only if that product does.
func (a Int) Ldexp(exp int) float64 {
	if exp == 0 || a.IsInf() {
		return a.Float()
	}
	f, e := a.Frexp()
	return math.Ldexp(f, e+exp)
}

// mantissa is the number of bits that a float64 holds exactly.
const mantissa = 53

// Nearest returns the integer nearest to f * 2^shift, or 0 if f is no finite number.
func Nearest(f float64, shift int) Int {
	if !(math.Abs(f) < math.Inf(1)) {
		return Int{}
	}
	if shift == 0 && math.Abs(f) < 1<<mantissa {
		return Of(int64(math.Round(f)))
	}
	_, bits := math.Frexp(f)
	kept := min(shift, mantissa-bits)
	return Of(int64(math.Round(math.Ldexp(f, kept)))).Lsh(shift - kept)
}
