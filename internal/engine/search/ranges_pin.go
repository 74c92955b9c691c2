package search

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/heuristic/repair"
	"github.com/unimod/unimod/internal/engine/heuristic/sweep"
	"github.com/unimod/unimod/internal/num"
)

// pin looks for a solution at the limit of an end, near the last solution if it can, and
// reports whether it found one. Its failure proves nothing.
func (g *rangeSearch) pin(i, dir int) (found bool) {
	at, limit := g.reached.At[i], *g.limit.End(i, dir)
	switch {
	case limit.IsInf():
		return false
	case g.shape != nil:
		found = g.offer(g.pinBySweeps(at, limit))
	default:
		found = g.offer(g.pinByChains(at, limit)) || g.isWindow && g.offer(g.pinBySearch(at, limit))
	}
	if found {
		g.misses--
	} else {
		g.misses++
	}
	return found
}

// pinned returns the program with a position fixed at a value.
func (g *rangeSearch) pinned(at int, value num.Int) *fold.Program {
	brick, j := g.program.Locate(at)
	return g.program.With(func(k int, b *fold.Brick) {
		g.meter.Spend(4)
		if k == brick {
			b.Min, b.Max = slices.Clone(b.Min), slices.Clone(b.Max)
			b.Min[j], b.Max[j] = value, value
		}
	})
}

func (g *rangeSearch) pinBySweeps(at int, value num.Int) []num.Int {
	m, p := g.meter, g.pinned(at, value)
	m.Reserve("another solution", len(g.x), 16)
	x, k := slices.Clone(g.x), at/p.Dim()
	b, point, residual := &p.Bricks[k], p.Point(x, k), slices.Clone(p.Point(x, k))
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

func (g *rangeSearch) pinByChains(at int, value num.Int) []num.Int {
	if g.mover == nil {
		g.mover = repair.NewMover(g.meter, g.program)
	}
	return g.mover.Move(g.x, at, value)
}

func (g *rangeSearch) pinBySearch(at int, value num.Int) []num.Int {
	best := anySolution()
	Solve(g.meter, g.pinned(at, value), best, fold.Silence)
	return best.Best
}
