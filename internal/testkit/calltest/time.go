package calltest

import (
	"math"
	"runtime"
	"time"
)

// Fastest returns the least time in seconds of a few calls, each after a collection.
// It is for benchmarks that report ratios.
func Fastest(call func()) float64 {
	best := math.Inf(1)
	for start, calls := time.Now(), 0; calls < 3 || calls < 100 && time.Since(start) < time.Second; calls++ {
		runtime.GC()
		begin := time.Now()
		call()
		best = min(best, time.Since(begin).Seconds())
	}
	return best
}
