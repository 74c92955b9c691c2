// Package propagate draws the bounds that single rows imply for integer points (Savelsbergh, 1994).
package propagate

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// An Activity is the range that the bounds of the variables give a row. The zero value is that of an empty row.
type Activity struct{ least, most openSum }

// Add takes in a term with that range.
func (a *Activity) Add(lo, hi num.Int) {
	a.least.add(lo)
	a.most.add(hi)
}

// Range returns the least and the greatest value of the row.
func (a *Activity) Range() (least, most num.Int) {
	return a.least.without(num.Int{}, num.NegInf), a.most.without(num.Int{}, num.Inf)
}

// Leaves returns the range that the other terms leave to one with the range [lo, hi], if the
// row must lie between rowLo and rowHi.
func (a *Activity) Leaves(rowLo, rowHi, lo, hi num.Int) (_, _ num.Int) {
	return rowLo.Sub(a.most.without(hi, num.Inf)), rowHi.Sub(a.least.without(lo, num.NegInf))
}

// ActivityOf returns the activity of a row within some bounds.
func ActivityOf(m *halt.Meter, row sparse.Vector[int], lo, hi []num.Int) (a Activity) {
	m.Spend(8 * len(row))
	for _, e := range row {
		a.Add(Times(m, num.Of(e.Value), lo[e.At], hi[e.At]))
	}
	return a
}

// Times returns the range of a*x, for x in [lo, hi].
func Times(m *halt.Meter, a, lo, hi num.Int) (_, _ num.Int) {
	if a == num.One {
		return lo, hi
	}
	if a.Sign() < 0 {
		lo, hi = hi, lo
	}
	return m.Made(a.Mul(lo)), m.Made(a.Mul(hi))
}

// Over returns the range of the integers x with a*x in [lo, hi].
func Over(m *halt.Meter, a, lo, hi num.Int) (_, _ num.Int) {
	if a.Sign() < 0 {
		a, lo, hi = a.Neg(), hi.Neg(), lo.Neg()
	}
	if a != num.One && !lo.IsInf() {
		lo = m.Made(lo).CeilDiv(a)
	}
	if a != num.One && !hi.IsInf() {
		hi = m.Made(hi).FloorDiv(a)
	}
	return lo, hi
}

// An openSum adds up terms that are finite or have one infinity, so that any of them
// can be taken out again.
type openSum struct {
	finite num.Int
	open   int // how many terms are infinite
}

func (s *openSum) add(term num.Int) {
	if term.IsInf() {
		s.open++
	} else {
		s.finite = s.finite.Add(term)
	}
}

func (s *openSum) without(term, infinity num.Int) num.Int {
	switch {
	case s.open == 0:
		return s.finite.Sub(term)
	case s.open == 1 && term.IsInf():
		return s.finite
	}
	return infinity
}
