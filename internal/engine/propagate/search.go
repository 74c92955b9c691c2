package propagate

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
)

// A Search is a depth-first search that can pause. It guesses in the equation
// with the fewest free variables for its conflicts so far, and starts afresh after
// ever more conflicts, so that early guesses profit from what later ones showed.
// Floating point only ranks guesses.
type Search struct {
	*system
	p         *fold.Program
	guesses   []guess
	active    []*equation // with a free variable at the root
	random    *rand.Rand
	conflicts float64 // left before the next restart
	allowance float64 // of conflicts between restarts
	bump      float64 // what the next conflict adds to a weight
	refuted   bool    // the root has a conflict, which propagate reports only once
}

// A guess is where the trail stood, and the bounds to try if it fails.
type guess struct {
	changes   int
	otherwise change
}

// New returns a search of p, which has no costs, or nil if its ranges are too long.
func New(ctx context.Context, p *fold.Program) (*Search, error) {
	s, err := newSystem(ctx, p)
	if s == nil || err != nil {
		return nil, err
	}
	return &Search{system: s, p: p, random: rand.New(rand.NewPCG(1, 1)), allowance: 30, bump: 1}, nil
}

// Turn does a share of the search, of about the given work, and reports whether
// the search is over. It then returns a solution, or nil if there is none, and
// so does every later turn.
func (s *Search) Turn(ctx context.Context, work int) (x []num.Int, over bool, err error) {
	for s.work = 0; !s.refuted && s.work < 4*work && ctx.Err() == nil; {
		if conflict := s.propagate(); conflict != nil {
			if s.refuted = len(s.guesses) == 0; s.refuted {
				break
			}
			s.blame(conflict)
			last := s.guesses[len(s.guesses)-1]
			s.guesses = s.guesses[:len(s.guesses)-1]
			s.undo(last.changes)
			s.narrow(last.otherwise.variable, last.otherwise.lo, last.otherwise.hi)
		} else if s.conflicts <= 0 {
			s.restart()
		} else if e := s.tightest(); e != nil {
			s.guess(e)
		} else {
			return s.solution(), true, nil
		}
	}
	return nil, s.refuted, ctx.Err()
}

// blame counts a conflict against an equation. Recent ones count for more.
func (s *Search) blame(e *equation) {
	e.weight += s.bump
	s.conflicts--
	if s.bump *= 1.005; s.bump > 1e100 {
		for i := range s.equations {
			s.equations[i].weight = s.equations[i].weight/s.bump + 1e-9
		}
		s.bump = 1
	}
}

func (s *Search) restart() {
	if len(s.guesses) > 0 {
		s.undo(s.guesses[0].changes)
	}
	s.guesses, s.active = s.guesses[:0], s.active[:0]
	s.conflicts, s.allowance = s.allowance, s.allowance*1.2
	for i := range s.equations {
		if e := &s.equations[i]; e.free > 0 {
			s.active = append(s.active, e)
		}
	}
	s.work += len(s.equations)
}

// tightest returns the equation to guess in, or nil if every variable is fixed.
func (s *Search) tightest() (best *equation) {
	for _, e := range s.active {
		if e.free > 0 && (best == nil || float64(e.free)*best.weight < float64(best.free)*e.weight) {
			best = e
		}
	}
	s.work += len(s.active) / 2
	return best
}

// guess takes a step in e toward the side on which it has less room. It moves the
// variable that its other equations need most: a free variable is likely to take
// the share of the room that each of them has on that side.
func (s *Search) guess(e *equation) {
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
	s.work += 2 * len(e.terms)
	v := s.variables[best.index]
	first, second := change{best.index, v.lo + 1, v.hi}, change{best.index, v.lo, v.lo}
	if best.negative {
		first, second = change{best.index, v.lo, v.hi - 1}, change{best.index, v.hi, v.hi}
	}
	s.guesses = append(s.guesses, guess{len(s.trail), second})
	s.narrow(first.variable, first.lo, first.hi)
}

func (s *Search) solution() []num.Int {
	x := make([]num.Int, 0, len(s.p.Bricks)*s.p.Dim())
	for _, b := range s.p.Bricks {
		x = append(x, b.Min...)
	}
	for _, v := range s.variables {
		x[v.at] = x[v.at].Add(num.Of(v.lo))
	}
	return x
}
