package ascent

import (
	"github.com/unimod/unimod/internal/num"
)

// A price that few bricks care about is further off than the width says: by up to doubtShare
// times as much, and at least leastDoubt.
const doubtShare, leastDoubt = 10, 3

// Doubt returns how far a price may be off, as a rule.
func (c *Method) Doubt() float64 { return max(doubtShare*c.Width, leastDoubt) }

// commonWays writes the way that each arc has in all parts of brick k, or 0 where they differ.
func (c *Method) commonWays(k int, ways []int8) {
	parts := c.parts[c.firstPart[k]:c.firstPart[k+1]]
	copy(ways, parts[0].ways)
	for _, other := range parts[1:] {
		for j, way := range ways {
			if other.ways[j] != way {
				ways[j] = 0
			}
		}
	}
}

// Round writes to x the mean of the parts of brick k, rounded. It writes to lo and hi the face where
// that lies: the bounds of the brick, with the arcs fixed that rest on the same one in every part.
func (c *Method) Round(k int, scratch []float64, x, lo, hi []num.Int) {
	b, parts := &c.p.Bricks[k], c.parts[c.firstPart[k]:c.firstPart[k+1]]
	clear(scratch)
	for i := range parts {
		parts[i].addTo(scratch)
	}
	ways := make([]int8, len(x))
	c.commonWays(k, ways)
	for j, way := range ways {
		v, least, most := b.Min[j], b.Min[j], b.Max[j]
		switch {
		case way > 0:
			most = least
		case way < 0:
			v, least = most, most
		default:
			v = b.Anchor(j).Add(num.Nearest(scratch[j], 0))
		}
		num.Put(&x[j], v)
		num.Put(&lo[j], least)
		num.Put(&hi[j], most)
	}
}

// addTo adds the vertex of a part, times its weight, to a point that is measured from the anchors of its brick.
func (p *part) addTo(point []float64) {
	for j, least := range p.brick.Min {
		if p.ways[j] < 0 && !least.IsInf() {
			point[j] += p.weight * span(p.brick, int32(j))
		}
	}
	for _, l := range p.links {
		if int(l.arc) >= len(point) {
			continue
		}
		aboveMin, belowMax := l.down, l.up
		if l.way < 0 {
			aboveMin, belowMax = belowMax, aboveMin
		}
		if p.brick.Min[l.arc].IsInf() {
			point[l.arc] -= p.weight * belowMax
		} else {
			point[l.arc] += p.weight * aboveMin
		}
	}
}
