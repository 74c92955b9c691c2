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

// flowTies is how many circuits for each linking row the ascent may leave near a tie. Each that is left
// costs the network simplex method little, and each pass of the ascent costs much.
const flowTies = 10

// SiftFlow returns a cheapest solution of p, if that is a large minimum-cost flow problem with many
// bricks. It returns nil if p is none, and if it finds no solution. Then [Solve] decides.
func SiftFlow(m *halt.Meter, p *fold.Program, report fold.Reporter) *network.Flow {
	t := len(p.Bricks)
	if p.General || len(p.Total) == 0 || t*p.Dim() < siftedArcs || t < siftedBricks*len(p.Total) || !ascent.Suits(p) || !p.HasCost() {
		return nil
	}
	whole, g := network.WholeOf(m, p), p.A.Graph()
	if whole == nil {
		return nil
	}
	top := ascent.Climb(m, g, p, flowTies, report.Phase("relax"))
	if top == nil {
		return nil
	}
	return whole.Sift(top.Ways(g))
}

// cheapestFlow returns a cheapest solution of p, if that is a minimum-cost flow problem and has one.
func cheapestFlow(m *halt.Meter, p *fold.Program) []num.Int {
	if !p.HasCost() {
		return nil
	}
	whole := network.WholeOf(m, p)
	if whole == nil {
		return nil
	}
	return whole.Solve()
}
