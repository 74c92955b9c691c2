package mip

// Any multipliers y of the rows give a bound: cost.x = (cost - yA).x + y.(Ax), and each term
// on the right is least at a bound of its variable or row. So the floating-point duals,
// rounded to integers at some scale, prove nearly what they claim (Neumaier and
// Shcherbina, 2004). With a cost of zero they are a Farkas certificate.

import (
	"math"
	"math/bits"

	"github.com/unimod/unimod/internal/num"
)

// A certificate says that scale times the model's cost of any point is the sum of reduced[j]*x[j]
// over its variables and rows.
type certificate struct {
	scale   int64
	reduced []int64
}

// A rounding is a way to make integers of the duals. Errors of rounding leave a basic
// variable with a tiny reduced cost, which spoils the bound if the variable has none.
type rounding int

const (
	binary   rounding = iota // at the finest scale that fits a word
	rational                 // over their common denominator, which leaves no error if it is small
	shrunken                 // like binary, and a little toward 0, which keeps a share of each cost
	roundings
)

const (
	shrinkage = 1e-9 // the share of the bound that shrunken gives up
	// mostDenominator is the largest common denominator that a float64 tells from its neighbours.
	mostDenominator = 1 << 24
)

// set makes c from the duals y, for the given costs or for none if they are nil. It
// reports whether the numbers fit.
func (c *certificate) set(d *domain, cost []int64, y []float64, how rounding) bool {
	d.meter.Spend(3*len(y) + 2*len(cost))
	largest := 0.0
	for _, v := range y {
		largest = max(largest, math.Abs(v))
	}
	_, dualBits := math.Frexp(largest)
	room := sumBits - max(dualBits+d.columnBits, bits.Len64(uint64(d.largestCost)))
	if room < 0 || !(largest < infinity) {
		return false
	}
	c.scale = 1 << room
	if how == rational {
		c.scale = denominator(y, min(c.scale, mostDenominator))
	}
	factor := float64(c.scale)
	if how == shrunken {
		factor *= 1 - shrinkage
	}
	clear(c.reduced)
	for j, v := range cost {
		c.reduced[j] = v * c.scale
	}
	for i, v := range y {
		if v == 0 || v > 0 && d.lo[d.n+i] == -infinity || v < 0 && d.hi[d.n+i] == infinity {
			continue
		}
		price := int64(math.RoundToEven(v * factor))
		c.reduced[d.n+i] = price
		d.meter.Spend(5 + len(d.rows[i]))
		for _, e := range d.rows[i] {
			c.reduced[e.At] -= price * e.Value
		}
	}
	return c.scale > 0
}

// least returns the least value of the certificate's sum in the domain.
func (c *certificate) least(d *domain) num.Int {
	d.meter.Spend(100 + 3*len(c.reduced))
	var high, low uint64 // the sum, in two's complement
	for j, r := range c.reduced {
		x := d.lo[j]
		if r < 0 {
			x = d.hi[j]
		}
		if x == 0 || r == 0 {
			continue
		}
		if isInfinite(x) {
			return num.NegInf
		}
		h, l := bits.Mul64(uint64(r), uint64(x))
		h -= uint64(r>>63&x + x>>63&r)
		var carry uint64
		low, carry = bits.Add64(low, l, 0)
		high += h + carry
		if top := int64(high); top > 1<<61 || top < -1<<61 { // one more term could overflow
			return num.NegInf
		}
	}
	return num.Of(int64(high)).Lsh(32).Add(num.Of(int64(low >> 32))).Lsh(32).Add(num.Of(int64(low << 32 >> 32)))
}

// bound returns the least true cost, given the least value of the sum.
func (c *certificate) bound(d *domain, least num.Int) num.Int {
	if least.IsInf() {
		return least
	}
	return least.CeilDiv(num.Of(c.scale)).Lsh(d.costShift).Add(d.costFloor)
}

// fix tightens each bound beyond which the cost reaches the cutoff, given the least value
// of the sum. This is reduced-cost fixing. It returns false if no point is left.
func (c *certificate) fix(d *domain, least, cutoff num.Int) bool {
	if cutoff.IsInf() || least.IsInf() || d.costFloor.IsInf() || d.logger != nil {
		return true
	}
	spare := cutoff.Sub(num.One).Sub(d.costFloor).Rsh(d.costShift).Mul(num.Of(c.scale)).Sub(least)
	shift := max(0, spare.BitLen()-sumBits)
	room := spare.Lead(shift)
	if room < 0 {
		return false
	}
	d.meter.Spend(3 * len(c.reduced))
	for j, r := range c.reduced {
		// Dropping the same low bits of both can only raise the whole part of their quotient.
		size := max(r, -r) >> shift
		if size == 0 || d.lo[j] == d.hi[j] || float64(size)*float64(d.hi[j]-d.lo[j]) < float64(room) {
			continue
		}
		if r < 0 {
			size = -size
		}
		d.confineTerm(j, size, room)
	}
	return d.impose()
}

// denominator returns a common denominator of fractions that are very near the entries of
// y, or 0 if it finds none up to most. It expands them as continued fractions.
func denominator(y []float64, most int64) int64 {
	const closeness = 1e-10
	common := 1.0
	for _, v := range y {
		slop := closeness * (1 + math.Abs(v)) * common
		v *= common
		before, q := 0.0, 1.0
		for tail := v - math.Floor(v); math.Abs(q*v-math.RoundToEven(q*v)) > q*slop; {
			whole, fraction := math.Modf(1 / tail)
			before, q, tail = q, whole*q+before, fraction
			if !(q*common <= float64(most)) {
				return 0
			}
		}
		common *= q
	}
	return int64(common)
}
