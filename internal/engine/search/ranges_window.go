package search

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// A window is one brick and a few others, with the rest frozen at a solution. Its
// solutions are solutions of the whole, found at a cost that does not depend on the
// number of bricks. Small windows are cheaper, and large ones make up for more.
const firstWindow, windowGrowth = 8, 4

// bricksPerShare is how many bricks a core takes at a time, where each is a search.
const bricksPerShare = 4

// brickByBrick closes the gaps that need no look at the whole program, on all cores.
func (g *rangeSearch) brickByBrick(report fold.Reporter) {
	p := g.program
	if len(p.Bricks) < 2 {
		return
	}
	var bricks []int
	ranges := make([][]int, len(p.Bricks))
	for i, at := range g.reached.At {
		g.meter.Spend(4)
		k, _ := p.Locate(at)
		if ranges[k] == nil {
			bricks = append(bricks, k)
		}
		ranges[k] = append(ranges[k], i)
	}
	roomy := roomiestFirst(g.meter, p)
	par.EachReported(g.meter, len(bricks), bricksPerShare, report.Phase("bounds"), func(m *halt.Meter, lo, hi int) {
		for _, k := range bricks[lo:hi] {
			local := &rangeSearch{meter: m, shape: g.shape, reached: part(g.reached, ranges[k], p.Start(k)), limit: part(g.limit, ranges[k], p.Start(k))}
			local.closeBrick(p, g.x, k, roomy)
			for t, i := range ranges[k] {
				g.reached.Lo[i], g.reached.Hi[i] = local.reached.Lo[t], local.reached.Hi[t]
				g.limit.Lo[i], g.limit.Hi[i] = local.limit.Lo[t], local.limit.Hi[t]
			}
		}
	})
}

// part returns some ranges of one brick, as those of a program that has it first.
func part(r *fold.Ranges, which []int, first int) *fold.Ranges {
	out := fold.NewRanges(make([]int, len(which)))
	for t, i := range which {
		out.At[t], out.Lo[t], out.Hi[t] = r.At[i]-first, r.Lo[i], r.Hi[i]
	}
	return out
}

// roomiestFirst orders the bricks by how far their positions can move.
func roomiestFirst(m *halt.Meter, p *fold.Program) []int {
	order, room := make([]int, len(p.Bricks)), make([]float64, len(p.Bricks))
	for k, b := range p.Bricks {
		m.Spend(2 * b.Size())
		order[k] = k
		for j, lo := range b.Min {
			if width := b.Max[j].Sub(lo); width.IsInf() {
				room[k] += 64
			} else {
				room[k] += float64(width.BitLen())
			}
		}
	}
	slices.SortFunc(order, func(a, b int) int {
		m.Spend(4)
		return cmp.Or(cmp.Compare(room[b], room[a]), a-b)
	})
	return order
}

// closeBrick works on the ranges of brick k of p, which x solves. It looks for better
// limits in the brick alone, and for witnesses in ever larger windows.
func (g *rangeSearch) closeBrick(p *fold.Program, x []num.Int, k int, roomy []int) {
	if g.shape == nil && firstWindow <= len(p.Bricks)/2 {
		g.limitAlone(p, x, k) // for a graph, propagation has done nearly as well
	}
	for size := firstWindow; size <= len(p.Bricks)/2 && !g.done(); size *= windowGrowth {
		g.enter(p, x, k, roomy[:size])
		for i, dir := range g.open() {
			if g.misses < mostMisses {
				g.pin(i, dir)
			}
		}
	}
}

// enter makes the rangeSearch's program the window of brick k and some others.
func (g *rangeSearch) enter(p *fold.Program, x []num.Int, k int, others []int) {
	bricks := []fold.Brick{p.Bricks[k]}
	g.x = slices.Clone(p.Point(x, k))
	for _, other := range others {
		if g.meter.Spend(p.Bricks[other].Size()); other != k {
			bricks, g.x = append(bricks, p.Bricks[other]), append(g.x, p.Point(x, other)...)
		}
	}
	g.meter.Reserve("a window of bricks", len(g.x), 32)
	window := p.Over(bricks)
	window.Total = p.Linked(window.Sum(g.x))
	g.program, g.isWindow, g.mover, g.misses = window, true, nil, 0
}

// limitAlone lowers the limits to what brick k reaches without the linking rows.
func (g *rangeSearch) limitAlone(p *fold.Program, x []num.Int, k int) {
	reached := &fold.Ranges{At: g.reached.At, Lo: slices.Clone(g.reached.Lo), Hi: slices.Clone(g.reached.Hi)}
	(&rangeSearch{meter: g.meter, program: p.Alone(k), x: p.Point(x, k), reached: reached, limit: g.limit}).closeAll(fold.Silence)
}
