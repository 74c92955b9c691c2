package engine

import (
	"context"
	"sync"
	"time"

	"github.com/unimod/unimod/internal/engine/fold"
)

const (
	// grace is how long a solution may take to finish once the context has ended. It
	// leaves room for the rest of the 100 ms in which a call must return.
	grace = 40 * time.Millisecond

	// perEntry is the time set aside to split, write out and verify one word of a
	// solution: several times the usual, since too little loses the solution, and too
	// much only shortens the search.
	perEntry = 500 * time.Nanosecond

	// leastShare is the part of its time that a search keeps, however large the
	// solution may be. Most are far smaller than they may be.
	leastShare = 0.25
)

// A clock divides the time of a call with costs between searching and finishing.
type clock struct {
	searching context.Context // ends ahead of a deadline, once there is a solution
	finishing context.Context // ends a moment after the caller's context
	found     func()          // is to be called when there is a solution
	release   func()
}

func newClock(ctx context.Context, h *fold.Huge) *clock {
	late, expire := context.WithCancel(context.WithoutCancel(ctx))
	unwatch := context.AfterFunc(ctx, func() { time.AfterFunc(grace, expire) })
	c := &clock{searching: ctx, finishing: late, found: func() {}, release: func() { unwatch(); expire() }}
	deadline, ok := ctx.Deadline()
	if !ok {
		return c
	}
	ahead := min(finishingWork(h)*float64(perEntry), (1-leastShare)*float64(time.Until(deadline)))
	var stop context.CancelFunc
	var timer *time.Timer
	c.searching, stop = context.WithCancel(ctx)
	c.found = sync.OnceFunc(func() { timer = time.AfterFunc(time.Until(deadline)-time.Duration(ahead), stop) })
	c.release = func() {
		if timer != nil {
			timer.Stop()
		}
		stop()
		unwatch()
		expire()
	}
	return c
}

// finishingWork returns the most words that a solution of h can have, if its entries
// are short.
func finishingWork(h *fold.Huge) (words float64) {
	d := float64(h.Dim())
	for k := range h.Types {
		count := h.Types[k].Count
		words += min(count.Float(), d+1) * (d + 4 + float64(count.BitLen()/64))
	}
	return words
}
