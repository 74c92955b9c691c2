package search

import (
	"github.com/unimod/unimod/internal/engine/ascent"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/network"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// The network simplex method alone is quicker than an ascent before it, unless there are siftedArcs
// arcs, and siftedBricks bricks for each linking row.
const siftedArcs, siftedBricks = 1 << 17, 8

// cheapestFlow returns a cheapest solution of p, if that is a minimum-cost flow problem and has one.
func cheapestFlow(m *halt.Meter, p *fold.Program, report fold.Reporter) []num.Int {
	if !p.HasCost() {
		return nil
	}
	whole := network.WholeOf(m, p)
	if whole == nil {
		return nil
	}
	if t := len(p.Bricks); t*p.Dim() >= siftedArcs && t >= siftedBricks*len(p.Total) && ascent.Suits(p) {
		g := p.A.Graph()
		if top := ascent.Climb(m, g, p, report.Phase("relax")); top != nil {
			return whole.Sift(top.Ways(g))
		}
	}
	return whole.Solve()
}
