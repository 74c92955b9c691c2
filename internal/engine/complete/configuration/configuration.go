// Package configuration solves huge n-fold programs whose matrix need not be
// totally unimodular, so that the sum of a type's bricks may not split.
//
// It rests on the configuration program of Gilmore and Gomory (1961), which has a
// column for each integer brick and whose size does not depend on the counts.
// A portfolio of methods shares one incumbent:
//
//   - Column generation solves the relaxation, in floating point (master.go, generate.go)
//     and then exactly (exact.go). Its prices prove a bound (prices.go). The columns come
//     from a pricer that suits the set (pricing.go), or from a quick search without proofs (plunge.go).
//   - Diving rounds that relaxation (dive.go), and so does a smaller integer program
//     around its solution (neighbourhood.go).
//   - Listing hands every column that could be in a better solution to package mip
//     (listing.go), and to bin completion (completion.go). It closes the gap if they are few.
//   - Refinement cuts the sets of bricks into cells until the sum in each cell splits
//     (cells.go, split.go). It always ends, which makes the whole complete.
//   - Small counts are also written out as single bricks (compact.go), and so are a few bricks
//     of the incumbent at a time, to improve it (exchange.go).
//
// docs/any-matrix.md has the arguments.
package configuration

import (
	"github.com/unimod/unimod/internal/engine/brick/knapsack"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

type (
	incumbent = fold.Incumbent[[][]fold.Term]
	entry     = schedule.Entry[[][]fold.Term]
)

// Solve searches h until best is done. A solution is the terms of each type, and its cost lacks the Offset.
// A ray has an entry for each type and coordinate.
func Solve(m *halt.Meter, h *fold.Huge, best *fold.Incumbent[[][]fold.Term], report fold.Reporter) {
	for k := range h.Types {
		if t := &h.Types[k]; (h.Fewest || !t.Count.IsZero()) && (t.Crossed() >= 0 || fold.Crossed(t.RHS, t.RHSMax) >= 0) {
			best.Refute(&fold.Infeasible{Cause: fold.EmptyBrick, Brick: k})
			return
		}
	}
	s := &solver{meter: m, problem: newProblem(m, h), best: best}
	best.Explain = func(m *halt.Meter) *fold.Infeasible { return s.on(m, nil).explain() }
	if s.padded() {
		s.solvePadded(h, report)
	} else {
		s.search(report)
	}
	if best.Ray != nil && !best.Found { // the ray is the relaxation's, and counts only if there is any solution
		ray, free := best.Ray, h.WithoutCost()
		some := fold.NewIncumbent[[][]fold.Term](num.Inf)
		best.Ray = nil
		if Solve(m, free, some, report); some.Refuted() {
			best.Raise(num.Inf)
		} else {
			best.Ray, best.Best, best.Found = ray, some.Best, some.Found
		}
	}
}

// A solver is the state of one method.
type solver struct {
	*problem
	meter *halt.Meter
	best  *incumbent
	progress

	searcher knapsack.Searcher
}

// progress is what column generation has come to. The other methods get a copy before each turn.
type progress struct {
	proof   *certificate // the one with the greatest bound, or nil
	columns []*column    // of the master
	relaxed *relaxation  // nil until that is solved
}

// on returns a solver of the same problem, for another method.
func (s *solver) on(m *halt.Meter, best *incumbent) *solver {
	return &solver{problem: s.problem, meter: m, best: best}
}

// These multiply the shares of refinement and of listing where the bricks have costs. Otherwise
// the bound is mostly tight, and it is rounding the relaxation that settles the program.
const cellsBoost, listingBoost = 4, 2

// search runs until the incumbent is done.
func (s *solver) search(report fold.Reporter) {
	if s.root.solved() || len(s.sets) == 0 {
		s.offer(nil)
		s.best.Raise(num.Inf)
		return
	}
	generator := s.on(nil, nil)
	method := func(row *schedule.Method, own *solver, search func(*solver), ready func(progress) bool) entry {
		return entry{Method: row, Search: func(m *halt.Meter, best *incumbent) {
			own.meter, own.best = m, best
			search(own)
		}, Ready: func() bool {
			own.progress = generator.progress
			return ready(own.progress)
		}}
	}
	cells := entry{Method: schedule.Cells, Search: func(*halt.Meter, *incumbent) { s.refine(report) }, Delay: float64(s.size())}
	listing := method(schedule.Listing, s.on(nil, nil), (*solver).list, func(p progress) bool { return p.proof != nil })
	costs := !s.fewest && !s.free()
	if costs {
		cells.Boost, listing.Boost = cellsBoost, listingBoost
	}
	compact := method(schedule.Compact, s.on(nil, nil), (*solver).searchCompact, func(progress) bool { return true })
	compact.Delay = cells.Delay
	report("columns", 0, 0)
	schedule.Run(s.meter, s.best, schedule.Costs.If(costs)|schedule.SmallCounts.If(s.hasSmallCounts()),
		cells,
		method(schedule.Columns, generator, (*solver).generate, func(progress) bool { return true }),
		compact,
		method(schedule.Exchange, s.on(nil, nil), (*solver).exchange, func(progress) bool { return s.best.Found }),
		listing,
		method(schedule.Master, s.on(nil, nil), (*solver).searchColumns, func(p progress) bool { return p.relaxed != nil }),
	)
}

// generate solves the relaxation, and dives. Where a bound is at hand that is likely to be tight, one dive comes first.
func (s *solver) generate() {
	if s.fewest {
		s.boundByCompressing()
	}
	m := newMaster(s)
	if (s.fewest || s.free()) && m.optimize(s.root, s.best.Bound) && m.resolves() {
		m.dive(s.root, 0)
	}
	if s.relaxed = m.solveExactly(); s.relaxed != nil {
		m.diveFrom(s.relaxed)
	}
}

// padded reports whether the problem asks for so many bricks of one type, without
// costs, among which is the brick 0. Then fewer bricks will do as well.
func (s *solver) padded() bool {
	return !s.fewest && len(s.sets) == 1 && s.sets[0].cost == nil && s.sets[0].holdsZero()
}

// solvePadded looks for at most Count bricks, and makes up the rest with zeros. The
// number of bricks is a cost, whose prices say which columns matter.
func (s *solver) solvePadded(h *fold.Huge, report fold.Reporter) {
	k := s.sets[0].index
	count, q := h.Types[k].Count, *h
	q.Fewest, q.Types = true, h.Types[k:k+1]
	few := fold.NewIncumbent[[][]fold.Term](count.Add(num.One))
	few.Raise(count)
	(&solver{meter: s.meter, problem: newProblem(s.meter, &q), best: few}).search(report)
	if few.Found {
		terms := make([][]fold.Term, len(h.Types))
		terms[k] = few.Best[0]
		if few.Cost.Less(count) {
			terms[k] = append(terms[k], fold.Term{Count: count.Sub(few.Cost), Point: s.sets[0].zero()})
		}
		s.best.Offer(terms, num.Int{})
	}
	if few.Done() {
		s.best.Raise(num.Inf)
	}
}
