package compare

import (
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/table"
)

// A solver is the library or a peer.
type solver struct {
	name, version string
	solve         func(p table.Problem, limit time.Duration) answer
}

// An answer is what a solver says: a cheapest table, that there is none, or an error.
type answer struct {
	problem  table.Problem   // as the solver had it, whole or compressed
	solution *table.Solution // nil without an error claims that there is none
	elapsed  time.Duration
	err      error // context.DeadlineExceeded for a timeout
}

var library = solver{name: "unimod", solve: func(p table.Problem, limit time.Duration) answer {
	runtime.GC()
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	start := time.Now()
	s, err := table.Solve(ctx, p)
	if errors.Is(err, lp.ErrInfeasible) {
		err = nil
	}
	return answer{p, s, time.Since(start), err}
}}

// fastest returns the answer of s with the least time of up to five runs. No run
// starts after the first second.
func (s solver) fastest(p table.Problem, limit time.Duration) answer {
	start := time.Now()
	best := s.solve(p, limit)
	for runs := 1; runs < 5 && best.err == nil && time.Since(start) < time.Second; runs++ {
		if a := s.solve(p, limit); a.err == nil && a.elapsed < best.elapsed {
			best = a
		}
	}
	return best
}
