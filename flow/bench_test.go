package flow_test

import (
	"math/big"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/unimod/unimod/flow"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/instance"
)

// roomy returns a flow of 10 commodities from 10 suppliers at random costs. Links have
// twice the room that a planted flow needs, and suppliers a twentieth more.
func roomy(consumers int) flow.Problem {
	random := rand.New(rand.NewPCG(1, 2))
	q := instance.WithCosts(random, instance.Planted(random, instance.Shape{Rows: 10, Cols: 10, Types: consumers}, num.Of(4), 1), num.Of(1000))
	p := flow.Problem{Supply: q.Total, Surplus: true}
	for _, row := range p.Supply {
		for g, v := range row {
			row[g] = big.NewInt(v.Int64() * 21 / 20)
		}
	}
	for _, t := range q.Types {
		c := flow.Consumer{Demand: t.ColSums, Cost: t.Cost}
		for _, used := range t.RowSums {
			c.Capacity = append(c.Capacity, new(big.Int).Lsh(used, 1))
		}
		p.Consumers = append(p.Consumers, c)
	}
	return p
}

// BenchmarkTenTimesTheConsumers reports the factors by which time and allocation grow
// from 1,000 types of consumer to 10,000.
func BenchmarkTenTimesTheConsumers(b *testing.B) {
	measure := func(p flow.Problem) (seconds, bytes float64) {
		var before, after runtime.MemStats
		seconds = calltest.Fastest(func() {
			runtime.ReadMemStats(&before)
			if _, err := flow.Solve(b.Context(), p); err != nil {
				b.Fatal(err)
			}
			runtime.ReadMemStats(&after)
		})
		return seconds, float64(after.TotalAlloc - before.TotalAlloc)
	}
	for b.Loop() {
		smallSeconds, smallBytes := measure(roomy(1000))
		seconds, bytes := measure(roomy(10_000))
		b.ReportMetric(seconds/smallSeconds, "x-time")
		b.ReportMetric(bytes/smallBytes, "x-bytes")
	}
}
