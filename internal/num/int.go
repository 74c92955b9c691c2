// Package num provides exact integers that are machine words until they
// overflow, so that each algorithm is written once for numbers of every size.
package num

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// An Int is an immutable integer, or one of the two infinities that stand for
// a missing bound. The zero value is 0. Compare with Eq, not with ==.
//
// Infinities order, negate, absorb finite terms and take the sign of a nonzero
// factor. Every other operation on them is undefined.
type Int struct {
	w int64    // the value if |w| < wide; else ±(wide + the sortKey of b), or ±infinite
	b *big.Int // nil for a word; never written to
}

const (
	wide     = 1 << 62
	infinite = wide + 1<<60 // above every sortKey, yet twice this does not wrap round to a word
)

// Bytes is the size of an Int, apart from the digits of a long one.
const Bytes = 8 + bits.UintSize/8

// The constants of the type.
var (
	One    = Int{w: 1}
	Inf    = Int{infinite, new(big.Int)}
	NegInf = Int{-infinite, new(big.Int)}
)

func fits(w int64) bool { return uint64(w+(wide-1)) < 2*wide-1 }

// Of returns v as an Int.
func Of[T int | int8 | int32 | int64](v T) Int {
	if w := int64(v); fits(w) {
		return Int{w: w}
	}
	return FromBig(big.NewInt(int64(v)))
}

// FromBig returns the value of v. It may keep v, which must not change while
// the result is in use.
func FromBig(v *big.Int) Int {
	abs, u := v.Bits(), uint64(wide)
	switch {
	case len(abs) == 0:
		return Int{}
	case len(abs) == 1:
		u = uint64(abs[0])
	case len(abs) == 2 && bits.UintSize == 32:
		u = uint64(abs[0]) | uint64(abs[1])<<32
	}
	if u < wide {
		return Int{w: int64(u) * int64(v.Sign())}
	}
	return Int{(wide + sortKey(abs)) * int64(v.Sign()), v}
}

// sortKey returns the length and the leading 24 bits of a long number. It never falls
// as the number grows, so most comparisons need not look at the digits.
func sortKey(abs []big.Word) int64 {
	last := len(abs) - 1
	zeros := uint(bits.LeadingZeros(uint(abs[last])))
	lead := abs[last] << zeros
	if last > 0 {
		lead |= abs[last-1] >> (bits.UintSize - zeros)
	}
	length := int64(len(abs))*bits.UintSize - int64(zeros)
	return length<<24 | int64(lead>>(bits.UintSize-24))
}

// FromBigOr is FromBig, with missing standing for a nil v.
func FromBigOr(v *big.Int, missing Int) Int {
	if v == nil {
		return missing
	}
	return FromBig(v)
}

// Big returns a new copy of a, or nil for an infinity. An Arena makes many.
func (a Int) Big() *big.Int {
	switch {
	case a.b == nil:
		return big.NewInt(a.w)
	case a.IsInf():
		return nil
	}
	return new(big.Int).Set(a.b)
}

// Copy returns the value of v, which is free to change afterwards.
func Copy(v *big.Int) Int {
	a := FromBig(v)
	if a.b != nil {
		a.b = fresh(len(v.Bits())).Set(v)
	}
	return a
}

// View returns the finite a as a big integer that must not be written to. It
// keeps a short value in scratch.
func (a Int) View(scratch *big.Int) *big.Int {
	if a.b != nil {
		return a.b
	}
	return scratch.SetInt64(a.w)
}

// Clone returns the finite a with digits of its own, as a value read from
// [Registers] needs in order to last.
func (a Int) Clone() Int {
	if a.b == nil {
		return a
	}
	return Copy(a.b)
}

// Word returns a and true if a is held in a machine word, as every integer
// below 2^62 in absolute value is.
func (a Int) Word() (int64, bool) { return a.w, a.b == nil }

// Float returns the nearest float64, which is infinite if a is too large.
func (a Int) Float() float64 {
	if a.b == nil {
		return float64(a.w)
	}
	return floatWide(a)
}

func floatWide(a Int) float64 {
	if a.IsInf() {
		return math.Inf(a.Sign())
	}
	f, _ := a.b.Float64()
	return f
}

// BitLen returns the number of bits in the absolute value of a.
func (a Int) BitLen() int {
	if a.b == nil {
		return bits.Len64(uint64(max(a.w, -a.w)))
	}
	return a.b.BitLen()
}

func (a Int) String() string {
	switch {
	case a.b == nil:
		return strconv.FormatInt(a.w, 10)
	case a.IsInf():
		return strconv.FormatFloat(a.Float(), 'g', -1, 64)
	}
	return a.b.String()
}

// IsInf reports whether a is one of the infinities.
func (a Int) IsInf() bool { return a.w == infinite || a.w == -infinite }

// IsZero reports whether a is 0.
func (a Int) IsZero() bool { return a.w == 0 }

// Sign returns -1, 0 or 1.
func (a Int) Sign() int { return int(a.w>>63) | int(uint64(-a.w)>>63) }

// Less reports whether a < b.
func (a Int) Less(b Int) bool {
	if a.w != b.w || a.b == b.b {
		return a.w < b.w
	}
	return less(a, b)
}

//go:noinline
func less(a, b Int) bool { return a.Cmp(b) < 0 }

// Eq reports whether a = b.
func (a Int) Eq(b Int) bool { return a.w == b.w && (a.b == b.b || a.b.Cmp(b.b) == 0) }

// Cmp returns the sign of a - b.
func (a Int) Cmp(b Int) int {
	switch {
	case a.w < b.w:
		return -1
	case a.w > b.w:
		return 1
	case a.b == b.b:
		return 0
	}
	return a.b.Cmp(b.b)
}

// Min returns the lesser of a and b.
func Min(a, b Int) Int {
	if b.Less(a) {
		return b
	}
	return a
}

// Max returns the greater of a and b.
func Max(a, b Int) Int {
	if a.Less(b) {
		return b
	}
	return a
}

// Clamp returns the point of [lo, hi] that is nearest to a.
func (a Int) Clamp(lo, hi Int) Int {
	switch {
	case a.Less(lo):
		return lo
	case hi.Less(a):
		return hi
	}
	return a
}
