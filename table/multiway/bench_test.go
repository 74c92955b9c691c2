package multiway

import (
	"context"
	"fmt"
	"math/big"
	"runtime"
	"testing"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
)

// BenchmarkTenTimesTheZones reports how time and memory grow with ten times the zones, and what all
// cores gain over one. The smaller problem is solved ten times in a row, so that both pay for their garbage.
func BenchmarkTenTimesTheZones(b *testing.B) {
	solving := func(p Problem, opts ...nfold.Option) func() {
		return func() { must(Solve(b.Context(), p, opts...)) }
	}
	for _, c := range []struct {
		name  string
		zones int
		job   func(zones int) func()
	}{
		{"independent", 2_000, func(zones int) func() { return solving(synthesis(zones)) }},
		{"persons-by-tract", 200, func(zones int) func() { return solving(nestedZones(zones), nfold.WithGap(big.NewRat(1, 20))) }},
		{"nested-rounding", 2_000, func(zones int) func() {
			t := scattered(zones, 6)
			t.Axes[0].Groups = []Grouping{tractsOf(zones)}
			return func() {
				must(Round(b.Context(), t, big.NewInt(5), [][]string{{"a"}, {"tract", "b"}, {"tract"}, {"b"}, {}}))
			}
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			few, many := c.job(c.zones), c.job(10*c.zones)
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
		})
	}
}

// measure returns what one run of a job takes, if it is run so many times in a row.
func measure(job func(), times int) (seconds, bytes float64) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	job()
	runtime.ReadMemStats(&after)
	seconds = calltest.Fastest(func() {
		for range times {
			job()
		}
	})
	return seconds / float64(times), float64(after.TotalAlloc - before.TotalAlloc)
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

// tractsOf returns a grouping of so many zones into tracts of 3 to 17.
func tractsOf(zones int) Grouping {
	tracts := Grouping{Name: "tract"}
	for zone := range zones {
		tracts.Of = append(tracts.Of, fmt.Sprint(zone/20, zone%20 < 3+zone/20%7))
	}
	return tracts
}

// nestedZones asks for households of 12 kinds, which are counted by zone, and their persons by tract and age.
func nestedZones(zones int) Problem {
	hidden, persons := scattered(zones, 12), scattered(1, 12, 2)
	persons.Axes = persons.Axes[1:]
	hidden.Axes[0].Groups = []Grouping{tractsOf(zones)}
	p := marginsOf(hidden, "a")
	p.Margins = append(p.Margins, must(must(hidden.WeightedSumBy(persons, "tract", "c")).AsWeightedMargin(p.Axes, persons)))
	p.Near = must(Rake(context.Background(), p, &Table{Cells: lp.Ints(1)}))
	return p
}
