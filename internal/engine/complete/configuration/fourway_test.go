package configuration_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

// fourWay returns a table with layers of that shape, and counts of about so many bits.
// Each type is a few layers with the same line sums.
func fourWay(seed uint64, shape [3]int, types, bits int) *fold.Huge {
	random, dim := rand.New(rand.NewPCG(seed, 1)), shape[0]*shape[1]*shape[2]
	cell := func(at [3]int) int { return (at[0]*shape[1]+at[1])*shape[2] + at[2] }
	var lines [][]int
	for j := range dim {
		for axis := range shape {
			at := [3]int{j / shape[2] / shape[1], j / shape[2] % shape[1], j % shape[2]}
			if at[axis] > 0 {
				continue
			}
			line := make([]int, dim)
			for ; at[axis] < shape[axis]; at[axis]++ {
				line[cell(at)] = 1
			}
			lines = append(lines, line)
		}
	}
	// move adds 1 and -1 to alternate corners of a random box, unless a cell would be negative.
	move := func(x []int) {
		sides, moved := [3][]int{random.Perm(shape[0]), random.Perm(shape[1]), random.Perm(shape[2])}, slices.Clone(x)
		for corner := range 8 {
			a, b, c := corner&1, corner>>1&1, corner>>2
			moved[cell([3]int{sides[0][a], sides[1][b], sides[2][c]})] += 1 - 2*(a^b^c)
		}
		if slices.Min(moved) >= 0 {
			copy(x, moved)
		}
	}

	h := &fold.Huge{A: sparsetest.FromDense(lines, dim), Total: make([]num.Int, dim)}
	for range types {
		x := make([]int, dim)
		for j := range x {
			x[j] = random.IntN(3)
		}
		t := fold.Type{RHS: sparsetest.Times(h.A, sparsetest.Ints(x...)), Min: make([]num.Int, dim), Max: num.Repeat(num.Inf, dim)}
		for range 4 {
			for range 30 {
				move(x)
			}
			count := num.Of(1 + random.IntN(1000)).Lsh(bits).FloorDiv(num.Of(997)).Add(num.One)
			num.AddMul(h.Total, count, sparsetest.Ints(x...))
			t.Count = t.Count.Add(count)
		}
		h.Types = append(h.Types, t)
	}
	return h
}

func TestFourWayTables(t *testing.T) {
	for seed, bits := range []int{2, 20, 333} {
		agrees(t, fourWay(uint64(seed), [3]int{3, 3, 3}, 20, bits), num.Int{})
		h := fourWay(uint64(seed), [3]int{3, 4, 4}, 3, bits)
		agrees(t, h, num.Int{})
		h.Total[0] = h.Total[0].Add(num.One)
		if _, err := solve(h, nil); err == nil || err.(*fold.Infeasible).Cause != fold.NoRealPoint {
			t.Errorf("got %v, want prices", err)
		}
	}
}

// BenchmarkFourWay reports how much longer ten times the digits, or the types, take.
func BenchmarkFourWay(b *testing.B) {
	seconds := func(types, digits int) float64 {
		h := fourWay(1, [3]int{3, 3, 3}, types, digits*10/3)
		return calltest.Fastest(func() { agrees(b, h, num.Int{}) })
	}
	for b.Loop() {
		base := seconds(100, 100)
		b.ReportMetric(1000*base, "ms/100-types")
		b.ReportMetric(seconds(100, 1000)/base, "x/10x-digits")
		b.ReportMetric(seconds(1000, 100)/base, "x/10x-types")
	}
}
