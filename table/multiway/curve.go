package multiway

import "github.com/unimod/unimod/internal/num"

// A curve is the convex, piecewise linear cost of one number: a cell, or an entry of a
// margin. The number is the anchor plus one amount from each piece. The slopes rise from
// piece to piece, so a cheapest choice of amounts fills the pieces outward from the anchor,
// and a piece can be a column of an integer program.
type curve struct {
	anchor, cost num.Int // a value, and what it costs
	pieces       []piece // none if the number is fixed
}

// curveWork is what it takes to set a curve and to read it.
const curveWork = 32

// A piece is an amount from min to max, at a cost of slope a unit.
type piece struct{ min, max, slope num.Int }

// fix makes c the number that can only be v.
func (c *curve) fix(v, cost num.Int) { c.anchor, c.cost, c.pieces = v, cost, c.pieces[:0] }

// line makes c a number from lo to hi at a cost of slope a unit.
func (c *curve) line(lo, hi, slope num.Int) {
	if lo.Eq(hi) {
		c.fix(lo, lo.Mul(slope))
		return
	}
	c.fix(num.Int{}, num.Int{})
	c.pieces = append(c.pieces, piece{lo, hi, slope})
}

// bend makes c a number from lo to hi. Its slope changes at the knees
// a <= b. The caller sets the cost of the anchor.
func (c *curve) bend(lo, hi, a, b, below, between, above num.Int) {
	a, b = a.Clamp(lo, hi), b.Clamp(lo, hi)
	anchor := a
	if a.IsInf() {
		anchor = num.Min(b, num.Int{})
	}
	c.fix(anchor, num.Int{})
	if lo.Less(a) {
		c.pieces = append(c.pieces, piece{min: lo.Sub(a), slope: below})
	}
	if a.Less(b) {
		c.pieces = append(c.pieces, piece{a.Sub(anchor), b.Sub(anchor), between})
	}
	if b.Less(hi) {
		c.pieces = append(c.pieces, piece{max: hi.Sub(b), slope: above})
	}
}
