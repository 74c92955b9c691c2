package relax

import (
	"math"

	"github.com/unimod/unimod/internal/engine/bound/interior"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
)

const (
	// The interior-point method stops once its barrier is so low that, were the reduced costs spread
	// evenly, there would be within it at most unclearShare positions for each linking row, and
	// unclearOfBrick in each brick. The second counts where the linking rows are many, which makes the
	// simplex method dear. The barrier must also be below coarsestBarrier, since costs are integers
	// and a few may be far above the rest.
	unclearShare, unclearOfBrick, coarsestBarrier = 0.7, 0.04, 0.5

	// finestBarrier is the share of the first barrier that floating point can still resolve.
	finestBarrier = 1e-11

	// If the first rounds take the work of dearRounds steps of that method and do not finish, it goes on
	// until its barrier is closerBy times lower, and sifting starts afresh.
	// Rounds that take less than leastDear are never worth that.
	dearRounds, closerBy, leastDear = 5, 300, 1 << 20

	// tieWidth times the barrier is the reduced cost below which the interior point may be
	// off a bound.
	tieWidth = 6

	// A later stage cuts reduced costs off at 2^horizonBits times the largest that the last one left in
	// doubt. It keeps fractionBits of their fractions.
	horizonBits, fractionBits = 12, 8

	// Stages end once one fails to make the doubt stageGain times less.
	stageGain = 1 << 10
)

// A stage is a run of the interior-point method. Floating point cannot see the small parts of long costs,
// such as what they differ by where all are near 10^15. So each stage after the first gets the reduced
// costs so far for its costs, which changes no optimum and leaves just those parts.
type stage struct {
	*interior.Method
	base  frac.Vector // the prices that have been taken out of the costs
	shift int         // its costs are in units of 2^shift

	goal, tolerance float64 // for its barrier, and for its infeasibilities
	finest          float64 // barrier
}

// isSpent reports whether floating point can resolve no more than the goal.
func (t *stage) isSpent() bool { return t.finest >= t.goal }

// shouldComeCloser reports whether the rounds have grown dear. A stage after one that is spent must wait until
// the box is wide enough, and so tells what is in doubt.
func (s *sifter) shouldComeCloser() bool {
	return float64(s.meter.Spent()) > s.closerAt && !(s.boxedIn && s.stage != nil && s.stage.isSpent())
}

// comeCloser starts sifting afresh from the interior-point method. A new stage runs as far as sifting mostly
// needs. If floating point can resolve much more, the next call goes on with it, and is the last.
func (s *sifter) comeCloser() {
	last := s.stage
	if last != nil && !last.isSpent() {
		last.Hurry(0)
		s.approach(1.0 / closerBy)
		s.closerAt = math.Inf(1)
		return
	}
	s.stage, s.box = s.newStage(), 0
	s.approach(1)
	if last != nil && !(math.Ldexp(s.stage.Barrier, s.stage.shift-last.shift) < last.Barrier/stageGain) {
		s.closerAt = math.Inf(1)
	}
}

func (s *sifter) newStage() *stage {
	t, p := new(stage), s.p
	if s.best != nil && !s.best.Value.IsInf() {
		p, t.base, t.shift = s.withReducedCosts(), s.best.Prices, -fractionBits
	}
	t.Method = interior.New(s.meter, p)
	t.shift += t.CostShift
	links, bricks, first := float64(1+len(p.Total)), float64(len(p.Bricks)), t.Barrier
	t.tolerance = min(unclearShare*links/bricks, unclearOfBrick) * bricks / float64(p.Positions())
	t.goal, t.finest = min(t.tolerance*first, math.Ldexp(coarsestBarrier, -t.shift)), finestBarrier*first
	t.Hurry(t.tolerance * first)
	return t
}

// withReducedCosts returns the program with the best reduced costs, in units of 2^-fractionBits.
func (s *sifter) withReducedCosts() *fold.Program {
	l, most := s.best, s.horizon()
	s.meter.Reserve("the reduced costs", len(l.Reduced), 2*num.Bytes+l.Value.BitLen()/8)
	costs, least := num.Zeros(len(l.Reduced)), most.Neg()
	for at, r := range l.Reduced {
		s.meter.Spend(8)
		costs[at] = s.meter.Made(r.Clamp(least, most).Lsh(fractionBits).Quo(l.Scale))
	}
	return s.p.With(func(k int, b *fold.Brick) { b.Cost = s.p.Point(costs, k) })
}

// horizon returns the size at which reduced costs are cut off, lest those that are far beyond doubt swamp
// the others. Only a stage says reliably what is in doubt. An ascent can come to rest short of the top.
func (s *sifter) horizon() num.Int {
	if s.stage == nil {
		return num.Inf
	}
	doubt, largest := s.scaled(s.box), s.best.Scale
	for _, r := range s.best.Reduced {
		s.meter.Spend(2)
		if size := r.Abs(); size.Less(doubt) {
			largest = num.Max(largest, size)
		}
	}
	return largest.Lsh(horizonBits)
}

// approach steps until a share of the goal is reached, and takes the point and the prices from there.
func (s *sifter) approach(share float64) {
	t := s.stage
	goal, tolerance := max(share*t.goal, t.finest), share*t.tolerance
	for (t.Barrier > goal || max(t.Infeasibility, t.DualInfeasibility) > tolerance) && t.Step() {
		s.report("relax", s.steps, 0)
		s.steps++
	}
	x, _ := Round(s.meter, s.shape, s.p, t.Rounder(tieWidth*t.Barrier/math.Sqrt(share))) // a closer point tells small values from 0
	s.startAt(&Estimate{
		X: x, sizes: t.Sizes(), share: firstShare,
		base: t.base, shift: t.shift, prices: t.Prices(), tie: tieWidth * t.Barrier, box: firstBox * t.Barrier,
	})
}
