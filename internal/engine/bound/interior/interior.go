// Package interior solves the linear relaxation of a compressed program roughly, in
// floating point. Nothing that it returns is trusted.
//
// The method is Mehrotra's predictor-corrector ("On the implementation of a primal-dual
// interior point method", 1992). Its normal equations have a block for each brick, which
// is factored on its own, and what the bricks leave is one dense Schur complement on the
// linking rows. So a step is linear in the bricks and runs on all cores, and the number
// of steps, some tens, depends little on the size.
//
// The point that it approaches lies in the middle of the optimal face. Without costs,
// that shows which variables are at a bound in every solution. If there is no solution,
// the prices grow in the direction of a Farkas certificate.
package interior

import (
	"math"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/cholesky"
	"github.com/unimod/unimod/internal/par"
)

const (
	// stepShare is how much of the way to the nearest bound a step goes.
	stepShare = 0.95

	// trustedStep is the product of the predictor's two step lengths from which its error
	// is corrected in full. After a shorter step that would overshoot.
	trustedStep = 0.05

	// shortStep is a step length that shows a lack of progress, and patience is how many
	// such steps in a row end the method.
	shortStep, patience = 0.02, 6

	// mostSteps ends the method, whatever its progress.
	mostSteps = 150
)

// A Method is a point on its way to the optimum. Its values are in units of
// 2^ValueShift, and its prices and costs in units of 2^CostShift. Both shifts are 0
// unless the numbers are too long for floating point.
type Method struct {
	// Barrier is the reduced cost at which a variable still takes a usual value. It
	// tends to 0.
	Barrier float64

	// Infeasibility and DualInfeasibility are the shares of the starting point's errors
	// in the equations that are left.
	Infeasibility, DualInfeasibility float64

	Steps                 int
	ValueShift, CostShift int

	meter       *halt.Meter
	p           *fold.Program
	rows, links int                   // the most rows of a brick, and the linking rows that take part
	columns     []column              // those of the program, and then their negatives
	envelopes   map[*fold.Shape][]int // of the normal matrices of the bricks
	bricks      []brick
	shares      []share
	grain       int     // bricks in a share
	weight      float64 // of all bounds together
	goal        float64 // of a caller in a hurry, or 0
	cramped     bool    // a careful step has been short
	stalled     int

	linking                   []int // the rows of Link that take part
	total, prices, pricesStep []float64
	schur                     cholesky.Triangle
	dense                     []int // the envelope of the Schur complement
	floor                     []float64
}

// A brick holds the variables of a fold.Brick that are not fixed, each measured from a
// bound. One without bounds is the difference of two.
type brick struct {
	variables []variable
	ceilings  []ceiling // of the first so many variables

	size float64 // of its largest variable at the start

	primalReach, dualReach float64 // of the last step

	rhs, residual    []float64
	duals, dualsStep []float64
	factor           cholesky.Triangle
	first            []int // its envelope, by row
}

type variable struct {
	value, dual         float64 // the distance from the bound, and the bound's multiplier
	valueStep, dualStep float64
	cost                float64
	scale               float64 // its entry in the diagonal matrix of the normal equations
	slope               float64 // of the barrier function
	column              int32

	// weight is the share of the barrier that the variable has, relative to its brick's
	// size. So a brick that is the sum of many behaves as they would.
	weight float32
}

// A ceiling is the second bound of a variable.
type ceiling struct{ slack, dual, dualStep, weight float64 }

// each calls do for every brick, on all cores. The bricks of a share come in order, so
// sums over them do not depend on the number of cores.
func (s *Method) each(do func(*halt.Meter, *share, *brick)) {
	par.Each(s.meter, len(s.bricks), s.grain, func(m *halt.Meter, lo, hi int) {
		own := &s.shares[lo/s.grain]
		for k := lo; k < hi; k++ {
			m.Spend(4*len(s.bricks[k].variables) + len(s.bricks[k].factor))
			do(m, own, &s.bricks[k])
		}
	})
}

// Step moves toward the optimum. It reports false, and leaves the point as it is, once
// the method gets no further.
func (s *Method) Step() bool {
	if s.stalled >= patience || s.Steps >= mostSteps || s.weight == 0 {
		return false
	}
	s.factorAndAim()
	predicted := s.direction()
	primal, dual := min(predicted.primal, 1), min(predicted.dual, 1)
	left := predicted.complementarity(primal, dual) / predicted.now
	s.correct(s.Barrier*left*left*left, min(primal*dual/trustedStep, 1))
	r := s.direction()
	primal, dual = min(stepShare*r.primal, 1), min(stepShare*r.dual, 1)
	if !(r.complementarity(primal, dual) < math.Inf(1) && primal > 0) {
		s.stalled = patience
		return false
	}
	cramped := !s.overshoots() && min(primal, dual) < crampedBelow
	s.Barrier, s.cramped = s.move(primal, dual), s.cramped || cramped
	s.Infeasibility *= 1 - primal
	s.DualInfeasibility *= 1 - dual
	if s.Steps == 0 {
		s.dropDependentLinks()
	}
	s.Steps++
	s.stalled++
	if min(primal, dual) > shortStep {
		s.stalled = 0
	}
	return true
}

// move takes the step, and returns the barrier at the new point.
func (s *Method) move(primal, dual float64) (barrier float64) {
	cholesky.Subtract(s.prices, -dual, s.pricesStep)
	for i := range s.shares {
		s.shares[i].reach.now = 0
	}
	kept := 0.0
	if s.overshoots() {
		kept = leastKept
	}
	advance := func(v *float64, step float64) float64 {
		if next := *v + step; next > kept**v {
			*v = next
		} else {
			*v *= kept
		}
		return *v
	}
	s.each(func(_ *halt.Meter, own *share, b *brick) {
		cholesky.Subtract(b.duals, -dual, b.dualsStep)
		sum := 0.0
		for i := range b.ceilings {
			v, top := &b.variables[i], &b.ceilings[i]
			step := max((kept-1)*v.value, min(primal*v.valueStep, (1-kept)*top.slack))
			v.valueStep = step / primal
			sum += advance(&top.slack, -step) * advance(&top.dual, dual*top.dualStep)
		}
		for i := range b.variables {
			v := &b.variables[i]
			sum += advance(&v.value, primal*v.valueStep) * advance(&v.dual, dual*v.dualStep)
		}
		own.reach.now += sum
	})
	for _, own := range s.shares {
		barrier += own.reach.now / s.weight
	}
	return barrier
}

// dropDependentLinks drops the linking rows that the others imply. Only the first step,
// whose scales are all alike, tells them from those that the scales make seem so.
func (s *Method) dropDependentLinks() {
	keep := make([]bool, s.links)
	for i := range keep {
		keep[i] = s.schur.Row(i)[i] != 0
	}
	s.keepLinks(keep)
}

// Prices returns the multipliers of the linking rows.
func (s *Method) Prices() []float64 { return s.byLinkingRow(s.prices) }

// Trend returns the direction of the last step of the prices.
func (s *Method) Trend() []float64 { return s.byLinkingRow(s.pricesStep) }

func (s *Method) byLinkingRow(v []float64) []float64 {
	out := make([]float64, len(s.p.Total))
	for i, row := range s.linking {
		out[row] = v[i]
	}
	return out
}

// Sizes returns about how large the numbers of each brick are.
func (s *Method) Sizes() []float64 {
	sizes := make([]float64, len(s.bricks))
	for k := range sizes {
		sizes[k] = s.bricks[k].size
	}
	return sizes
}
