package engine

import (
	"context"
	"sync"
	"time"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// grace is how long a solution may take to finish once the context has ended. It
	// leaves room for the rest of the 100 ms in which a call must return.
	grace = 40 * time.Millisecond

	// perEntry is the time set aside to split, write out and verify one entry of a
	// solution: several times the usual, since too little loses the solution, and too
	// much only shortens the search.
	perEntry = 500 * time.Nanosecond

	// These take about as long as one more entry: so many bits of an entry, and so many
	// rows of a matrix that is split by pivoting. A term takes termEntries more.
	entryBits, entryRows, termEntries = 2048, 64, 4

	// A search is given this long to come to a stop, but no more than a share of its time.
	stopping, stoppingShare = 100 * time.Millisecond, 0.05

	// leastShare is the part of its time that a search keeps, however large the
	// solution may be. Most are far smaller than they may be.
	leastShare = 0.25
)

// A clock divides the time of a call between searching and finishing.
type clock struct {
	searching context.Context
	finishing context.Context
	found     func() // is to be called when there is a solution
	release   func() // is to be called at the end
}

// plainClock returns the clock that ends both parts with ctx.
func plainClock(ctx context.Context) *clock { return &clock{ctx, ctx, func() {}, func() {}} }

// newClock returns the clock that saves a solution which takes so many seconds to
// finish. The search ends that far ahead of a deadline, once it has a solution, and
// finishing may go on for a moment after ctx has ended.
func newClock(ctx context.Context, seconds float64) *clock {
	c := plainClock(ctx)
	late, expire := context.WithCancel(context.WithoutCancel(ctx))
	watched := make(chan struct{})
	unwatch := context.AfterFunc(ctx, func() {
		defer close(watched)
		select {
		case <-time.After(grace):
			expire()
		case <-late.Done():
		}
	})
	unschedule := func() {}
	c.finishing, c.release = late, func() {
		unschedule()
		expire()
		if begun := !unwatch(); begun {
			<-watched // so that no goroutine outlives the call
		}
	}
	deadline, ok := ctx.Deadline()
	if !ok {
		return c
	}
	left := time.Until(deadline).Seconds()
	ahead := min(seconds+min(stoppingShare*left, stopping.Seconds()), (1-leastShare)*left)
	early, stop := context.WithCancel(ctx)
	c.searching, unschedule = early, stop
	c.found = sync.OnceFunc(func() {
		timer := time.AfterFunc(time.Until(deadline)-time.Duration(ahead*float64(time.Second)), stop)
		unschedule = func() {
			timer.Stop()
			stop()
		}
	})
	return c
}

// finishingTime returns the seconds to set aside for the largest solution that h can have.
func finishingTime(m *halt.Meter, h *fold.Huge) float64 {
	entries, isSlow := 0.0, map[*sparse.Matrix]bool{}
	for k := range h.Types {
		t, bits := &h.Types[k], 0
		m.Spend(1 + len(t.RHS))
		for _, v := range t.RHS {
			bits = max(bits, v.BitLen())
		}
		d, slowdown := float64(len(t.Min)), 1
		if a := h.Matrices(k).A; len(a.Rows) >= entryRows {
			if _, known := isSlow[a]; !known {
				isSlow[a] = a.Graph() == nil
			}
			if isSlow[a] {
				slowdown += len(a.Rows) / entryRows
			}
		}
		entries += min(t.Count.Float(), d+1) * (d*float64(1+bits/entryBits) + termEntries + float64(t.Count.BitLen()/64)) * float64(slowdown)
	}
	return entries * perEntry.Seconds()
}
