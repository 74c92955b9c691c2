package multiway

import (
	"math/big"
	"runtime"
	"testing"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/lp"
)

// BenchmarkTenTimesTheZones reports how time and memory grow from 2,000 independent zones to
// 20,000, and what all cores gain over one. The smaller is solved ten times in a row, so that both
// pay for their garbage.
func BenchmarkTenTimesTheZones(b *testing.B) {
	measure := func(p Problem, times int) (seconds, bytes float64) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		must(Solve(b.Context(), p))
		runtime.ReadMemStats(&after)
		seconds = calltest.Fastest(func() {
			for range times {
				must(Solve(b.Context(), p))
			}
		})
		return seconds / float64(times), float64(after.TotalAlloc - before.TotalAlloc)
	}
	few, many := synthesis(2_000), synthesis(20_000)
	for b.Loop() {
		fewSeconds, fewBytes := measure(few, 10)
		manySeconds, manyBytes := measure(many, 1)
		cores := runtime.GOMAXPROCS(1)
		alone, _ := measure(many, 1)
		runtime.GOMAXPROCS(cores)
		b.ReportMetric(manySeconds/fewSeconds, "time-ratio")
		b.ReportMetric(manyBytes/fewBytes, "memory-ratio")
		b.ReportMetric(alone/manySeconds, "speedup")
	}
}

func BenchmarkJobs(b *testing.B) {
	zones, linked, square := synthesis(2_000), marginsOf(scattered(2_000, 6, 2), "ab ac bc"), scattered(300, 300)
	for _, job := range []struct {
		name string
		run  func() error
	}{
		{"rake-2000x3x2x4", func() error { _, err := Rake(b.Context(), zones, &Table{Cells: lp.Ints(1)}); return err }},
		{"nearest-2000x3x2x4", func() error { _, err := Solve(b.Context(), zones); return err }},
		{"solve-2000x6x2", func() error { _, err := Solve(b.Context(), linked); return err }},
		{"bounds-2000x6x2", func() error { _, _, err := Bounds(b.Context(), linked); return err }},
		{"round-300x300", func() error { _, err := Round(b.Context(), square, big.NewInt(5), lists("a b -")); return err }},
	} {
		b.Run(job.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := job.run(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
