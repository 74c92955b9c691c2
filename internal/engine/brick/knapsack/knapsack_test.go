package knapsack

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/testkit/calltest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
)

// box visits every x from lo to hi, in lexicographic order.
func box(lo, hi []int64, visit func(x []int64)) {
	x := make([]int64, len(lo))
	var fill func(j int)
	fill = func(j int) {
		if j == len(x) {
			visit(x)
			return
		}
		for x[j] = lo[j]; x[j] <= hi[j]; x[j]++ {
			fill(j + 1)
		}
	}
	fill(0)
}

func drawProblem(t *rapid.T) *Problem {
	rows, unit := rapid.IntRange(0, 3).Draw(t, "rows"), rapid.SampledFrom([]int64{1, 1 << 31, 1 << 53}).Draw(t, "unit")
	near := func(most int64) int64 {
		return rapid.Int64Range(0, most).Draw(t, "units")*unit + rapid.Int64Range(0, 1).Draw(t, "off")
	}
	p := &Problem{}
	for range rows {
		p.Capacity = append(p.Capacity, near(40))
	}
	for range rapid.IntRange(0, 6).Draw(t, "items") {
		weights, most := make([]int64, rows), rapid.Int64Range(0, 3).Draw(t, "most")
		for r := range weights {
			weights[r] = near(15)
			most = min(most, p.Capacity[r]/max(weights[r], 1))
		}
		p.Weights, p.Most, p.Value = append(p.Weights, weights), append(p.Most, most), append(p.Value, near(12)-3*unit)
	}
	return p
}

// worth returns the value of x, and whether it fits.
func (p *Problem) worth(x []int64) (value int64, fits bool) {
	room := slices.Clone(p.Capacity)
	for j, copies := range x {
		value += copies * p.Value[j]
		for r := range room {
			room[r] -= copies * p.Weights[j][r]
		}
	}
	return value, !slices.ContainsFunc(room, func(left int64) bool { return left < 0 })
}

func (p *Problem) dense(x Packing) []int64 {
	copies := make([]int64, len(p.Most))
	for _, e := range x {
		copies[e.At] = e.Value
	}
	return copies
}

func TestSearchesAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		values := map[string]int64{}
		box(make([]int64, len(p.Most)), p.Most, func(x []int64) {
			if value, fits := p.worth(x); fits {
				values[fmt.Sprint(x)] = value
			}
		})
		floor := rapid.SampledFrom(slices.Sorted(maps.Values(values))).Draw(t, "floor") + rapid.Int64Range(0, 1).Draw(t, "above")
		maps.DeleteFunc(values, func(_ string, value int64) bool { return value < floor })

		calltest.Metered(func(m *halt.Meter) {
			s := &Searcher{Meter: m}
			s.Load(p)
			if rapid.Bool().Draw(t, "table") {
				s.table.build(m, s.items, s.capacity)
			}
			visited := map[string]int64{}
			s.Each(floor, func(x Packing, value int64) int64 {
				visited[fmt.Sprint(p.dense(x))] += value
				return floor
			})
			if !maps.Equal(visited, values) {
				t.Fatalf("visited %v, want %v", visited, values)
			}
			proposed := false
			s.Propose(floor, func(x Packing) {
				_, proposed = values[fmt.Sprint(p.dense(x))]
				if !proposed {
					t.Fatalf("proposed %v", x)
				}
			})
			if _, fits := p.worth(p.dense(s.Fill())); !fits || proposed != (len(values) > 0) {
				t.Fatalf("the filling fits: %t; proposed any of %d: %t", fits, len(values), proposed)
			}
		})
	})
}
