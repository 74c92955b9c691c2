package backtrack

import (
	"math"
	"math/rand/v2"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

const (
	// firstAllowance is the number of conflicts before the first restart, and each
	// allowance is longer by allowanceGrowth. Restarts undo bad early decisions, but
	// repeat work.
	firstAllowance, allowanceGrowth = 30, 1.2

	// bumpGrowth is by how much each conflict outweighs the one before.
	bumpGrowth = 1.005

	// Weights are scaled down at heaviest, but not below lightest.
	heaviest, lightest = 1e100, 1e-9
)

// A search is depth first. It decides in the equation with the
// fewest free variables for its conflicts so far (Boussemart, Hemery, Lecoutre and Sais,
// "Boosting systematic search by weighting constraints", 2004), and restarts now and
// then. Floating point only ranks decisions.
type search struct {
	*system
	p         *fold.Program
	decisions []decision
	active    []*equation // with a free variable at the root
	random    *rand.Rand
	conflicts float64 // left before the next restart
	allowance float64 // of conflicts between restarts
	bump      float64 // what the next conflict adds to a weight
}

// A decision is where the trail stood, and the bounds to try if it fails.
type decision struct {
	changes   int
	otherwise change
}

// Solve offers best a solution of p, which has no costs and no Link, or proves that there is none.
// It does nothing if the ranges are too long.
func Solve(m *halt.Meter, p *fold.Program, best *fold.Incumbent[[]num.Int]) {
	s := &search{system: newSystem(m, p), p: p, random: rand.New(rand.NewPCG(1, 1)), allowance: firstAllowance, bump: 1}
	for s.system != nil {
		if conflict := s.propagate(); conflict != nil && len(s.decisions) == 0 {
			best.Raise(num.Inf)
			return
		} else if conflict != nil {
			s.recordConflict(conflict)
			last := s.decisions[len(s.decisions)-1]
			s.decisions = s.decisions[:len(s.decisions)-1]
			s.undo(last.changes)
			s.narrow(last.otherwise.variable, last.otherwise.lo, last.otherwise.hi)
		} else if s.conflicts <= 0 {
			s.restart()
		} else if e := s.tightest(); e != nil {
			s.decide(e)
		} else {
			best.Offer(s.solution(), num.Int{})
			return
		}
	}
}

// recordConflict counts a conflict against an equation. Recent ones count for more.
func (s *search) recordConflict(e *equation) {
	e.weight += s.bump
	s.conflicts--
	s.bump *= bumpGrowth
	if s.bump > heaviest {
		for i := range s.equations {
			s.equations[i].weight = s.equations[i].weight/s.bump + lightest
		}
		s.bump = 1
	}
}

func (s *search) restart() {
	if len(s.decisions) > 0 {
		s.undo(s.decisions[0].changes)
	}
	s.decisions, s.active = s.decisions[:0], s.active[:0]
	s.conflicts, s.allowance = s.allowance, s.allowance*allowanceGrowth
	for i := range s.equations {
		if e := &s.equations[i]; e.free > 0 {
			s.active = append(s.active, e)
		}
	}
	s.meter.Spend(2 * len(s.equations))
}

// tightest returns the equation to decide in, or nil if every variable is fixed.
func (s *search) tightest() (best *equation) {
	for _, e := range s.active {
		if e.free > 0 && (best == nil || float64(e.free)*best.weight < float64(best.free)*e.weight) {
			best = e
		}
	}
	s.meter.Spend(1 + len(s.active))
	return best
}

// decide takes a step in e toward the side on which it has less room. It moves the
// variable that its other equations need most: a free variable is likely to take
// the share of the room that each of them has on that side.
func (s *search) decide(e *equation) {
	var best term
	most := math.Inf(-1)
	for _, t := range e.terms {
		v := &s.variables[t.index]
		if v.lo == v.hi {
			continue
		}
		up, odds := (e.over <= e.under) != t.negative, 1+s.random.Float64()/2
		for _, in := range v.in {
			other := &s.equations[in.index]
			if ratio := float64(other.over) / float64(other.under); up != in.negative {
				odds *= ratio
			} else {
				odds /= ratio
			}
		}
		if odds > most {
			best, most = term{t.index, !up}, odds
		}
	}
	s.meter.Spend(4 * len(e.terms))
	v := s.variables[best.index]
	first, second := change{best.index, v.lo + 1, v.hi}, change{best.index, v.lo, v.lo}
	if best.negative {
		first, second = change{best.index, v.lo, v.hi - 1}, change{best.index, v.hi, v.hi}
	}
	s.decisions = append(s.decisions, decision{len(s.trail), second})
	s.narrow(first.variable, first.lo, first.hi)
}

func (s *search) solution() []num.Int {
	x := make([]num.Int, 0, len(s.p.Bricks)*s.p.Dim())
	for _, b := range s.p.Bricks {
		x = append(x, b.Min...)
	}
	for _, v := range s.variables {
		x[v.at] = x[v.at].Add(num.Of(v.lo))
	}
	return x
}
