package peel

import (
	"math/big"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A Term is Count copies of Point.
type Term struct {
	Count num.Int
	Point []num.Int
}

// Big returns copies of t's numbers, for a result.
func (t Term) Big(m *halt.Meter, arena *num.Arena) (count *big.Int, point []*big.Int) {
	const run = 128 // numbers of the greatest length that are copied in a few milliseconds
	point = make([]*big.Int, len(t.Point))
	for j := 0; j < len(point); j += run {
		end := min(j+run, len(point))
		m.Spend(arena.Fill(point[j:end], t.Point[j:end]))
	}
	return arena.Big(t.Count), point
}

// A chain holds the terms by their differences, which take little room. So a
// result too large for memory is refused before its points are made.
type chain struct {
	m     *halt.Meter
	floor []num.Int
	flips []int32 // coordinates, starting from the floor
	steps []step

	termBytes float64
	granted   float64 // bytes that the terms may take before memory is asked again
}

// A step takes count copies of the point that flips[:end] lead to.
type step struct {
	count num.Int
	end   int
}

// watchedBytes is the size from which a result is worth watching as it grows.
const watchedBytes = 64 << 20

func newChain(m *halt.Meter, b *box) *chain {
	dim := len(b.floor)
	c := &chain{m: m, floor: b.floor, flips: make([]int32, 0, 4*dim), steps: make([]step, 0, min(dim+1, 64)), granted: watchedBytes}
	c.termBytes = 2 * float64(b.n.BigBytes())
	for _, v := range b.floor {
		c.termBytes += float64(num.Bytes + v.BigBytes())
	}
	return c
}

// flip notes that variable v is rounded the other way from now on.
func (c *chain) flip(v int32) {
	if int(v) < len(c.floor) {
		c.flips = append(c.flips, v)
	}
}

// take adds count copies of the current point.
func (c *chain) take(count num.Int) {
	c.steps = append(c.steps, step{count, len(c.flips)})
	if c.bytes() > c.granted {
		c.reserve()
		c.granted = 1.25 * c.bytes()
	}
}

func (c *chain) bytes() float64 { return float64(len(c.steps)) * c.termBytes }

func (c *chain) reserve() { c.m.ReserveBytes("the decomposition", c.bytes()) }

// terms writes out the points. It uses up the floor.
func (c *chain) terms() []Term {
	c.reserve()
	point, other := c.floor, make([]num.Int, len(c.floor))
	for j, v := range point {
		c.m.Spend(words(v))
		other[j] = v.Add(num.One)
	}
	terms, done := make([]Term, len(c.steps)), 0
	points := num.Zeros(len(terms) * len(point))
	for k, s := range c.steps {
		for _, j := range c.flips[done:s.end] {
			point[j], other[j] = other[j], point[j]
		}
		terms[k], done = Term{s.count, append(points[k*len(point):][:0:len(point)], point...)}, s.end
		c.m.Spend(1 + len(point))
	}
	return terms
}
