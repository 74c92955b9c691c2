package interior

import "slices"

const (
	// A variable is faint if its multiplier is faintAbove times the barrier. Such variables make up
	// about a hundredth of the Schur complement.
	faintAbove = 40

	// A caller that goes on to one part in carefulBelow of its goal wants the digits after all.
	carefulBelow = 8

	// While the barrier is overshootAbove times its goal, a step is as long as overshootShare of the
	// bricks allow. The variables that would overshoot keep leastKept of their values. Bolder steps
	// are fewer, but leave more for the last, careful ones to make up.
	overshootAbove, overshootShare, leastKept = 10, 0.5, 0.2

	// The careful steps can be cramped by a few variables among very many. After one shorter than crampedBelow, the
	// others are as long as crampedShare of the bricks allow.
	crampedBelow, crampedShare = 0.4, 0.9

	// Each kind of overshooting ends after so many steps, if it does not bring the barrier down.
	mostOvershoots = 12
)

// Hurry trades the last digits for speed, for a caller that needs the prices only as far as the
// given barrier. It takes two liberties, after which the point misses the equations by a little
// more than Infeasibility says.
//
// Faint variables are left out of the Schur complement but for its diagonal. And early steps do not
// wait for every brick, since among many there is always one in the way.
func (s *Method) Hurry(goal float64) { s.goal = goal }

// isFaint reports whether variable i of b may be left out of the Schur complement.
func (s *Method) isFaint(b *brick, i int) bool {
	if s.goal == 0 || s.Barrier <= s.goal/carefulBelow {
		return false
	}
	far := faintAbove * s.Barrier
	return b.variables[i].dual > far || i < len(b.ceilings) && b.ceilings[i].dual > far
}

// heeded returns the share of the bricks whose bounds the next step keeps to.
func (s *Method) heeded() float64 {
	switch {
	case s.goal == 0 || s.Barrier <= s.goal:
	case s.Barrier > overshootAbove*s.goal && s.Steps < mostOvershoots:
		return overshootShare
	case s.cramped && s.Steps < 2*mostOvershoots:
		return crampedShare
	}
	return 1
}

// overshoots reports whether the next step is to go further than some bricks allow.
func (s *Method) overshoots() bool { return s.heeded() < 1 }

// lengthen gives r the lengths at which some bricks overshoot, but none that outweighs all others.
func (s *Method) lengthen(r *reach) {
	primal, dual, all := make([]float64, len(s.bricks)), make([]float64, len(s.bricks)), 0.0
	for k := range s.bricks {
		b := &s.bricks[k]
		primal[k], dual[k], all = b.primalReach, b.dualReach, all+b.size
	}
	s.meter.Spend(64 * len(s.bricks))
	slices.Sort(primal)
	slices.Sort(dual)
	rank := int((1 - s.heeded()) * float64(len(s.bricks)-1))
	r.primal, r.dual = primal[rank], dual[rank]
	for k := range s.bricks {
		if b := &s.bricks[k]; b.size > all/2 {
			r.primal, r.dual = min(r.primal, b.primalReach), min(r.dual, b.dualReach)
		}
	}
}
