package schedule

// Shares follow results. A method's yield is the part of the gap that it has closed of late, for the work
// that it was given. The method with the best yield gets its full share, and the others less in
// proportion. While no method yields anything, all have their full shares.

import (
	"math"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
)

const (
	// leastFavour is the part of its share that a method keeps whatever it yields, so that each goes on.
	leastFavour = 1.0 / 16

	// Yields below slightYield are all about the same: a bound that creeps is no sign that a method will end.
	slightYield = 0.01
)

// A gap is the range in which the least cost is known to lie.
type gap struct{ cost, bound num.Int }

func gapOf[S any](in *fold.Incumbent[S]) gap { return gap{in.Cost, in.Bound} }

// closedBy returns the part of g that lies outside a later gap. While one end is missing, the
// size of the other stands in for the width. A first end counts for the whole.
func (g gap) closedBy(later gap) float64 {
	width := g.cost.Sub(g.bound)
	part := func(from, to num.Int) float64 {
		switch {
		case from.Eq(to):
			return 0
		case from.IsInf() || to.IsInf():
			return 1
		case width.IsInf():
			return ratio(from.Sub(to).Abs(), num.Max(from.Abs(), to.Abs()))
		}
		return ratio(from.Sub(to).Abs(), width)
	}
	return min(1, part(g.cost, later.cost)+part(g.bound, later.bound))
}

func ratio(a, b num.Int) float64 { return a.Ldexp(-b.BitLen()) / b.Ldexp(-b.BitLen()) }

// favour sets the part of its share that each task gets, after a round that took the work from so much
// to p.work. A yield fades to a quarter as the work doubles. A task that has had no turn yet is trusted like the best.
func (p *portfolio[S]) favour(from int64) {
	fade, top := math.Pow(float64(1+from)/float64(1+p.work), 2), 0.0
	for _, t := range p.tasks {
		t.yield *= fade
		top = max(top, t.yield)
	}
	for _, t := range p.tasks {
		if t.work == 0 {
			t.yield = top
		}
		t.favour = max(leastFavour, (t.yield+slightYield)/(top+slightYield))
		if p.best.Cost.IsInf() { // a first solution shows no signs before it comes
			t.favour = 1
		}
	}
	p.complete.favour = 1 // it may show nothing until it ends
}
