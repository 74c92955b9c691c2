package search

import (
	"cmp"
	"errors"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/sweep"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// A window is one brick and a few others, with the rest frozen at a solution. Its
// solutions are solutions of the whole, found at a cost that does not depend on the
// number of bricks. Small windows are cheaper, and large ones make up for more.
const firstWindow, windowGrowth = 8, 4

// brickByBrick closes the gaps that need no look at the whole program, on all cores.
func (g *ranger) brickByBrick(report fold.Reporter) {
	p, d := g.program, g.program.Dim()
	if len(p.Bricks) < 2 {
		return
	}
	var bricks []int
	ranges := make([][]int, len(p.Bricks))
	for i, at := range g.reached.At {
		g.meter.Spend(4)
		if ranges[at/d] == nil {
			bricks = append(bricks, at/d)
		}
		ranges[at/d] = append(ranges[at/d], i)
	}
	roomy := roomiestFirst(g.meter, p)
	par.EachReported(g.meter, len(bricks), bricksPerShare, report.Phase("bounds"), func(m *halt.Meter, lo, hi int) {
		for _, k := range bricks[lo:hi] {
			local := &ranger{meter: m, shape: g.shape, reached: part(g.reached, ranges[k], d), limit: part(g.limit, ranges[k], d)}
			local.closeBrick(p, g.x, k, roomy)
			for t, i := range ranges[k] {
				g.reached.Lo[i], g.reached.Hi[i] = local.reached.Lo[t], local.reached.Hi[t]
				g.limit.Lo[i], g.limit.Hi[i] = local.limit.Lo[t], local.limit.Hi[t]
			}
		}
	})
}

// part returns some ranges of one brick, as those of a program that has it first.
func part(r *fold.Ranges, which []int, d int) *fold.Ranges {
	out := fold.NewRanges(make([]int, len(which)))
	for t, i := range which {
		out.At[t], out.Lo[t], out.Hi[t] = r.At[i]%d, r.Lo[i], r.Hi[i]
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

// closeBrick works on the ranges of brick k of p, which x solves. It looks for witnesses
// in ever larger windows, and for better limits in the brick alone.
func (g *ranger) closeBrick(p *fold.Program, x []num.Int, k int, roomy []int) {
	linked := len(p.Total) > 0
	for size := firstWindow; linked && size <= len(p.Bricks)/2 && !g.done(); size *= windowGrowth {
		g.enter(p, x, k, roomy[:size])
		for i, dir := range g.open() {
			if g.misses < mostMisses {
				g.pin(i, dir)
			}
		}
		if size == firstWindow && g.shape == nil {
			g.limitAlone(p, x, k)
		}
	}
	if !linked {
		g.limitAlone(p, x, k)
		g.reached = g.limit
	}
}

// enter makes the ranger's program the window of brick k and some others.
func (g *ranger) enter(p *fold.Program, x []num.Int, k int, others []int) {
	g.meter.Reserve("a window of bricks", len(others)+1, 128+16*p.Dim())
	window := &fold.Program{A: p.A, Link: p.Link, General: p.General, Bricks: append(make([]fold.Brick, 0, len(others)+1), p.Bricks[k])}
	g.x = append(make([]num.Int, 0, (len(others)+1)*p.Dim()), p.Point(x, k)...)
	sum := slices.Clone(g.x)
	for _, other := range others {
		g.meter.Spend(2 * p.Dim())
		if other != k {
			window.Bricks, g.x = append(window.Bricks, p.Bricks[other]), append(g.x, p.Point(x, other)...)
			num.AddTo(sum, p.Point(x, other))
		}
	}
	window.Total = p.Linked(sum)
	g.program, g.misses = window, 0
}

// limitAlone lowers the limits to what brick k reaches without the linking rows.
func (g *ranger) limitAlone(p *fold.Program, x []num.Int, k int) {
	reached := &fold.Ranges{At: g.reached.At, Lo: slices.Clone(g.reached.Lo), Hi: slices.Clone(g.reached.Hi)}
	alone := &fold.Program{A: p.A, Link: noLink(p), General: p.General, Bricks: p.Bricks[k : k+1]}
	(&ranger{meter: g.meter, program: alone, x: p.Point(x, k), reached: reached, limit: g.limit}).settle(fold.Silence)
}

// pin looks for a solution at the limit of an end, and reports whether it found one.
func (g *ranger) pin(i, dir int) bool {
	p, limit := g.program, *g.limit.End(i, dir)
	if limit.IsInf() {
		return false
	}
	k, j := g.reached.At[i]/p.Dim(), g.reached.At[i]%p.Dim()
	b, free := &p.Bricks[k], p.Bricks[k]
	b.Min, b.Max = slices.Clone(b.Min), slices.Clone(b.Max)
	b.Min[j], b.Max[j] = limit, limit
	x := g.resolve(k)
	*b = free
	if x == nil {
		g.misses++
		return false
	}
	g.misses--
	g.witness(x)
	return true
}

// resolve returns a solution after the bounds of brick k have narrowed, or nil if it finds none.
func (g *ranger) resolve(k int) []num.Int {
	m, p := g.meter, g.program
	if g.shape == nil {
		best := fold.NewIncumbent[[]num.Int](num.One) // a finite cutoff spares the explanation of a "no"
		if err := Solve(m, p, best, fold.Silence); !errors.As(err, new(*fold.Infeasible)) {
			m.Stop(err)
		}
		return best.Best
	}
	m.Reserve("another solution", len(g.x), 16)
	x, b := slices.Clone(g.x), &p.Bricks[k]
	point, residual := p.Point(x, k), slices.Clone(p.Point(x, k))
	if g.shape.Solver(m).Fit(point, b.RHS, b.Min, b.Max) != nil {
		return nil
	}
	num.SubFrom(residual, point)
	if !num.AllZero(residual) {
		sweep.New(m, g.shape.Graph, p, x, residual).Descend(fold.Silence, nil)
	}
	if !num.AllZero(residual) {
		return nil
	}
	return x
}
