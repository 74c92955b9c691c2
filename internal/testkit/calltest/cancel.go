// Package calltest helps to test what every entry point promises: that it heeds
// its context, leaves its input alone, is safe side by side with other calls, and
// keeps the JSON form of its types.
package calltest

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"
	"time"
)

// CancelThroughout runs a call again and again, with a context that ends ever
// later, and returns what the call returns once it finishes first. It returns an
// error of its own unless the call looks at its context several times, each of the
// other runs gives the context's error, and no goroutine stays behind.
func CancelThroughout(call func(context.Context) error) error { return cancel(call, false) }

// CancelEverywhere is CancelThroughout for a call on one goroutine, and stricter. It
// ends the context at every look in turn, and the call must stop at that very look.
func CancelEverywhere(call func(context.Context) error) error { return cancel(call, true) }

func cancel(call func(context.Context) error, strict bool) error {
	before := runtime.NumGoroutine()
	fewestLooks, next := int64(5), func(looks int64) int64 { return looks + 1 + looks/8 }
	if strict {
		fewestLooks, next = 11, func(looks int64) int64 { return looks + 1 }
	}
	for looks := int64(0); ; looks = next(looks) {
		f := new(fuse)
		f.left.Store(looks)
		f.Context, f.cancel = context.WithCancel(context.Background())
		err := call(f)
		ended := f.Context.Err() != nil
		f.cancel()
		switch {
		case strict && f.left.Load() < -1:
			return fmt.Errorf("cancelled after %d looks, the call looks %d more times", looks, -1-f.left.Load())
		case ended && errors.Is(err, context.Canceled):
		case ended:
			return fmt.Errorf("cancelled after %d looks, the call gives %v", looks, err)
		case looks < fewestLooks:
			return fmt.Errorf("after only %d looks at its context, the call gives %v", looks, err)
		case !settlesTo(before):
			return fmt.Errorf("%d goroutines stay behind", runtime.NumGoroutine()-before)
		default:
			return err
		}
	}
}

// A fuse is a context that is cancelled when it has been asked so many times.
type fuse struct {
	context.Context
	left   atomic.Int64
	cancel context.CancelFunc
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

// settlesTo reports whether the goroutines soon number no more than that.
func settlesTo(goroutines int) bool {
	for range 1000 {
		if runtime.NumGoroutine() <= goroutines {
			return true
		}
		time.Sleep(5 * time.Millisecond)
	}
	return false
}
