// Package relax solves the linear relaxation of a compressed program whose bricks are
// totally unimodular, and cuts the program down to the part that an optimal solution needs.
//
// Floating point searches, and exact arithmetic decides. Package ascent, or else the interior-point
// method, comes close to the optimal prices. There nearly every brick has one clear optimum, so only a few
// times as many circuits as there are linking rows go to the exact simplex method. A pass
// over the bricks at its prices then gives a proved bound, and shows which circuits were
// wrongly left out. The next round has those too, and starts from the last basis. This is sifting (Bixby, Gregory, Lustig, Marsten and Shanno, "Very
// large-scale linear programming", 1992).
package relax

import (
	"math"

	"github.com/unimod/unimod/internal/engine/bound/interior"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

const (
	// The first round may move a price by firstBox times the barrier. After a round that this holds back,
	// the next may move it boxGrowth times as far. That factor's digits grow by growthSpeedUp in each round,
	// since a price can be off by any number of them. No box is wider than floating point allows.
	firstBox, boxGrowth, growthSpeedUp, widestBox = 80, 4.0, 1.75, 1e250

	// The first round of sifting opens firstShare positions for each linking row, and firstExtra.
	firstShare, firstExtra = 5, 32

	// That number doubles in each round after steadyRounds, which mostly are enough.
	steadyRounds = 3
)

// spareBits is how much finer prices are rounded than the ranges of a solution are long, so
// that the rounding hardly lowers the bound.
const spareBits = 8

// A Relaxation is the outcome of Solve.
type Relaxation struct {
	*Lagrangian           // at prices whose Bound is that of the optimal ones, or nearly
	Rounded     []num.Int // a point of each brick, next to an optimal real solution; that solution if it is integer
	Basis       Basis     // of that solution
}

// Solve solves the relaxation of p, which has a solution. It gives best each bound that
// it proves, or a ray, and stops early, without Rounded, once best is done. It starts from near,
// unless that is nil.
func Solve(m *halt.Meter, shape *brick.Shape, p *fold.Program, near *Estimate, report fold.Reporter, best *fold.Incumbent[[]num.Int]) Relaxation {
	s := &sifter{meter: m, shape: shape, p: p, report: report}
	if near != nil {
		s.startAt(near)
	} else {
		s.comeCloser()
	}
	for round, latest := 0, s.best; ; round++ {
		if best.Raise(s.best.Bound()); best.Done() {
			return Relaxation{Lagrangian: s.best}
		}
		if s.shouldComeCloser() {
			s.comeCloser()
			round, latest = 0, s.best
		}
		if round >= steadyRounds {
			s.size *= 2
		}
		report("relax", s.steps, 0)
		s.steps++
		whole := s.openNearlyOptimal()
		s.openImproving(latest)
		core := NewCore(m, p, s.x, func(at int) bool { return s.open[at] })
		flat := Flatten(m, shape, core.Program, core.X, core.start(m, s.best, s.basis))
		flat.Reprice(s.best.Prices)
		if !whole {
			flat.Soften(s.scaled(s.box).Add(num.One))
		}
		r := simplex.Solve(m, &flat.Program, flat.Basis())
		if r.Status == simplex.Unbounded && !flat.Misses(r.Ray.Num) {
			best.Ray = core.into(make([]num.Int, len(s.x)), flat.Point(r.Ray.Num, num.Int{}))
			num.Primitive(best.Ray)
			return Relaxation{}
		}
		s.boxedIn = r.Status == simplex.Unbounded || flat.Misses(r.X.Num)
		if s.boxedIn {
			s.box = min(s.box*math.Pow(boxGrowth, math.Pow(growthSpeedUp, float64(round))), widestBox)
		}
		if r.Status == simplex.Unbounded {
			continue
		}
		core.into(s.x, roundWithin(m, shape, core.Program, flat.Point(r.X.Num, r.X.Den), r.X.Den))
		s.basis = core.basis(flat, r.Basis)
		goal := flat.Value(r.X).Add(core.Offset)
		latest = s.priceAt(flat.Prices(r), goal)
		if !s.best.Bound().Less(goal) && !s.boxedIn {
			best.Raise(s.best.Bound())
			return Relaxation{Lagrangian: s.best, Rounded: s.x, Basis: s.basis}
		}
	}
}

type sifter struct {
	meter  *halt.Meter
	shape  *brick.Shape
	p      *fold.Program
	report fold.Reporter
	steps  int

	stage    *stage  // of the interior-point method, once that has run
	closerAt float64 // the work at which it is asked for more

	x       []num.Int // the last round's solution, rounded; the positions that are not open stay there
	basis   Basis     // of the last round
	boxedIn bool      // the box held the last round back
	open    []bool    // by position
	sizes   []float64 // by brick: the usual size of its numbers
	size    int       // the number of positions, and of bricks, that a round opens

	// These are in units of 2^costShift.
	costShift int
	tie       float64 // the reduced cost that counts as 0
	box       float64 // how far a round may move a price

	bits int         // of the scale at which prices are rounded
	best *Lagrangian // with the greatest value so far
}

// startAt closes all positions, and prices the bricks as e says.
func (s *sifter) startAt(e *Estimate) {
	s.size = e.share*len(s.p.Total) + firstExtra
	s.costShift, s.tie, s.box = e.shift, e.tie, max(s.box, e.box)
	s.x, s.basis, s.open, s.sizes = e.X, Basis{}, make([]bool, len(e.X)), e.sizes

	longest := 0
	for _, v := range s.x {
		longest = max(longest, v.BitLen())
	}
	s.bits = longest + num.Of(len(s.p.Total)).BitLen() + spareBits
	prices := frac.Vector{Den: num.One.Lsh(min(s.bits, guessBits))}
	for _, v := range e.prices {
		prices.Num = append(prices.Num, num.Nearest(v, s.costShift+min(s.bits, guessBits)))
	}
	for i, v := range e.base.Num {
		prices.Num[i] = prices.Num[i].Add(s.meter.Made(v.Mul(prices.Den)).FloorDiv(e.base.Den))
	}
	s.keep(price(s.meter, s.shape, s.p, prices, s.x))
	s.closerAt = float64(s.meter.Spent()) + max(dearRounds*interior.StepWork(s.p), leastDear)
}

// keep makes l the best Lagrangian, unless that has a greater value.
func (s *sifter) keep(l *Lagrangian) {
	if s.best == nil || !l.Value.Mul(s.best.Scale).Less(s.best.Value.Mul(l.Scale)) {
		s.best = l
	}
}

// scaled returns a cost, given in units of 2^costShift, at the scale of the best prices.
func (s *sifter) scaled(cost float64) num.Int {
	return num.Nearest(cost, s.costShift+guessBits).Mul(s.best.Scale).Rsh(guessBits)
}

// guessBits is all the precision that the prices of the interior-point method are worth.
const guessBits = 24

// priceAt returns the Lagrangian at the optimal prices of a core, and keeps it if it is the
// best. Long fractions make a slow pass, so they are rounded unless that alone may be why the
// bound misses the goal.
func (s *sifter) priceAt(prices frac.Vector, goal num.Int) *Lagrangian {
	prices.Reduce(s.meter)
	rounded := prices
	if prices.Den.BitLen() > s.bits {
		rounded = frac.Vector{Den: num.One.Lsh(s.bits)}
		for _, v := range prices.Num {
			rounded.Num = append(rounded.Num, s.meter.Made(v.Lsh(s.bits).FloorDiv(prices.Den)))
		}
	}
	l := price(s.meter, s.shape, s.p, rounded, s.x)
	if l.Bound().Less(goal) && !rounded.Den.Eq(prices.Den) && !s.opensMore(l) {
		l = price(s.meter, s.shape, s.p, prices, s.x)
	}
	s.keep(l)
	return l
}

// opensMore reports whether l moves a position that is not open.
func (s *sifter) opensMore(l *Lagrangian) bool {
	s.meter.Spend(len(s.x))
	for at, v := range l.X {
		if !s.open[at] && !v.Eq(s.x[at]) {
			return true
		}
	}
	return false
}
