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
	meter     *halt.Meter
	relaxed   *relaxation
	walk      *walk
	tolerance float64
	stalled   bool // the relaxation does not get close to the rows

	sweeps          float64 // the length of the next round's walk
	left            float64 // the work that is left of this one
	record, before  record  // now, and when the round began
	lookAt, adaptAt int64   // the meter's reading from which each is due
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
		meter: m, relaxed: newRelaxation(m, mod, random), walk: newWalk(m, mod, random),
		tolerance: roundingTolerance, sweeps: firstWalk, record: none, before: none,
	}
}

// Relax starts the next round if this one is over, and reports whether it did. Then
// there are new Multipliers.
func (s *Search) Relax() bool {
	if s.left > 0 {
		return false
	}
	m, r, w := s.meter, s.relaxed, s.walk
	if r.unit != 0 {
		r.optimise(m, s.tolerance, int(min(s.sweeps/relaxShare, math.MaxInt32)))
	}
	s.stalled = !r.satisfy(m, roundingTolerance)
	if s.gaining() {
		w.reprice(m, r.multipliers)
	} else {
		w.round(m, r)
		w.met, s.record.violations = false, len(w.violated)
	}
	s.left, s.before, s.adaptAt = s.sweeps*float64(r.size), s.record, m.Spent()+adaptEvery*int64(r.size)
	s.sweeps, s.tolerance = 2*s.sweeps, max(s.tolerance/sharpening, leastTolerance)
	return true
}

// gaining reports whether the last round's walk did well enough to go on.
func (s *Search) gaining() bool {
	if math.IsInf(s.record.cost, 1) {
		return s.record.violations < s.before.violations
	}
	return s.before.cost-s.record.cost > worthwhile*(s.record.cost-s.relaxed.total(s.meter, s.relaxed.x))
}

// Walk searches for at most about that much work, within the round. It returns at once
// what seems a cheaper solution than the last, and otherwise nil.
func (s *Search) Walk(work int64) []num.Int {
	m, w, start, sweep := s.meter, s.walk, s.meter.Spent(), int64(s.walk.size)
	defer func() { s.left -= float64(m.Spent() - start) }()
	for end := start + int64(min(float64(work), math.Ceil(s.left))); m.Spent() < end; w.step(m) {
		s.record.violations = min(s.record.violations, len(w.violated))
		if m.Spent() >= s.adaptAt {
			w.adapt(m)
			s.adaptAt = m.Spent() + adaptEvery*sweep
		}
		if m.Spent() < s.lookAt || !w.feasible() {
			continue
		}
		values := w.values(m)
		if cost := w.total(m, values); cost < s.record.cost-leastGain {
			s.record.cost, s.lookAt = cost, m.Spent()+writing*sweep
			return w.solution(m, values)
		}
		s.lookAt = m.Spent() + sweep
	}
	return nil
}
