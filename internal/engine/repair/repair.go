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
	"github.com/unimod/unimod/internal/engine/interior"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

const (
	// firstTolerance is the mean residual of a row at which rounding first starts. Each
	// round divides it by 4, down to lastTolerance. Less gives better multipliers later.
	firstTolerance, lastTolerance = 0.05, 1e-5
	// firstWalk is the work of the first round's walk, in sweeps. Each round doubles it.
	firstWalk = 256
	// interiorSteps is about how many steps the interior-point method takes.
	interiorSteps = 20
	// shedding is the work, for each row, between two falls of the weights.
	shedding = 200
	// looking is the work between two solutions that are returned, in sweeps. Each takes
	// a few passes over the whole program to write out and check.
	looking = 8
)

// A Search goes in rounds, each of which refines the relaxation and then walks.
type Search struct {
	meter     *halt.Meter
	relaxed   *relaxation
	walk      *walk
	tolerance float64
	stalled   bool // the relaxation has missed its tolerance
	inside    bool // it has had a start from the interior-point method

	length, left float64 // the work of this round's walk, and what is left of that
	progress     bool    // this round has set one of these two records:
	cost         float64 // of the last solution returned, as the point counts it
	violations   int     // the fewest

	energy       float64 // what a solution must stay below to be worth a look
	looked, shed int64   // the work spent at the last such look, and when weights last fell
}

// New returns a search on p, or nil if the numbers of p are too long for it, or nothing
// is free. The tighter the bounds of p, the better it does.
func New(m *halt.Meter, p *fold.Program) *Search {
	mod := newModel(m, p)
	if mod == nil || len(mod.vars) == 0 {
		return nil
	}
	random := rand.New(rand.NewPCG(1, 1))
	return &Search{
		meter: m, relaxed: newRelaxation(m, mod, random), walk: newWalk(m, mod, random),
		tolerance: 4 * firstTolerance, length: firstWalk * float64(mod.size) / 2, cost: math.Inf(1), violations: math.MaxInt,
	}
}

// Relax starts the next round if this one is over, and reports whether it did. Then
// there are new Multipliers.
func (s *Search) Relax() bool {
	if s.left > 0 {
		return false
	}
	m, r := s.meter, s.relaxed
	if s.stalled && !s.inside && interiorSteps*interior.StepWork(r.program) < 8*s.length {
		s.inside, s.progress = true, false
		r.startInside(m)
	}
	if !s.stalled {
		s.tolerance = max(s.tolerance/4, lastTolerance)
	}
	s.stalled = !r.converge(m, s.tolerance)
	if s.progress {
		s.walk.reprice(m, r.multipliers)
	} else {
		s.walk.round(m, r)
		s.violations = math.MaxInt
	}
	s.length *= 2
	s.left, s.progress, s.energy = s.length, false, math.Inf(1)
	return true
}

// Stalled reports whether the relaxation has stopped gaining on the rows, as it must if
// there is no real solution.
func (s *Search) Stalled() bool { return s.stalled }

// Multipliers returns a multiplier for each linking row and then for each row of each
// brick, such that the costs less their combination of the rows give a good lower bound.
func (s *Search) Multipliers() []float64 {
	r := s.relaxed
	factor := r.unit * r.safeShare(s.meter)
	return r.spread(func(row int) float64 { return factor * r.multipliers[row] })
}

// Farkas returns multipliers that may bound a cost of 0 from below by a positive number,
// if the relaxation has stalled. The largest has size 1.
func (s *Search) Farkas() []float64 {
	r, largest := s.relaxed, 0.0
	for row := range r.rhs {
		largest = max(largest, math.Abs(r.force(row)))
	}
	return r.spread(func(row int) float64 { return -r.force(row) / largest })
}

// spread returns a value for each row of the program, from those of the model.
func (mod *model) spread(value func(row int) float64) []float64 {
	p := mod.program
	all := make([]float64, len(p.Total)+len(p.Bricks)*len(p.A.Rows))
	for row, i := range mod.origin {
		all[i] = finite(value(row))
	}
	return all
}

// Walk searches for at most about that much work, within the round. It returns at once
// what seems a cheaper solution than the last, and otherwise nil.
func (s *Search) Walk(work int64) []num.Int {
	m, w, start := s.meter, s.walk, s.meter.Spent()
	defer func() { s.left -= float64(m.Spent() - start) }()
	for end := start + int64(min(float64(work), math.Ceil(s.left))); m.Spent() < end; w.step(m) {
		if len(w.violated) < s.violations {
			s.progress, s.violations = s.violations < math.MaxInt, len(w.violated)
		}
		if len(w.violated) > 0 {
			continue
		}
		if x := s.look(); x != nil {
			return x
		}
		if m.Spent()-s.shed > shedding*int64(len(w.rows)) {
			s.shed = m.Spent()
			w.forget(m)
		}
	}
	return nil
}

// look returns the walk's solution if it is a record, and the last look is not too recent.
func (s *Search) look() []num.Int {
	m, w := s.meter, s.walk
	if !(w.energy < s.energy) || s.looked > 0 && m.Spent()-s.looked < looking*int64(w.size) {
		return nil
	}
	const least = 1e-4 // gain that is not a rounding error
	values, cost := w.values(m)
	s.looked = m.Spent()
	s.energy = w.energy + min(s.cost-cost, 0) - least
	if cost > s.cost-least {
		return nil
	}
	s.cost, s.progress = cost, true
	return w.solution(m, values)
}
