// Package configuration solves huge n-fold programs whose matrix need not be
// totally unimodular, so that the sum of a type's bricks may not split.
//
// It rests on the configuration program of Gilmore and Gomory (1961), which has a
// column for each integer brick and whose size does not depend on the counts.
// A portfolio of searches shares the time (schedule.go) and one incumbent:
//
//   - Column generation solves the relaxation, in floating point (master.go, generate.go)
//     and then exactly (exact.go). Its prices prove a bound (prices.go). The columns come
//     from a pricer that suits the set (pricing.go).
//   - Diving rounds that relaxation (dive.go), and so do two smaller integer programs
//     around its solution (neighbourhood.go).
//   - Listing hands every column that could be in a better solution to package mip
//     (listing.go), and to bin completion (completion.go). It closes the gap if they are few.
//   - Refinement cuts the sets of bricks into cells until the sum in each cell splits
//     (cells.go). It always ends, which makes the whole complete.
//
// docs/any-matrix.md has the arguments.
package configuration

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// Solve fills best with a cheapest solution of h, by type and without its Offset, or
// one within the gap. Otherwise it returns a *fold.Infeasible or a *fold.Unbounded.
func Solve(m *halt.Meter, h *fold.Huge, best *fold.Incumbent[[][]fold.Term], report fold.Reporter) error {
	for k := range h.Types {
		if t := &h.Types[k]; (h.Fewest || !t.Count.IsZero()) && t.Crossed() >= 0 {
			return &fold.Infeasible{Cause: fold.EmptyBrick, Brick: k}
		}
	}
	s := &solver{meter: m, problem: newProblem(m, h), best: best, report: report}
	if s.padded() {
		s.solvePadded(h)
	} else {
		s.search()
	}
	switch {
	case s.ray != nil:
		return s.unbounded(h)
	case !best.Found:
		return s.explain()
	}
	return nil
}

// A solver is what the searches share.
type solver struct {
	*problem
	meter  *halt.Meter
	best   *fold.Incumbent[[][]fold.Term]
	report fold.Reporter

	proof *certificate // the one with the greatest bound, or nil
	ray   []num.Int    // by type and coordinate, if the relaxation has no minimum
	tasks []*task
	phase string // for progress

	brickRows []vector // the rows of A, once package mip has needed them
}

// The shares of the work that the searches get side by side, by how often each is the one
// that settles a problem.
const (
	topShare   = 128
	mainShare  = 8
	sideShare  = 4
	lowShare   = 2
	spareShare = 1
)

// search runs until the incumbent is done or there is a ray.
func (s *solver) search() {
	if s.root.solved() || len(s.sets) == 0 {
		s.offer(nil)
		s.best.Raise(num.Inf)
		return
	}
	s.phase = "columns"
	s.start(mainShare, (*task).generate)
	s.start(spareShare, (*task).refine).delay(s.size())
	s.runTasks()
}

// generate solves the relaxation, starts the searches that build on it, and dives.
func (t *task) generate() {
	if t.fewest {
		t.boundByCompressing()
	}
	listing := t.start(spareShare, (*task).list)
	listing.delay(t.size())
	m := newMaster(t)
	if m.optimize(t.root, t.best.Bound) && m.resolves() {
		m.dive(t.root, 0)
	}
	x := m.solveExactly()
	listing.stop()

	t.phase = "branch"
	diving, columns, remainders := int64(mainShare), int64(lowShare), int64(spareShare)
	if t.sets[0].packing == nil { // bricks are costly to find, and seldom complete each other
		diving, columns, remainders = lowShare, sideShare, lowShare
	}
	t.share = diving
	t.start(sideShare, (*task).list)
	t.start(columns, func(t *task) { t.searchColumns(m, x) })
	t.start(remainders, func(t *task) { t.searchRemainders(x) })
	m.diveFrom(x)
}

// padded reports whether the problem asks for so many bricks of one type, without
// costs, among which is the brick 0. Then fewer bricks will do as well.
func (s *solver) padded() bool {
	return !s.fewest && len(s.sets) == 1 && s.sets[0].cost == nil && s.sets[0].holdsZero()
}

// solvePadded looks for at most Count bricks, and makes up the rest with zeros. The
// number of bricks is a cost, whose prices say which columns matter.
func (s *solver) solvePadded(h *fold.Huge) {
	k := s.sets[0].index
	count, q := h.Types[k].Count, *h
	q.Fewest, q.Types = true, h.Types[k:k+1]
	few := fold.NewIncumbent[[][]fold.Term](count.Add(num.One))
	few.Raise(count)
	(&solver{meter: s.meter, problem: newProblem(s.meter, &q), best: few, report: s.report}).search()
	if few.Found {
		terms := make([][]fold.Term, len(h.Types))
		terms[k] = few.Best[0]
		if few.Cost.Less(count) {
			terms[k] = append(terms[k], fold.Term{Count: count.Sub(few.Cost), Point: s.sets[0].zero(s.a)})
		}
		s.best.Offer(terms, num.Int{})
	}
	s.best.Raise(num.Inf)
}
