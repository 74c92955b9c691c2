package corner_test

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/engine/bound/corner"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/miptest"
)

// draw returns two equations over variables with short ranges, some of which end at their upper bounds.
func draw(rng *rand.Rand) *simplex.Program {
	n := 8 + rng.IntN(8)
	p := &simplex.Program{Min: make([]num.Int, n)}
	for range n {
		p.Cost, p.Max = append(p.Cost, num.Of(rng.IntN(30)-5)), append(p.Max, num.Of(1+rng.IntN(4)))
	}
	for range 2 {
		entries, rhs := make([]int, n), num.Of(20+rng.IntN(20))
		for j := range entries {
			entries[j] = rng.IntN(10)
		}
		miptest.AddRow(p, entries, rhs, rhs)
	}
	return p
}

// drawRanges returns a few inequalities in a box, so that the values of rows are among the moves.
func drawRanges(rng *rand.Rand) *simplex.Program {
	const n = 5
	p := &simplex.Program{Min: num.Repeat(num.Of(-1), n), Max: num.Repeat(num.Of(3), n)}
	for range n {
		p.Cost = append(p.Cost, num.Of((rng.IntN(21)-10)*rng.IntN(2)))
	}
	for range 4 {
		entries := make([]int, n)
		for j := range entries {
			entries[j] = rng.IntN(11) - 5
		}
		miptest.AddRow(p, entries, num.Of(-rng.IntN(6)), []num.Int{num.Inf, num.Of(3)}[rng.IntN(2)])
	}
	return p
}

func TestFindsAndProvesTheLeastCost(t *testing.T) {
	const trials = 300
	rng, finished := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range trials {
		generate, oracle := draw, miptest.DynamicProgram
		if trial%2 == 0 {
			generate, oracle = drawRanges, miptest.BruteForce
		}
		p := generate(rng)
		least, best := oracle(p), fold.NewIncumbent[[]num.Int](num.Inf)
		best.Changed = func() {
			if least.Less(best.Bound) || best.Found && !miptest.Holds(p, best.Best) {
				t.Fatalf("trial %d: bound %v and point %v, where the least cost is %v", trial, best.Bound, best.Best, least)
			}
		}
		_, err := halt.Run(context.Background(), func(m *halt.Meter) (struct{}, error) {
			m.Within(5e6, func() { corner.Search(m, p, nil, best) })
			return struct{}{}, nil
		})
		if err != nil {
			t.Fatal(err)
		}
		if best.Done() {
			finished++
		}
	}
	if finished < trials*3/4 {
		t.Errorf("it finished %d of %d programs", finished, trials)
	}
}
