// Package repair proposes solutions and multipliers for a program with bricks of any
// matrix. It works in floating point, so nothing that it returns is trusted, and its
// failure proves nothing.
//
// It solves the relaxation roughly (relax.go), rounds the result (point.go), and repairs
// the rows that this violates by a local search (chain.go). That search measures costs
// against the relaxation's multipliers, which tell it the moves that are nearly free.
package repair

import (
	"math"
	"math/rand/v2"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

const (
	// roundingTolerance is the mean residual of a row at which rounding starts. Less leaves
	// the walk less to repair. Each round then asks sharpening times as much of the
	// relaxation, for a better bound, down to leastTolerance.
	roundingTolerance, sharpening, leastTolerance = 0.05, 16, 1e-7

	// worthwhile is the share of its distance from the relaxation's cost that a walk must
	// gain in a round. Otherwise it starts again, from a new rounding.
	worthwhile = 0.1

	// Once that distance is less than settledShare of the gap, the bound has more to gain than the walk,
	// which then takes only one part in shortenedBy of its round.
	settledShare, shortenedBy = 0.25, 16
)

// Amounts of work, in sweeps.
const (
	firstWalk  = 256 // of the first round; each round doubles it
	relaxShare = 4   // times the most that the relaxation gets in a round
	adaptEvery = 8   // between two changes of all weights
	writing    = 8   // after a solution, which takes a few passes to write out and check
)

// A Search goes in rounds, each of which refines the relaxation and then walks.
type Search struct {
	relaxed   *relaxation
	walk      *walk
	tolerance float64
	stalled   bool // the relaxation does not get close to the rows

	sweeps         float64 // the length of the next round's walk
	record, before record  // now, and when the round began
	relaxedCost    float64 // in this round, up to the same constant as a record's

	walked                   int64 // the work of all walks so far
	roundAt, lookAt, adaptAt int64 // what that must come to before each is due
	shortRoundAt             int64 // and before a round that is cut short is over
}

// A record is the best that a search has seen.
type record struct {
	cost       float64 // of the last solution returned, up to a constant
	violations int     // since the last rounding
}

// New returns a search on p, or nil if the numbers of p are too long for it. The
// tighter the bounds of p, the better it does.
func New(m *halt.Meter, p *fold.Program) *Search {
	mod := newModel(m, p)
	if mod == nil {
		return nil
	}
	random, none := rand.New(rand.NewPCG(1, 1)), record{math.Inf(1), math.MaxInt}
	return &Search{
		relaxed: newRelaxation(m, mod, random), walk: newWalk(m, mod, random),
		tolerance: roundingTolerance, sweeps: firstWalk, record: none, before: none,
	}
}

// Relax starts the next round if this one is over, and reports whether it did. Then
// there are new Multipliers.
func (s *Search) Relax(m *halt.Meter) bool {
	if s.walked < s.roundAt {
		return false
	}
	r, w := s.relaxed, s.walk
	if r.unit != 0 {
		r.optimise(m, s.tolerance, int(min(s.sweeps/relaxShare, math.MaxInt32)))
	}
	s.stalled = !r.satisfy(m, roundingTolerance)
	s.relaxedCost = r.total(m, r.x)
	if s.gaining() {
		w.reprice(m, r.multipliers)
	} else {
		w.round(m, r)
		w.met, s.record.violations = false, len(w.violated)
	}
	s.roundAt = s.walked + int64(s.sweeps*float64(r.size))
	s.shortRoundAt = s.walked + (s.roundAt-s.walked)/shortenedBy
	s.before, s.adaptAt = s.record, s.walked+adaptEvery*int64(r.size)
	s.sweeps, s.tolerance = 2*s.sweeps, max(s.tolerance/sharpening, leastTolerance)
	return true
}

// gaining reports whether the last round's walk did well enough to go on.
func (s *Search) gaining() bool {
	if math.IsInf(s.record.cost, 1) {
		return s.record.violations < s.before.violations
	}
	return s.before.cost-s.record.cost > worthwhile*(s.record.cost-s.relaxedCost)
}

// HeedGap tells the search how far the best solution is above the proved bound. It cuts the round
// short if most of that is the fault of the multipliers.
func (s *Search) HeedGap(gap float64) {
	if (s.record.cost-s.relaxedCost)*s.relaxed.unit < settledShare*gap {
		s.roundAt = s.shortRoundAt
	}
}

// Walk searches within the round. It returns at once
// what seems a cheaper solution than the last, and otherwise nil.
func (s *Search) Walk(m *halt.Meter) []num.Int {
	w, sweep, zero := s.walk, int64(s.walk.size), m.Spent()-s.walked
	for ; s.walked < s.roundAt; s.walked = m.Spent() - zero {
		s.record.violations = min(s.record.violations, len(w.violated))
		if s.walked >= s.adaptAt {
			w.adapt(m)
			s.adaptAt = s.walked + adaptEvery*sweep
		}
		if s.walked >= s.lookAt && w.feasible() {
			values := w.values(m)
			if cost := w.total(m, values); cost < s.record.cost-leastGain {
				s.record.cost, s.lookAt = cost, s.walked+writing*sweep
				return w.solution(m, values)
			}
			s.lookAt = s.walked + sweep
		}
		w.step(m)
	}
	return nil
}
