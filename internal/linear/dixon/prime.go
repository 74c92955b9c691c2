package dixon

import (
	"math/big"
	"math/bits"

	"github.com/unimod/unimod/internal/linear/lu"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Prime is an odd prime below 2^62, and the field of its residues in
// Montgomery's form: the product of a and b is a*b/2^64.
type Prime struct {
	p       uint64
	inverse uint64 // of p, modulo 2^64
	square  uint64 // 2^128 modulo p
}

// FirstPrime returns the largest Prime.
func FirstPrime() *Prime { return newPrime(1<<62 - 57) }

// Next returns the next smaller Prime.
func (f *Prime) Next() *Prime {
	p := f.p - 2
	for !new(big.Int).SetUint64(p).ProbablyPrime(0) { // exact below 2^64
		p -= 2
	}
	return newPrime(p)
}

func newPrime(p uint64) *Prime {
	inverse := p // right in 3 bits, and each of Newton's steps doubles that
	for range 5 {
		inverse *= 2 - p*inverse
	}
	return &Prime{p, inverse, bits.Rem64(bits.Rem64(1, 0, p), 0, p)}
}

// residue returns a modulo p.
func (f *Prime) residue(a num.Int) uint64 {
	if w, short := a.Word(); short && uint64(max(w, -w)) < f.p {
		return uint64(w + w>>63&int64(f.p))
	}
	_, r := a.DivMod(num.Of(int64(f.p)))
	w, _ := r.Word()
	return uint64(w)
}

func (f *Prime) sub(a, b uint64) uint64 {
	d := a - b
	return d + uint64(int64(d)>>63)&f.p
}

// Exp rates all pivots but zero alike, since nothing is rounded.
func (f *Prime) Exp(a uint64) int {
	if a == 0 {
		return lu.Negligible
	}
	return 0
}

// Mul returns the product of a and b.
func (f *Prime) Mul(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	multiple, _ := bits.Mul64(lo*f.inverse, f.p)
	return f.sub(hi, multiple)
}

// Inv returns the inverse of a, by Fermat's little theorem.
func (f *Prime) Inv(a uint64) uint64 {
	power := f.Mul(1, f.square)
	for e := f.p - 2; e > 0; e >>= 1 {
		if e&1 == 1 {
			power = f.Mul(power, a)
		}
		a = f.Mul(a, a)
	}
	return power
}

// Scatter subtracts c times a sparse vector from x.
func (f *Prime) Scatter(x []uint64, c uint64, v sparse.Vector[uint64]) {
	for _, e := range v {
		x[e.At] = f.sub(x[e.At], f.Mul(c, e.Value))
	}
}
