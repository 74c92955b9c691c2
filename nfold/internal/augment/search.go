package augment

// Finding a step of a given length: assign the parts of a pattern to bricks that
// have room for them, at a negative price in all.
//
// Hemmecke, Onn and Romanchuk run a dynamic program over all bricks. Here a part
// is offered only to its m cheapest bricks, where m is the size of the pattern:
// one of those holds no other part, so a dearer brick is never needed. What is
// left does not depend on the number of bricks. It is searched depth first, and
// nearly every pattern is dismissed at once, by the sum of its parts' least prices.

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A step gives parts[i] to bricks[i]. The zero step stands for none.
type step struct {
	parts  pattern
	bricks []int
	price  num.Int // for a length of 1
}

// A pricer knows what each brick charges for each part, and how many it can take.
type pricer struct {
	*moves
	meter    *halt.Meter
	dim      int
	room     []num.Int // by brick, coordinate and side: how far the coordinate may move
	needs    [][]need  // by part
	rankings []ranking // by part
}

// A need is the room that a part takes on one side of one coordinate.
type need struct {
	side   int
	amount num.Int
}

// side numbers the move of coordinate j in the direction of sign.
func side(j, sign int) int {
	if sign < 0 {
		return 2*j + 1
	}
	return 2 * j
}

func (m *pricer) roomIn(brick int) []num.Int { return m.room[2*m.dim*brick:][:2*m.dim] }

// setScale makes each part stand for 2^scale times its vector.
func (m *pricer) setScale(scale int) {
	m.needs = make([][]need, len(m.parts))
	for part, entries := range m.parts {
		for _, e := range entries {
			m.needs[part] = append(m.needs[part], need{side(e.At, e.Value), m.meter.Made(num.Of(e.Value).Abs().Lsh(scale))})
		}
	}
}

func (m *pricer) fits(part, brick int) bool {
	room := m.roomIn(brick)
	for _, n := range m.needs[part] {
		if room[n.side].Less(n.amount) {
			return false
		}
	}
	return true
}

// book takes the room for a part if sign is negative, and else gives it back. A
// part frees no room for another: those of a Graver element never cancel in a brick.
func (m *pricer) book(part, brick, sign int) {
	room := m.roomIn(brick)
	for _, n := range m.needs[part] {
		room[n.side] = room[n.side].AddSigned(sign, n.amount)
	}
}

// search returns an improving step if any Graver element is one. If thorough, the
// step is as cheap as all of them. Otherwise it is the cheapest of the fewest parts.
func (m *pricer) search(thorough bool) step {
	d := assigner{pricer: m}
	for _, parts := range m.patterns {
		if !thorough && d.best.parts != nil && len(parts) > len(d.best.parts) {
			break
		}
		var bound num.Int
		for _, part := range parts {
			bound = bound.Add(m.rankings[part].least())
			if bound.IsInf() {
				break
			}
		}
		m.meter.Made(bound)
		if bound.Less(d.best.price) {
			d.parts = parts
			d.assign(0, 0, bound)
		}
	}
	return d.best
}

// An assigner looks for the cheapest way to assign one pattern.
type assigner struct {
	*pricer
	parts    pattern
	bricks   [maxPatternSize]int  // where the parts assigned so far are
	inTheWay [maxPatternSize]bool // whether a later part was turned away from that brick
	best     step
}

// assign places the parts from i on, the first of them at the given rank or later.
// The price is bound if each gets its cheapest brick.
func (d *assigner) assign(i, rank int, bound num.Int) {
	if i == len(d.parts) {
		d.best = step{d.parts, slices.Clone(d.bricks[:i]), bound}
		return
	}
	part := d.parts[i]
	r := &d.rankings[part]
	if i == 0 || part != d.parts[i-1] {
		rank = 0 // only equal parts are assigned in order of rank
	}
	for ; rank < min(len(d.parts), len(r.price)); rank++ {
		brick := r.nth(rank)
		price := d.meter.Made(bound.Add(r.price[brick].Sub(r.least())))
		if !price.Less(d.best.price) {
			return
		}
		if !d.fits(part, brick) {
			for before, other := range d.bricks[:i] {
				d.inTheWay[before] = d.inTheWay[before] || other == brick
			}
			continue
		}
		d.bricks[i], d.inTheWay[i] = brick, false
		d.book(part, brick, -1)
		d.assign(i+1, rank, price)
		d.book(part, brick, +1)
		if !d.inTheWay[i] {
			return // moving this part to a dearer brick would help no other
		}
	}
}
