package num

import "math/big"

// An Accumulator adds up products without allocating for each. The zero value
// holds 0.
type Accumulator struct {
	short            int64
	long, term, a, b big.Int
}

// AddMul adds a*b, which must be finite, and returns a bound on its bit length.
func (s *Accumulator) AddMul(a, b Int) (bitLen int) {
	bitLen = a.BitLen() + b.BitLen()
	if bitLen <= 62 && fits(s.short+a.w*b.w) {
		s.short += a.w * b.w
	} else {
		s.long.Add(&s.long, s.term.Mul(a.View(&s.a), b.View(&s.b)))
	}
	return bitLen
}

// Take returns the sum and sets it back to 0.
func (s *Accumulator) Take() Int {
	sum := Int{w: s.short}
	if s.long.Sign() != 0 {
		sum = Copy(s.long.Add(&s.long, s.a.SetInt64(s.short)))
		s.long.SetInt64(0)
	}
	s.short = 0
	return sum
}
