package branch

import (
	"math"

	"github.com/unimod/unimod/internal/num"
)

// Floating point appears here only to choose among branches that are all valid.

// A candidate is a fractional position, with the moves to either side of it.
type candidate struct {
	at       int
	floor    num.Int
	down, up move
}

// A move takes a position some distance to an integer, from a node of some value.
type move struct {
	side            side
	distance, value float64
}

type side struct {
	at int
	up bool
}

// A history holds the pseudo-costs: how much moves have raised the relaxation's
// value, for each unit of distance.
type history struct {
	last  move // that led to the current node; of distance 0 once learnt from
	rises map[side]mean
	all   mean
}

type mean struct{ sum, count float64 }

func (h *history) learn(value float64) {
	rise := (value - h.last.value) / h.last.distance
	if h.last.distance > 0 && rise >= 0 && !math.IsInf(rise, 0) {
		if h.rises == nil {
			h.rises = map[side]mean{}
		}
		m := h.rises[h.last.side]
		h.rises[h.last.side] = mean{m.sum + rise, m.count + 1}
		h.all = mean{h.all.sum + rise, h.all.count + 1}
	}
	h.last = move{}
}

// expect returns the likely rise from a move.
func (h *history) expect(m move) float64 {
	usual := (h.all.sum + 1) / (h.all.count + 1)
	if seen, ok := h.rises[m.side]; ok {
		return m.distance * (seen.sum/seen.count + usual/16)
	}
	return m.distance * usual
}

// pick returns the most promising fractional position that is not wide, if
// there is one. With costs that is where both sides should rise most, and without
// it is where the span is shortest.
func (t *tree) pick() (best candidate, found bool) {
	value, det, bestScore := t.value(), t.lp.Det().Log2(), 0.0
	for b := range t.lp.Basics {
		at := t.position(b.Brick, b.Coord)
		if b.Rest.IsZero() || t.wide(at) {
			continue
		}
		part := math.Exp2(b.Rest.Log2() - det)
		c := candidate{at, b.Floor, move{side{at, false}, part, value}, move{side{at, true}, 1 - part, value}}
		score := t.history.expect(c.down) * t.history.expect(c.up)
		if !t.costly {
			score -= t.spans[at].hi.Sub(t.spans[at].lo).Log2()
		}
		if !found || score > bestScore {
			best, bestScore, found = c, score, true
		}
	}
	return best, found
}

// branchAround branches on a candidate, and goes to the side that should rise less.
func (t *tree) branchAround(c candidate) {
	upFirst := t.history.expect(c.up) <= t.history.expect(c.down)
	first, second := c.down, c.up
	if upFirst {
		first, second = second, first
	}
	t.history.last = first
	t.branch(c.at, c.floor, upFirst, second)
}
