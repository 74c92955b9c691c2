package table_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/instance"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/table"
)

func mustDecide(b *testing.B, p table.Problem) *table.Solution {
	s, err := table.Solve(context.Background(), p)
	if err != nil && !errors.Is(err, lp.ErrInfeasible) {
		b.Fatal(err)
	}
	return s
}

// metric returns one of the runtime's counts of bytes.
func metric(name string) float64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}

// heap returns the bytes in heap objects, dead or alive.
func heap() float64 { return metric("/memory/classes/heap/objects:bytes") }

// memory returns the bytes that a solve allocates, and the peak of the heap as a
// multiple of what the problem and its solution occupy. The heap was base before
// the problem was made.
func memory(b *testing.B, p table.Problem, base float64) (allocated, peak float64) {
	runtime.GC()
	allocated = -metric("/gc/heap/allocs:bytes")
	done := make(chan *table.Solution)
	go func() { done <- mustDecide(b, p) }()
	for {
		select {
		case <-time.After(200 * time.Microsecond):
			peak = max(peak, heap())
		case s := <-done:
			allocated, peak = allocated+metric("/gc/heap/allocs:bytes"), max(peak, heap())
			runtime.GC()
			peak = (peak - base) / (heap() - base)
			runtime.KeepAlive(s)
			runtime.KeepAlive(p)
			return allocated, peak
		}
	}
}

// BenchmarkTenTimesTheTypes reports the factors by which time and allocation grow
// from 10^4 types to 10^5 and to 10^6, and the peak of the heap at 10^6.
//
// It times 10^6 types in all at each size. One small solve on its own would often end
// before the collector starts, and so not pay for its garbage.
func BenchmarkTenTimesTheTypes(b *testing.B) {
	shape := func(types int) instance.Shape { return instance.Shape{Rows: 3, Cols: 3, Types: types} }
	for _, family := range []struct {
		name string
		make func(random *rand.Rand, types int) table.Problem
	}{
		{"dense", func(r *rand.Rand, t int) table.Problem { return instance.Planted(r, shape(t), num.Of(20), 1) }},
		{"boundary", func(r *rand.Rand, t int) table.Problem { return instance.Boundary(r, shape(t), num.Of(20), false) }},
		{"beyond", func(r *rand.Rand, t int) table.Problem { return instance.Boundary(r, shape(t), num.Of(20), true) }},
		{"parity", func(r *rand.Rand, t int) table.Problem { return instance.Parity(r, 2, t/6, num.Of(10*t+1)) }},
	} {
		b.Run(family.name, func(b *testing.B) {
			for b.Loop() {
				var seconds, bytes, peak float64
				for digits := 4; digits <= 6; digits++ {
					runtime.GC()
					base := heap()
					p := family.make(rand.New(rand.NewPCG(1, 2)), int(math.Pow10(digits)))
					lastSeconds, lastBytes := seconds, bytes
					solves := math.Pow10(6 - digits)
					seconds = calltest.Fastest(func() {
						for range int(solves) {
							mustDecide(b, p)
						}
					}) / solves
					bytes, peak = memory(b, p, base)
					if digits > 4 {
						b.ReportMetric(seconds/lastSeconds, fmt.Sprintf("x-time-to-1e%d", digits))
						b.ReportMetric(bytes/lastBytes, fmt.Sprintf("x-bytes-to-1e%d", digits))
					}
				}
				b.ReportMetric(peak, "x-peak")
				b.ReportMetric(seconds, "s-at-1e6")
			}
		})
	}
}

// BenchmarkTenTimesTheDigits reports the factor by which time grows from 100
// digits to 1,000, over five problems each.
func BenchmarkTenTimesTheDigits(b *testing.B) {
	shape := instance.Shape{Rows: 4, Cols: 5, Types: 50}
	for _, family := range []struct {
		name string
		make func(random *rand.Rand, size num.Int) table.Problem
	}{
		{"counts", func(r *rand.Rand, n num.Int) table.Problem { return instance.Huge(r, shape, num.Of(1000), n) }},
		{"boundary", func(r *rand.Rand, n num.Int) table.Problem { return instance.Boundary(r, shape, n, false) }},
		{"beyond", func(r *rand.Rand, n num.Int) table.Problem { return instance.Boundary(r, shape, n, true) }},
		{"parity", func(r *rand.Rand, n num.Int) table.Problem { return instance.Parity(r, 4, 20, n.Add(num.One)) }},
		{"capped", func(r *rand.Rand, n num.Int) table.Problem { return instance.Capped(r, 5, 3, n, false) }},
		{"costs", func(r *rand.Rand, n num.Int) table.Problem {
			return instance.WithCosts(r, instance.Planted(r, shape, n, 1), n)
		}},
	} {
		b.Run(family.name, func(b *testing.B) {
			for b.Loop() {
				var seconds [2]float64
				for i, digits := range []int{100, 1000} {
					for seed := range uint64(5) {
						p := family.make(rand.New(rand.NewPCG(seed, 2)), instance.Power(digits))
						seconds[i] += calltest.Fastest(func() { mustDecide(b, p) })
					}
				}
				b.ReportMetric(seconds[1]/seconds[0], "x-time")
			}
		})
	}
}

// BenchmarkTwiceTheSide reports the factors by which time grows from a dense cube of
// side 25 to one of 50 and of 100. Each has eight times the cells of the last.
func BenchmarkTwiceTheSide(b *testing.B) {
	for b.Loop() {
		var last float64
		for _, side := range []int{25, 50, 100} {
			p := instance.Planted(rand.New(rand.NewPCG(1, 2)), instance.Shape{Rows: side, Cols: side, Types: side}, num.Of(20), 1)
			seconds := calltest.Fastest(func() { mustDecide(b, p) })
			if last > 0 {
				b.ReportMetric(seconds/last, fmt.Sprintf("x-time-to-%d", side))
			}
			last = seconds
		}
	}
}

// BenchmarkFloor reports the time of Solve on a dense 3×3×10^5 table as a multiple
// of that of Verify, and of that of a bare loop that only adds the table up.
func BenchmarkFloor(b *testing.B) {
	p := instance.Planted(rand.New(rand.NewPCG(1, 2)), instance.Shape{Rows: 3, Cols: 3, Types: 100_000}, num.Of(20), 1)
	s := mustDecide(b, p)
	bare := func() {
		var total [3][3]int64
		for k, typ := range p.Types {
			var rows, cols [3]int64
			for i, row := range s.Types[k][0].Layer {
				for j, cell := range row {
					v := cell.Int64()
					rows[i], cols[j], total[i][j] = rows[i]+v, cols[j]+v, total[i][j]+v
				}
			}
			for i := range 3 {
				if rows[i] != typ.RowSums[i].Int64() || cols[i] != typ.ColSums[i].Int64() {
					b.Fatal("a layer has the wrong sums")
				}
			}
		}
		if big.NewInt(total[0][0]).Cmp(p.Total[0][0]) != 0 {
			b.Fatal("the layers miss Total")
		}
	}
	for b.Loop() {
		solve := calltest.Fastest(func() { mustDecide(b, p) })
		b.ReportMetric(solve/calltest.Fastest(bare), "x-bare")
		b.ReportMetric(solve/calltest.Fastest(func() {
			if err := table.Verify(p, s); err != nil {
				b.Fatal(err)
			}
		}), "x-Verify")
	}
}

// BenchmarkBounds reports how many times faster Bounds is than two solves a cell.
func BenchmarkBounds(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		name string
		p    table.Problem
	}{
		{"2x2x6", instance.Planted(random, instance.Shape{Rows: 2, Cols: 2, Types: 6}, num.Of(300), 1)},
		{"sparse-4x4x6", instance.Planted(random, instance.Shape{Rows: 4, Cols: 4, Types: 6}, num.Of(9), 0.5)},
		{"8x8x8", instance.Planted(random, instance.Shape{Rows: 8, Cols: 8, Types: 8}, num.Of(9), 0.5)},
		{"4x5x2000", instance.Planted(random, instance.Shape{Rows: 4, Cols: 5, Types: 2000}, num.Of(20), 1)},
		{"boundary-4x5x200", instance.Boundary(random, instance.Shape{Rows: 4, Cols: 5, Types: 200}, num.Of(20), false)},
		{"huge-4x5x20", instance.Huge(random, instance.Shape{Rows: 4, Cols: 5, Types: 20}, num.Of(9), instance.Power(30))},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				var errs [2]error
				shared := calltest.Fastest(func() { _, _, errs[0] = table.Bounds(context.Background(), c.p, 0) })
				apart := calltest.Fastest(func() { _, _, errs[1] = boundsBySolves(c.p, 0) })
				if err := errors.Join(errs[:]...); err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(apart/shared, "x-faster")
			}
		})
	}
}
