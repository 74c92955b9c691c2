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
	brick *fold.Brick

	weight float64   // the fraction
	noise  []float64 // by arc, between -1 and 1
	active []uint16  // the arcs that are in the tree, or may come near a tie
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
		active := make([]uint16, arcs*n)
		for k := range n {
			m.Spend(4)
			c.parts[lo+k].active = active[k*arcs:][:0:arcs]
			c.parts[lo+k].basis = basis{links[k*nodes:][:nodes], order[k*nodes:][:nodes], ways[k*arcs:][:arcs]}
		}
		c.shares[lo/c.grain] = s
	})
}
