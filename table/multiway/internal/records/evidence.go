package records

// A level is known for a total by its figures: each of its rows is the sum of some others. That
// also happens by chance, to a count of n about once in n times. So a match is worth log2(n) bits
// of evidence, less where the figures are round or the match is only close. The floats here weigh
// evidence, and never change a count.

import (
	"math"
	"strings"

	"github.com/unimod/unimod/internal/num"
)

// nearMissBits is taken off the evidence of a close match. Levels that share a table in the
// proportions 1:1:2 come close far more often than they match.
const nearMissBits = 2

// A tally sums up the parts that a total may stand for.
type tally struct {
	sum, largest num.Int
	unit         num.Int // their greatest common divisor, to which they may have been rounded
	parts        int
}

func (t *tally) add(v num.Int) {
	t.sum, t.largest, t.unit = t.sum.Add(v), num.Max(t.largest, v.Abs()), num.GCD(t.unit, v)
	t.parts++
}

func tallyOf(parts ...[]num.Int) (t tally) {
	for _, some := range parts {
		for _, v := range some {
			t.add(v)
		}
	}
	return t
}

// A comparison sets a count against the parts of which it may be the total.
type comparison struct {
	total num.Int
	tally
}

func (c comparison) miss() num.Int { return c.total.Sub(c.sum).Abs() }

// fits reports whether rounding explains the miss: that of each part, or of the total alone.
func (c comparison) fits() bool {
	miss := c.miss()
	if !c.unit.Mul(num.Of(c.parts)).Less(miss) {
		return true
	}
	digits := c.total.String()
	return len(miss.Lsh(1).Sub(num.One).String()) <= len(digits)-len(strings.TrimRight(digits, "0"))
}

// bits returns the evidence of the match. Only what the smaller parts add counts, since two
// levels may well be equal.
func (c comparison) bits() float64 {
	rest := c.sum.Abs().Sub(c.largest)
	if rest.Sign() <= 0 {
		return 0
	}
	return max(0, rest.Lsh(1).Log2()-num.GCD(c.unit, c.total).Add(c.miss().Lsh(1)).Log2())
}

// A finding sums up the comparisons of the rows of one level.
type finding struct {
	rows, fitting      int
	total, parts, miss num.Int          // over all rows, without their signs
	several            bool             // some row has more than one part
	evidence           map[float64]bool // of the rows that fit; figures in the same proportions count once
	exactBits          float64          // the sum of that evidence
	nearBits           float64          // the same, if each is taken for a near miss
}

func (f *finding) add(c comparison) {
	f.rows++
	f.total, f.parts, f.miss = f.total.Add(c.total.Abs()), f.parts.Add(c.sum.Abs()), f.miss.Add(c.miss())
	f.several = f.several || c.parts > 1
	if !c.fits() {
		return
	}
	f.fitting++
	const precision = 1e6
	if bits := math.Round(precision*c.bits()) / precision; bits > 0 && f.nearBits < certainBits && !f.evidence[bits] {
		if f.evidence == nil {
			f.evidence = map[float64]bool{}
		}
		f.evidence[bits], f.exactBits, f.nearBits = true, f.exactBits+bits, f.nearBits+max(0, bits-nearMissBits)
	}
}

func (f *finding) bits() float64 {
	if f.miss.IsZero() {
		return f.exactBits
	}
	return f.nearBits
}

// within reports whether the rows together miss by no more than one part in so many.
func (f *finding) within(parts int) bool { return !f.total.Less(f.miss.Mul(num.Of(parts))) }

// bitsOf returns the evidence of a single comparison.
func bitsOf(total num.Int, parts tally) float64 {
	c := comparison{total, parts}
	if c.miss().IsZero() {
		return c.bits()
	}
	return max(0, c.bits()-nearMissBits)
}
