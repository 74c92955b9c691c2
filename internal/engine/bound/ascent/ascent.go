// Package ascent estimates the optimal prices of the linking rows, for a program of many bricks
// that are networks. It works in floating point, and nothing that it returns is trusted.
//
// The method is Newton's, on the Lagrangian dual. That is a concave function of the prices with a
// kink wherever a circuit of some brick ties, and many bricks make the kinks so dense that it looks
// smooth. Its gradient is what the cheapest points of the bricks leave of Total. Its Hessian is
// estimated from the circuits within some width of a tie, and the width shrinks with the steps. One
// pass over the bricks gives both, and each pass starts from the bases of the last.
//
// A very large brick, or many with the same costs, would still make a sharp kink. So large bricks are
// divided into parts, and the costs of each part are perturbed by about the width (Duchi, Bartlett and
// Wainwright, "Randomized smoothing for stochastic optimization", 2012).
package ascent

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// The dual looks smooth enough from leastBricks bricks on, and bricksPerLink for each linking row.
	leastBricks, bricksPerLink = 100, 2

	// The first width is firstWidth times the mean cost. Each further one is widthPerStep times the last
	// step, and at least leastKept of the last width. After a step that went over the top it is at most
	// keptAfterOvershoot of that. A width that shrinks too soon leaves the prices short of the top.
	firstWidth, widthPerStep, leastKept, keptAfterOvershoot = 0.3, 3, 1.0 / 3, 0.55

	// The method has converged once its step is short, and the width holds only tiesPerLink circuits for
	// each linking row, and fewTies more. Fewer make the last steps erratic, and more burden the exact method.
	tiesPerLink, fewTies = 3, 32

	// True ties never get few. Costs are integers, so what is within leastWidth of a tie most likely is
	// one. And floating point cannot resolve less than finestWidth times the first width.
	leastWidth, finestWidth = 0.03, 1e-11

	// It has stalled after patience passes that neither halve the width nor make it the widest so far. The
	// prices are still of use if it is below usefulWidth times the widest.
	patience, usefulWidth = 8, 0.02

	// Without a solution the prices run away, and the width grows to mostWidening times the first.
	mostWidening = 100

	// largest is the size of number past which products of a few might leave the range of a float64.
	largest = 1 << 200
)

// A Method is a point on its way to the top.
type Method struct {
	Prices []float64 // of the linking rows
	Width  float64   // about how far they may be off
	Ties   float64   // about how many circuits are within that of a tie
	Sizes  []float64 // by brick: about how large its numbers are

	meter *halt.Meter
	p     *fold.Program
	link  *sparse.Matrix
	last  newtonStep

	passes    int
	leeway    float64 // how far the worth of a coordinate may still move before dropped arcs matter
	parts     []part
	firstPart []int // by brick, and then the number of parts
	shares    []share
	grain     int // parts in a share
}

// Suits reports whether p has enough bricks for Climb, and few enough coordinates for its lists of them.
func Suits(p *fold.Program) bool {
	return len(p.Bricks) >= max(leastBricks, bricksPerLink*len(p.Total)) && p.Dim() <= math.MaxUint16
}

// Climb runs the method on p, whose matrix has the graph g, until few circuits are near a tie.
// It reports each pass. It returns nil if it does not come near the top.
func Climb(m *halt.Meter, g *sparse.Graph, p *fold.Program, report func(done, n int)) *Method {
	links := float64(len(p.Total))
	c := &Method{Prices: make([]float64, len(p.Total)), meter: m, p: p, link: p.Linking()}
	first := firstWidth * c.measure()
	if !(0 < first && max(first, slices.Max(c.Sizes)) < largest) {
		return nil
	}
	m.ReserveBytes("the relaxation", float64(len(p.Bricks))*float64(250+4*p.Dim()+44*g.Nodes())+4*(mostShares+1)*links*links)
	c.divide(g)
	c.Width = first
	floor, widest := max(leastWidth, finestWidth*first), first
	for record, idle := first, 0; idle < patience && widest < mostWidening*first; c.passes++ {
		report(c.passes, 0)
		if !c.pass() {
			return nil
		}
		length, overshot := c.step()
		if length < c.Width/2 && (c.Ties < tiesPerLink*links+fewTies || c.Width <= floor) {
			return c
		}
		next := max(widthPerStep*length, leastKept*c.Width)
		if overshot {
			next = min(next, keptAfterOvershoot*c.Width)
		}
		c.Width, idle = max(next, floor), idle+1
		if c.Width < record/2 || c.Width > widest {
			record, widest, idle = c.Width, max(widest, c.Width), 0
		}
	}
	if c.Width < usefulWidth*widest {
		return c
	}
	return nil
}

// measure sets the sizes of the bricks, and returns the mean size of the costs.
func (c *Method) measure() (meanCost float64) {
	p := c.p
	c.Sizes = make([]float64, len(p.Bricks))
	costs := make([]float64, len(p.Bricks))
	par.Each(c.meter, len(p.Bricks), p.Grain(), func(m *halt.Meter, lo, hi int) {
		for k := lo; k < hi; k++ {
			b, size, cost := &p.Bricks[k], 1.0, 0.0
			m.Spend(len(b.RHS) + len(b.Cost))
			for _, v := range b.RHS {
				size = max(size, math.Abs(v.Float()))
			}
			for _, v := range b.Cost {
				cost += math.Abs(v.Float())
			}
			c.Sizes[k], costs[k] = size, cost
		}
	})
	for _, cost := range costs {
		meanCost += cost / float64(len(p.Bricks)*p.Dim())
	}
	return meanCost
}
