package shapes

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"time"
)

// errHung means that a call is still running, long after its context ended.
var errHung = errors.New("the call ignores its context")

// stackBytes is the most that a report shows of the stacks.
const stackBytes = 1 << 16

// watch calls s with a deadline of limit, and waits for it until grace has passed too.
// It turns a panic into an error. After errHung, the call goes on using a core.
func watch(ctx context.Context, s statement, limit, grace time.Duration) (answer, error) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	var a answer
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
			done <- err
		}()
		a, err = s.call(ctx)
	}()
	select {
	case err := <-done:
		return a, err
	case <-time.After(limit + grace):
		stacks := make([]byte, stackBytes)
		return answer{}, fmt.Errorf("%w, %v after it ended:\n%s", errHung, grace, stacks[:runtime.Stack(stacks, true)])
	}
}
