package search

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/relax"
	"github.com/unimod/unimod/internal/num"
)

// A core is what remains of a program for solutions that cost at most some room
// more than its relaxation: the bricks that can still move, with tighter bounds,
// and with the reduced costs for costs.
type core struct {
	*fold.Program
	cutoff num.Int   // in the core's own costs
	bricks []int     // in the whole program
	frozen []num.Int // a whole solution but for those bricks
}

// newCore returns the core of p for the terms and room of its solved relaxation.
func newCore(p *fold.Program, lp *relax.LP, terms []relax.Term, room num.Int) *core {
	c := &core{Program: &fold.Program{A: p.A, Total: slices.Clone(p.Total)}, cutoff: room, frozen: lp.Floor()}

	free := lp.Freedom()
	for _, t := range terms {
		if room.Less(t.Weight) {
			free[t.Brick]--
		}
	}
	own := make([]*fold.Brick, len(p.Bricks))
	for k, b := range p.Bricks {
		if free[k] > 0 {
			own[k] = &fold.Brick{RHS: b.RHS, Min: slices.Clone(b.Min), Max: slices.Clone(b.Max)}
		} else {
			num.SubFrom(c.Total, p.Point(c.frozen, k))
		}
	}
	for _, t := range terms {
		b, j := own[t.Brick], t.Coord
		if b == nil {
			continue
		}
		from, reach := p.Point(c.frozen, t.Brick)[j], room.FloorDiv(t.Weight)
		b.Min[j], b.Max[j] = num.Max(b.Min[j], from.Sub(reach)), num.Min(b.Max[j], from.Add(reach))
		if reach.IsZero() {
			continue
		}
		if b.Cost == nil {
			b.Cost = make([]num.Int, p.Dim())
		}
		b.Cost[j] = t.Weight.Mul(num.Of(t.Dir))
		c.cutoff = c.cutoff.Add(b.Cost[j].Mul(from))
	}
	for k, b := range own {
		if b != nil {
			c.bricks, c.Bricks = append(c.bricks, k), append(c.Bricks, *b)
		}
	}
	return c
}

// whole returns the solution of the whole program that goes with y, or nil for a nil y.
func (c *core) whole(y []num.Int) []num.Int {
	if y == nil {
		return nil
	}
	for i, k := range c.bricks {
		copy(c.Point(c.frozen, k), c.Point(y, i))
	}
	return c.frozen
}
