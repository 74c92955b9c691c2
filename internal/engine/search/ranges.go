package search

import (
	"iter"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/heuristic/repair"
	"github.com/unimod/unimod/internal/engine/pass"
	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// Ranges widens r to the least and greatest values over all solutions of p, which has
// no costs and the solution x. An end is infinite where there is none.
//
// An end is known once a solution reaches a limit that no solution passes. Propagation
// gives the first limits, and every solution found is a witness for all positions. Most
// ends are found by one brick and a few others (ranges_window.go). The rest share one
// relaxation (ranges_relax.go), and those that it leaves open get a search of their own.
func Ranges(m *halt.Meter, p *fold.Program, x []num.Int, r *fold.Ranges, report fold.Reporter) {
	p = propagate.Tighten(m, p)
	parts := pass.Split(m, p)
	if parts == nil {
		rangesOfPart(m, p, x, r, report)
		return
	}
	m.Stop(fault.Own(r.Include(m, p, x))) // which settles the fixed positions
	asked, own := make([][]int, len(parts.List)), make([][]int, len(parts.List))
	for i, at := range r.At {
		if n, local := parts.Locate(at); n >= 0 {
			asked[n], own[n] = append(asked[n], i), append(own[n], local)
		}
	}
	par.EachReported(m, len(asked), 1, report.Phase("bounds"), func(m *halt.Meter, n, _ int) {
		if asked[n] == nil {
			return
		}
		found := fold.NewRanges(own[n])
		rangesOfPart(m, parts.List[n].Program, parts.List[n].Project(x), found, fold.Silence)
		for t, i := range asked[n] {
			r.Lo[i], r.Hi[i] = found.Lo[t], found.Hi[t]
		}
	})
}

// rangesOfPart is Ranges for a program with tight bounds and no independent parts.
func rangesOfPart(m *halt.Meter, p *fold.Program, x []num.Int, r *fold.Ranges, report fold.Reporter) {
	g := &rangeSearch{meter: m, program: p, reached: r, limit: fold.NewRanges(r.At)}
	g.witness(x)
	if !p.General && p.Link == nil {
		if shape := brick.NewShape(p.A); shape.Graph != nil {
			g.shape = shape
		}
	}
	for i, at := range r.At {
		m.Spend(4)
		k, j := p.Locate(at)
		g.limit.Lo[i], g.limit.Hi[i] = p.Bricks[k].Min[j], p.Bricks[k].Max[j]
	}
	g.brickByBrick(report)
	g.closeAll(report)
}

// A rangeSearch closes the gaps between what solutions have reached and the limits.
type rangeSearch struct {
	meter          *halt.Meter
	program        *fold.Program
	isWindow       bool
	shape          *brick.Shape  // if sweeps apply
	mover          *repair.Mover // otherwise, once it is needed
	x              []num.Int     // the last solution
	reached, limit *fold.Ranges
	misses         int // how often pin has failed, less how often it has not
}

// mostMisses is how far the failures of pin may outnumber its successes before a rangeSearch
// leaves the other ends to stronger methods.
const mostMisses = 2

// open yields the range and the direction of each end that is not known when its turn comes.
func (g *rangeSearch) open() iter.Seq2[int, int] {
	return func(yield func(i, dir int) bool) {
		for i := range g.reached.At {
			g.meter.Spend(4)
			for _, dir := range [...]int{1, -1} {
				if !g.known(i, dir) && !yield(i, dir) {
					return
				}
			}
		}
	}
}

func (g *rangeSearch) known(i, dir int) bool { return g.reached.End(i, dir).Eq(*g.limit.End(i, dir)) }

func (g *rangeSearch) done() bool {
	for range g.open() {
		return false
	}
	return true
}

// offer widens what is reached to x, and reports whether that is a solution.
func (g *rangeSearch) offer(x []num.Int) bool {
	if x == nil || g.reached.Include(g.meter, g.program, x) != nil {
		return false
	}
	g.x = x
	return true
}

// witness is offer for what must be a solution.
func (g *rangeSearch) witness(x []num.Int) {
	g.meter.Stop(fault.Own(g.reached.Include(g.meter, g.program, x)))
	g.x = x
}

// closeAll finds every end that is open.
func (g *rangeSearch) closeAll(report fold.Reporter) {
	var relaxed *rangeRelaxation
	for i, dir := range g.open() {
		report("bounds", i, len(g.reached.At))
		if g.misses < mostMisses && g.pin(i, dir) {
			continue
		}
		if relaxed == nil {
			relaxed = newRangeRelaxation(g.meter, g.program)
		}
		pushing := g.program.Pushing(g.reached.At[i], dir)
		bound, x := relaxed.push(pushing, g.reached.At[i], dir)
		g.offer(x)
		// The cost of pushing is the position times -dir.
		sign, limit := num.Of(-dir), g.limit.End(i, dir)
		*limit = num.Max(bound, limit.Mul(sign)).Mul(sign)
		if !g.known(i, dir) && !g.pin(i, dir) {
			g.search(pushing, i, dir)
		}
	}
}

// search finds an end by solving the program that pushes toward it.
func (g *rangeSearch) search(pushing *fold.Program, i, dir int) {
	sign := num.Of(-dir)
	best := fold.NewIncumbent[[]num.Int](num.Inf)
	best.Offer(g.x, g.x[g.reached.At[i]].Mul(sign))
	best.Raise(g.limit.End(i, dir).Mul(sign))
	if Solve(g.meter, pushing, best, fold.Silence); best.Ray != nil {
		g.meter.Stop(fault.Own(g.reached.IncludeRay(g.meter, g.program, best.Ray)))
	} else {
		g.witness(best.Best)
	}
	*g.limit.End(i, dir) = *g.reached.End(i, dir)
}
