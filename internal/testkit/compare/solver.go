package compare

import (
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/lp"
)

// A job is one problem, stated for the library and for the peers.
type job struct {
	// solve calls the library. Without an error, check verifies what it found.
	solve func(ctx context.Context) (check func() (cost num.Int, err error), err error)
	// programs returns what a peer must solve, which is usually one. The least costs
	// of them all add up to that of the job.
	programs func() []*program
}

// A solver is the library or a peer.
type solver struct {
	name, version string
	onlyLong      bool // it is run only where floating point is too short
	solve         func(j job, limit time.Duration) answer
}

// An answer is what a solver says: a cheapest solution, that there is none, or an error.
type answer struct {
	found   bool    // false without an error claims that there is no solution
	cost    num.Int // of what was found
	fault   error   // why what was found is no solution
	elapsed time.Duration
	err     error // context.DeadlineExceeded for a timeout
}

var library = solver{name: "unimod", solve: func(j job, limit time.Duration) answer {
	runtime.GC()
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	start := time.Now()
	check, err := j.solve(ctx)
	a := answer{found: err == nil, elapsed: time.Since(start)}
	if a.found {
		a.cost, a.fault = check()
	} else if !errors.Is(err, lp.ErrInfeasible) {
		a.err = err
	}
	return a
}}

// A short run is repeated, since its time is noisy: up to mostRuns times, of which none
// starts after repeatFor.
const mostRuns, repeatFor = 5, time.Second / 2

// fastest returns the answer of s that took the least time.
func (s solver) fastest(j job, limit time.Duration) answer {
	start := time.Now()
	best := s.solve(j, limit)
	for runs := 1; runs < mostRuns && best.err == nil && time.Since(start) < repeatFor; runs++ {
		if a := s.solve(j, limit); a.err == nil && a.elapsed < best.elapsed {
			best = a
		}
	}
	return best
}
