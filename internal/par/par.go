// Package par spreads independent work over the cores.
package par

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/unimod/unimod/internal/halt"
)

// tidyEvery is the number of ranges between two looks at the garbage.
const tidyEvery = 4

// Chunks calls do on each of the ranges [0, size), [size, 2*size), ... that
// make up [0, n), several at a time, and returns when all calls have. The
// ranges do not depend on the number of cores, and neither does the result:
// the error of the earliest range that failed, or the context's if it ended.
func Chunks(ctx context.Context, n, size int, do func(lo, hi int) error) error {
	size = max(size, 1)
	errs := make([]error, (n+size-1)/size)
	var next atomic.Int64
	var failed atomic.Bool
	work := func() {
		for !failed.Load() {
			c := int(next.Add(1)) - 1
			if c >= len(errs) {
				return
			}
			if errs[c] = halt.Err(ctx); errs[c] == nil {
				errs[c] = do(c*size, min(c*size+size, n))
			}
			if errs[c] != nil {
				failed.Store(true)
			}
		}
	}
	var others sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(errs)) - 1 {
		others.Add(1)
		go func() {
			defer others.Done()
			work()
		}()
	}
	work()
	others.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// Reported is Chunks that calls report, from one goroutine at a time, at the
// start and after each range.
func Reported(ctx context.Context, n, size int, report func(done, n int), do func(lo, hi int) error) error {
	var mu sync.Mutex
	done := 0
	report(done, n)
	return Chunks(ctx, n, size, func(lo, hi int) error {
		if err := do(lo, hi); err != nil {
			return err
		}
		mu.Lock()
		defer mu.Unlock()
		done += hi - lo
		report(done, n)
		return nil
	})
}

// Each calls do on each of the ranges [0, size), [size, 2*size), ... that make up
// [0, n), several at a time, and returns when all calls have. Each call has a meter
// of its own, whose work is charged to m.
//
// The ranges do not depend on the number of cores, and neither does the outcome: if
// calls are stopped, by their context or by [halt.Meter.Stop], then so is m, with the
// error of the earliest.
func Each(m *halt.Meter, n, size int, do func(m *halt.Meter, lo, hi int)) {
	if n <= size {
		if n > 0 {
			do(m, 0, n)
		}
		return
	}
	size = max(size, 1)
	var spent atomic.Int64
	m.Stop(Chunks(m.Context(), n, size, func(lo, hi int) error {
		if lo/size%tidyEvery == 1 {
			m.Tidy()
		}
		work, err := halt.Run(m.Context(), func(own *halt.Meter) (int64, error) {
			do(own, lo, hi)
			return own.Spent(), nil
		})
		spent.Add(work)
		return err
	}))
	m.Charge(spent.Load())
}

// EachReported is Each that calls report, from one goroutine at a time, at the
// start and after each range.
func EachReported(m *halt.Meter, n, size int, report func(done, n int), do func(m *halt.Meter, lo, hi int)) {
	var mu sync.Mutex
	done := 0
	report(done, n)
	Each(m, n, size, func(m *halt.Meter, lo, hi int) {
		do(m, lo, hi)
		mu.Lock()
		defer mu.Unlock()
		done += hi - lo
		report(done, n)
	})
}
