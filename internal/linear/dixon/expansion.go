package dixon

import (
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
)

const (
	// surplus is the number of bits by which a fraction must be shorter than the
	// modulus to be believed. One that is believed wrongly fails the final check.
	surplus = 24

	// The digits grow by one part in so many between two tries at fractions. A try is
	// dear, and digits past those needed are wasted.
	growth = 4

	// mostDigits in base p suffice for a fraction whose two parts are both as long as may be.
	mostDigits = 2*frac.MostBits/61 + 1
)

// An expansion is the last digits of a rational vector in base p, and those of
// its entries that have been recognised so far.
type expansion struct {
	meter      *halt.Meter
	digits     [][]uint64 // by position, then by entry
	p, modulus big.Int

	nums, dens []num.Int
	known      int     // the number of entries recognised
	likely     num.Int // a denominator that served the recent entries
	misled     bool    // a wrong fraction has been believed

	x, t, scratch big.Int
}

func newExpansion(m *halt.Meter, prime *Prime, n int) *expansion {
	e := &expansion{meter: m, nums: make([]num.Int, n), dens: make([]num.Int, n), likely: num.One}
	e.p.SetUint64(prime.p)
	e.modulus.SetInt64(1)
	return e
}

// grow returns how many more digits to find before the next try at fractions.
func (e *expansion) grow() int {
	have := len(e.digits)
	if have >= mostDigits {
		e.meter.Stop(frac.TooLong())
	}
	more := min(1+have/growth, mostDigits-have)
	e.meter.Reserve("the exact solution", len(e.nums), 16*(have+more))
	return more
}

func (e *expansion) push(digits []uint64) {
	e.digits = append(e.digits, digits)
	e.modulus.Mul(&e.modulus, &e.p)
}

// fractions returns the vector if all its entries are recognised. A call after
// that starts afresh, since it shows that one of them was wrong.
func (e *expansion) fractions() (v frac.Vector, ok bool) {
	for ; e.known < len(e.nums); e.known++ {
		if !e.recognise(e.known) {
			return v, false
		}
	}
	e.known, e.likely, e.misled = 0, num.One, true
	return frac.Common(e.meter, slices.Clone(e.nums), e.dens), true
}

// recognise is rational reconstruction: it finds a short fraction for entry i, if there is
// one. Most entries share their denominator with the one before, which spares Euclid's algorithm.
func (e *expansion) recognise(i int) bool {
	x := e.x.SetInt64(0)
	for _, digits := range slices.Backward(e.digits) {
		e.meter.Spend(1 + len(x.Bits()))
		x.Add(e.t.Mul(x, &e.p), e.scratch.SetUint64(digits[i]))
	}
	room := e.modulus.BitLen() - surplus

	e.meter.Long(room)
	e.scratch.QuoRem(e.t.Mul(x, e.likely.View(&e.scratch)), &e.modulus, &e.t)
	if e.t.BitLen() > room {
		e.t.Sub(&e.t, &e.modulus)
	}
	// Some denominators, such as p+1, make a residue look short at every length.
	// Only fractions with both parts in half the room are sure to be unique.
	top, bottom := e.t.BitLen(), e.likely.BitLen()
	if top+bottom <= room && (!e.misled || 2*max(top, bottom) <= room) {
		e.nums[i], e.dens[i] = num.Copy(&e.t), e.likely
		return true
	}

	a, b := frac.FromResidue(e.meter, x, &e.modulus)
	if a.BitLen()+b.BitLen() > room {
		return false
	}
	e.nums[i], e.dens[i] = a, b
	e.likely = frac.LCM(e.meter, e.likely, b)
	if 2*e.likely.BitLen() > room {
		e.likely = b
	}
	return true
}
