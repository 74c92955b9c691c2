// Package engine is the one entry to the solver. A front end states a [fold.Huge],
// and gets terms or a typed verdict back. On the way:
//
//  1. Ranges become slack columns (slack.go).
//  2. The bricks of each type are added up into one (compress.go), and a table with
//     few types is transposed (transpose.go).
//  3. Package search solves that program.
//  4. Each sum is split into bricks (split.go).
//
// Steps 2 and 4 are Lemma 2.5 of Onn's paper. It needs a totally unimodular matrix,
// unless no Count is above 1. Package configuration takes the other programs.
package engine

import (
	"errors"
	"slices"

	"github.com/unimod/unimod/internal/engine/configuration"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A Solution is the bricks of each type of a [fold.Huge]. Nothing has checked it.
type Solution struct {
	Terms [][]fold.Term // by type; the points may share storage, and are read-only
	Cost  num.Int       // with the Offset

	// Bound is what every solution costs at least. It equals Cost if that is proved
	// least, and is infinite only if the search was stopped and a bound is missing.
	Bound num.Int
}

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
	w := newMonitor(h, o)
	write := func(m *halt.Meter, solution func(*halt.Meter) *Solution) (*Result, error) {
		s := solution(m)
		w.improve(s.Cost.Sub(h.Offset), s.Bound.Sub(h.Offset))
		w.report("verify", 0, 1)
		result, err := finish(m, s)
		if err != nil {
			return nil, err
		}
		w.report("verify", 1, 1)
		return result, nil
	}
	if !hasCost(m, h) {
		solution, err := optimize(m, h, o, w, nil)
		if err != nil {
			return nil, err
		}
		result, err := write(m, solution)
		m.Poll()
		return result, err
	}

	clock := newClock(m.Context(), h)
	defer clock.release()
	solution, err := optimize(m, h, o, w, clock)
	if solution == nil {
		return nil, err
	}
	result, failure := halt.Run(clock.finishing, func(m *halt.Meter) (*Result, error) { return write(m, solution) })
	switch {
	case failure != nil && clock.finishing.Err() != nil:
		return nil, m.Context().Err()
	case failure != nil:
		return nil, failure
	case err != nil:
		<-m.Context().Done() // the search may have stopped ahead of the deadline
	}
	return result, m.Context().Err()
}

// optimize searches h, and returns the function that writes out what it found, if
// anything. That comes with an error only if the clock, which may be nil, stopped it.
func optimize(m *halt.Meter, h *fold.Huge, o Options, w *monitor, clock *clock) (func(*halt.Meter) *Solution, error) {
	if !splits(h) {
		best, err := run(m, h, o, w, clock, func(m *halt.Meter, best *fold.Incumbent[[][]fold.Term]) error {
			return configuration.Solve(m, h, best, w.report)
		})
		if best == nil {
			return nil, err
		}
		return func(m *halt.Meter) *Solution { return newSolution(m, h, best.Best, best) }, err
	}
	e := withSlack(m, h)
	c, err := compress(m, e.Huge)
	if err != nil {
		return nil, e.verdict(m, err)
	}
	best, err := run(m, h, o, w, clock, func(m *halt.Meter, best *fold.Incumbent[[]num.Int]) error {
		return e.verdict(m, c.solve(m, o, best, w.report))
	})
	if best == nil {
		return nil, err
	}
	return func(m *halt.Meter) *Solution { return newSolution(m, h, c.split(m, h, best.Best, w.report), best) }, err
}

// run runs a search, and returns its incumbent if that is a result: the search is over,
// or the clock has stopped it after it found something.
func run[S any](m *halt.Meter, h *fold.Huge, o Options, w *monitor, clock *clock, search func(*halt.Meter, *fold.Incumbent[S]) error) (*fold.Incumbent[S], error) {
	best := fold.NewIncumbent[S](num.Inf)
	best.Gap, best.Offset = o.Gap, h.Offset
	ctx := m.Context()
	if clock != nil {
		ctx = clock.searching
		best.Changed = func() {
			if best.Found {
				clock.found()
			}
			if best.Found || best.Bound.Less(num.Inf) {
				w.improve(best.Cost, best.Bound)
			}
		}
	}
	_, err := halt.Run(ctx, func(own *halt.Meter) (struct{}, error) {
		defer func() { m.Charge(own.Spent()) }()
		return struct{}{}, search(own, best)
	})
	stopped := err != nil && errors.Is(err, ctx.Err())
	switch {
	case err == nil && !best.Found:
		return nil, errors.New("internal error: a search ended without a solution or a verdict")
	case err == nil, stopped && clock != nil && best.Found:
		return best, err
	}
	return nil, err
}

func newSolution[S any](m *halt.Meter, h *fold.Huge, terms [][]fold.Term, best *fold.Incumbent[S]) *Solution {
	bound := best.Bound
	if bound.IsInf() {
		bound = boxBound(m, h)
	}
	return &Solution{terms, best.Cost.Add(h.Offset), num.Min(bound, best.Cost).Add(h.Offset)}
}

// splits reports whether every integer point of a type's compressed brick is a sum of bricks.
func splits(h *fold.Huge) bool {
	if h.Fewest {
		return false
	}
	return h.Unimodular || !slices.ContainsFunc(h.Types, func(t fold.Type) bool { return num.One.Less(t.Count) })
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

// boxBound returns the least cost within the bounds of the coordinates, for a search
// that was stopped before it had proved any bound.
func boxBound(m *halt.Meter, h *fold.Huge) (bound num.Int) {
	// Where the bricks add up to Total, none exceeds its Min by more than they do together.
	room := num.Repeat(num.Inf, h.Dim())
	if h.Link == nil {
		copy(room, upper(h.Total, h.TotalMax))
	}
	for _, t := range h.Types {
		for j := 0; j < len(room) && !t.Count.IsZero(); j++ {
			room[j] = room[j].Sub(m.Made(t.Min[j].Mul(t.Count)))
		}
	}
	for _, t := range h.Types {
		for j, cost := range t.Cost {
			if cost.IsZero() || t.Count.IsZero() {
				continue
			}
			sum := t.Min[j].Mul(t.Count)
			if cost.Sign() < 0 && room[j].IsInf() {
				sum = t.Max[j].Mul(t.Count)
			} else if cost.Sign() < 0 {
				sum = num.Min(t.Max[j].Mul(t.Count), sum.Add(room[j]))
			}
			bound = bound.Add(m.Made(sum.Mul(cost)))
		}
	}
	return bound
}
