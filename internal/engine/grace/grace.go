// Package grace lets a call hand over the best solution that it had when its
// context ended, which takes a moment to write out and to check.
package grace

import (
	"context"
	"time"
)

// period leaves room for the rest of the 100 ms in which a call must return.
const period = 40 * time.Millisecond

// Finish calls solve, which may return a result beside the error of ctx, and
// passes that result, if any, through finish.
//
// If the result is worth keeping, as a solution with a cost is, the context of
// finish ends a short period after ctx, and a result finished in that period comes
// with the error of ctx. Otherwise that error comes alone.
func Finish[Raw, Done any](ctx context.Context, keep bool, solve func() (*Raw, error), finish func(context.Context, *Raw) (*Done, error)) (*Done, error) {
	late := ctx
	if keep {
		var cancel context.CancelFunc
		late, cancel = context.WithCancel(context.WithoutCancel(ctx))
		defer cancel()
		defer context.AfterFunc(ctx, func() { time.AfterFunc(period, cancel) })()
	}
	raw, unfinished := solve()
	if raw == nil || unfinished != nil && ctx.Err() == nil {
		return nil, unfinished
	}
	done, err := finish(late, raw)
	if late.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, err
	}
	return done, ctx.Err()
}
