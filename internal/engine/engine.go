// Package engine is the one entry to the solver. A front end states a [fold.Huge],
// and gets terms or a typed verdict back. On the way:
//
//  1. Ranges become slack columns (slack.go).
//  2. The bricks of each type are added up into one (compress.go).
//  3. That program goes through the table of passes in package pass, and then to
//     the methods, whose table is in package schedule.
//  4. Each sum is split into bricks (split.go).
//
// Steps 2 and 4 are Lemma 2.5 of Onn's paper. It needs a totally unimodular matrix
// in each type with a Count above 1. Package configuration takes the other programs.
package engine

import (
	"errors"

	"github.com/unimod/unimod/internal/engine/complete/configuration"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass"
	"github.com/unimod/unimod/internal/engine/search"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// Solve finds a cheapest solution of h, or one within the gap, and returns what finish
// makes of it. That is where a front end writes it out and verifies it.
//
// If there is none, the error is a *fold.Infeasible or a *fold.Unbounded, not wrapped,
// in the terms of h: a brick is a type, and Prices weigh the linking rows.
//
// If h has costs and the context of m ends, the best solution so far is finished all
// the same, and comes with the context's error. So m must not be used afterwards.
func Solve[Result any](m *halt.Meter, h *fold.Huge, o Options, finish func(*halt.Meter, *Solution) (*Result, error)) (*Result, error) {
	if err := o.check(h); err != nil {
		return nil, err
	}
	c := newCall(m, h, o)
	defer c.clock.release()
	solution, stopped := c.optimize(m)
	if solution == nil {
		return nil, stopped
	}
	var result *Result
	err := halt.Under(c.clock.finishing, m, func(m *halt.Meter) (err error) {
		s := solution(m)
		c.improve(s.Cost.Sub(h.Offset), s.Bound.Sub(h.Offset))
		c.report("verify", 0, 1)
		result, err = finish(m, s)
		m.Stop(err)
		c.report("verify", 1, 1)
		m.Poll()
		return nil
	})
	ctx := m.Context()
	switch {
	case err != nil && c.clock.finishing.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, err
	case !c.costs:
		return result, nil
	case stopped != nil:
		<-ctx.Done() // the error is the context's own, though the search stopped ahead of it
	}
	return result, ctx.Err()
}

// A call is one solve.
type call struct {
	*monitor
	o     Options
	clock *clock
}

func newCall(m *halt.Meter, h *fold.Huge, o Options) *call {
	c := &call{newMonitor(h, o), o, plainClock(m.Context())}
	c.costs = hasCost(m, h)
	if c.costs {
		c.clock = newClock(m.Context(), finishingTime(m, h))
	}
	return c
}

// optimize searches, and returns the function that makes a Solution of what it found, if
// anything. That comes with an error only if the clock stopped the search.
func (c *call) optimize(m *halt.Meter) (func(*halt.Meter) *Solution, error) {
	h := c.h
	if !splits(h) {
		best, err := run(m, c, func(m *halt.Meter, best *fold.Incumbent[[][]fold.Term]) { configuration.Solve(m, h, best, c.report) })
		switch {
		case best == nil:
			return nil, err
		case best.Ray != nil:
			return nil, &fold.Unbounded{Point: h.Sums(best.Best), Ray: best.Ray}
		}
		return func(m *halt.Meter) *Solution { return newSolution(m, h, resplit(m, h, best.Best, c.report), best) }, err
	}
	p, best, err := c.solveCompressed(m)
	switch {
	case best == nil:
		return nil, err
	case best.Ray != nil:
		return nil, &fold.Unbounded{Point: p.byType(h, best.Best), Ray: p.byType(h, best.Ray)}
	}
	return func(m *halt.Meter) *Solution { return newSolution(m, h, p.split(m, h, best.Best, c.report), best) }, err
}

// solveCompressed returns the compressed program, and what run returns for it.
func (c *call) solveCompressed(m *halt.Meter) (*compressed, *fold.Incumbent[[]num.Int], error) {
	p, no := compress(m, withSlack(m, c.h))
	if no != nil {
		return nil, nil, no
	}
	best, err := run(m, c, func(m *halt.Meter, best *fold.Incumbent[[]num.Int]) {
		if c.o.Graver != nil {
			pass.Chain{Search: c.o.Graver, Explain: search.Explain, Report: c.report}.Solve(m, p.Program, best)
		} else {
			search.Solve(m, p.Program, best, c.report)
		}
	})
	if no, ok := err.(*fold.Infeasible); ok {
		err = p.proof(no)
	}
	return p, best, err
}

// run runs a search, and returns its incumbent if that has a solution: the search is over, or the clock
// has stopped it. Otherwise it returns the verdict that the search has proved, or what has stopped it.
func run[S any](m *halt.Meter, c *call, search func(*halt.Meter, *fold.Incumbent[S])) (*fold.Incumbent[S], error) {
	best := fold.NewIncumbent[S](num.Inf)
	best.Gap, best.Offset = c.o.gap(), c.h.Offset
	best.Changed = func() {
		if best.Found {
			c.clock.found()
		}
		c.improve(best.Cost, best.Bound)
	}
	err := halt.Under(c.clock.searching, m, func(m *halt.Meter) error {
		search(m, best)
		return nil
	})
	switch {
	case err != nil && errors.Is(err, c.clock.searching.Err()) && best.Found, err == nil && best.Found && best.Done():
		return best, err
	case err != nil:
		return nil, err
	case !best.Refuted():
		return nil, errors.New("internal error: a search ended without a verdict")
	case c.o.Unworded:
		return nil, &fold.Infeasible{Cause: fold.Unexplained}
	}
	return nil, best.Explain(m)
}

// splits reports whether every integer point of a type's compressed brick is a sum of bricks.
func splits(h *fold.Huge) bool {
	for k := range h.Types {
		if num.One.Less(h.Types[k].Count) && !h.Matrices(k).Unimodular {
			return false
		}
	}
	return !h.Fewest
}

func hasCost(m *halt.Meter, h *fold.Huge) bool {
	for k := range h.Types {
		t := &h.Types[k]
		m.Spend(1 + len(t.Cost))
		if !t.Count.IsZero() && !num.AllZero(t.Cost) {
			return true
		}
	}
	return h.Fewest
}
