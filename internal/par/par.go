// Package par spreads independent work over the cores.
package par

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/unimod/unimod/internal/halt"
)

// tidyEvery is the number of ranges between two looks at the garbage.
const tidyEvery = 4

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
	errs := make([]error, (n+size-1)/size)
	var next, spent atomic.Int64
	var failed atomic.Bool
	work := func() {
		for !failed.Load() {
			c := int(next.Add(1)) - 1
			if c >= len(errs) {
				return
			}
			if c%tidyEvery == 1 {
				m.Tidy()
			}
			_, errs[c] = halt.Run(m.Context(), func(own *halt.Meter) (int64, error) {
				do(own, c*size, min(c*size+size, n))
				return spent.Add(own.Spent()), nil
			})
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
		m.Stop(err)
	}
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
