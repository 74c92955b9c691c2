package ascent

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// Large bricks are divided into parts, at most extraParts times as many more as there are bricks.
	// More parts answer a change of the prices more smoothly, and take longer.
	extraParts = 0.15

	// noises is the number of different ways to perturb the costs of a part.
	noises = 1 << 12

	// mostShares bounds the groups into which the parts are divided for the cores. Each
	// has its own copy of the Hessian.
	mostShares = 8
)

// A part is a brick, or a fraction of one, with a perturbation of its own.
type part struct {
	basis
	brick  *fold.Brick
	weight float64   // the fraction
	noise  []float64 // by arc, between -1 and 1
}

// divide makes the parts, and the shares that solve them.
func (c *Method) divide(g *sparse.Graph) {
	noise := make([]float64, noises+c.p.Dim())
	for i := range noise {
		noise[i] = 2*num.Uniform(i) - 1
	}
	all := 0.0
	for _, size := range c.Sizes {
		all += size
	}
	t := len(c.p.Bricks)
	extra := extraParts * float64(t)
	c.parts, c.firstPart = make([]part, 0, t+int(extra)), make([]int, t+1)
	for k, size := range c.Sizes {
		c.meter.Spend(8)
		n := 1 + int(extra*size/all)
		for range n {
			from := int(noises * num.Uniform(len(c.parts)))
			c.parts = append(c.parts, part{brick: &c.p.Bricks[k], weight: 1 / float64(n), noise: noise[from:]})
		}
		c.firstPart[k+1] = len(c.parts)
	}
	c.grain = (len(c.parts) + mostShares - 1) / mostShares
	c.shares = make([]share, (len(c.parts)+c.grain-1)/c.grain)
	par.Each(c.meter, len(c.parts), c.grain, func(m *halt.Meter, lo, hi int) {
		s := newShare(g, c.link)
		nodes, arcs, n := g.Nodes(), len(s.cost), hi-lo
		links, order, ways := make([]link, nodes*n), make([]int32, nodes*n), make([]int8, arcs*n)
		for k := range n {
			m.Spend(4)
			c.parts[lo+k].basis = basis{links[k*nodes:][:nodes], order[k*nodes:][:nodes], ways[k*arcs:][:arcs]}
		}
		c.shares[lo/c.grain] = s
	})
}

// Round writes to x the mean of the parts of brick k, rounded. It writes to lo and hi the face where
// that lies: the bounds of the brick, with the arcs fixed that rest on the same one in every part.
func (c *Method) Round(k int, scratch []float64, x, lo, hi []num.Int) {
	b, parts := &c.p.Bricks[k], c.parts[c.firstPart[k]:c.firstPart[k+1]]
	clear(scratch)
	for i := range parts {
		parts[i].addTo(scratch)
	}
	for j, mean := range scratch {
		way := parts[0].ways[j]
		for i := 1; i < len(parts) && way != 0; i++ {
			if parts[i].ways[j] != way {
				way = 0
			}
		}
		v, least, most := b.Min[j], b.Min[j], b.Max[j]
		switch {
		case way > 0:
			most = least
		case way < 0:
			v, least = most, most
		default:
			v = b.Anchor(j).Add(num.Nearest(mean, 0))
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
