package search

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/foldtest"
)

// side is that of the cubes of fourWay.
const side = 4

// fourWay returns the program for a table of so many cubes, with the two-way margins of the
// given cells. A cell is two columns, and costs about its distance from a noisy target. Without
// links, only the margins of each cube count.
func fourWay(cubes int, linked bool, cell func(random *rand.Rand, at [3]int) num.Int) *fold.Program {
	m, random, d := foldtest.Meter(), rand.New(rand.NewPCG(3, 4)), 2*side*side*side
	own, shared := make([]sparse.Vector[int], 3*side), make([]sparse.Vector[int], 3*side*side)
	levels := func(j int) [3]int { return [3]int{j / 2 / side / side, j / 2 / side % side, j / 2 % side} }
	for j := range d {
		for axis, level := range levels(j) {
			own[axis*side+level].Append(j, 1)
			shared[(axis*side+level)*side+levels(j)[(axis+1)%3]].Append(j, 1)
		}
	}
	if !linked {
		shared = nil
	}
	p, sum := &fold.Program{A: sparse.FromRows(m, own, d), Link: sparse.FromRows(m, shared, d), General: true}, make([]num.Int, d)
	for range cubes {
		b, x := fold.Brick{Min: make([]num.Int, d), Max: make([]num.Int, d), Cost: make([]num.Int, d)}, make([]num.Int, d)
		for j := 0; j < d; j += 2 {
			count := cell(random, levels(j))
			target := num.Max(count.Add(num.Of(random.IntN(7)-3)), num.Int{})
			x[j] = count.Sub(target)
			b.Min[j], b.Max[j+1] = target.Neg(), num.Inf
			b.Cost[j], b.Cost[j+1] = num.Of(-50-random.IntN(50)), num.Of(50+random.IntN(50))
		}
		for _, row := range own {
			b.RHS = append(b.RHS, sparse.Dot(row, x))
		}
		num.AddTo(sum, x)
		p.Bricks = append(p.Bricks, b)
	}
	p.Total = p.Linked(sum)
	return p
}

// counts returns cells that are within a few units of 2^bits.
func counts(bits int) func(*rand.Rand, [3]int) num.Int {
	return func(random *rand.Rand, _ [3]int) num.Int {
		return num.One.Lsh(bits).Add(num.Of(random.IntN(5) - 1))
	}
}

func solveWithin(ctx context.Context, p *fold.Program, gap *big.Rat) (*incumbent, error) {
	best := fold.NewIncumbent[[]num.Int](num.Inf)
	best.Gap = gap
	_, err := halt.Run(ctx, func(m *halt.Meter) (bool, error) { return true, solve(m, p, best, fold.Silence) })
	return best, err
}

func TestLocalSearchAloneReachesAGap(t *testing.T) {
	for _, bits := range []int{0, 31, 100} {
		m, p, best := foldtest.Meter(), fourWay(30, true, counts(bits)), fold.NewIncumbent[[]num.Int](num.Inf)
		if bits > 53 { // so that the program's own numbers are long, and not only its bounds
			p = measuredFrom(m, p, num.Repeat(num.One.Lsh(bits), 30*p.Dim()))
			best.Offset = p.Cost(foldtest.Meter(), num.Repeat(num.One.Lsh(bits), 30*p.Dim()))
		}
		best.Gap = big.NewRat(1, 50)
		m.Within(1<<27, func() { localSearch(m, propagate.Tighten(m, p), best, fold.Silence) })
		if !best.Found || !best.Done() || p.Check(m, best.Best) != nil {
			t.Errorf("with %d bits, the cost is %v and the bound %v", bits, best.Cost, best.Bound)
		}
	}
}

func TestLargeProgramsAreRefutedWithPrices(t *testing.T) {
	// The margins of a 2x2x2 corner that stands alone fix the sum of two opposite cells, here below 0.
	p := fourWay(200, true, func(random *rand.Rand, at [3]int) num.Int {
		switch {
		case min(at[0], at[1], at[2]) > 1:
			return num.Of(random.IntN(5))
		case max(at[0], at[1], at[2]) > 1:
			return num.Int{}
		case at[0] == at[1] && at[1] == at[2]:
			return num.Of(-1)
		}
		return num.Of(6)
	})
	var no *fold.Infeasible
	if _, err := solveWithin(t.Context(), p, nil); !errors.As(err, &no) || no.Cause != fold.NoRealPoint {
		t.Fatalf("got %v, want no real point", err)
	}
	m, worth, excess := foldtest.Meter(), p.Worth(no.Prices), num.Dot(no.Prices, p.Total)
	for k, b := range p.Bricks {
		duals := no.Duals(m, k)
		excess = excess.Sub(num.Dot(duals, b.RHS))
		for j, col := range p.A.Cols {
			gain := worth[j].Sub(sparse.Dot(col, duals))
			excess = excess.Sub(num.Max(gain.Mul(b.Min[j]), gain.Mul(b.Max[j])))
		}
	}
	if no.Excess.Sign() <= 0 || excess.Less(no.Excess) {
		t.Errorf("the proof gives an excess of %v, and claims %v", excess, no.Excess)
	}
}

func TestGeneralSearchIsTheSameOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, linked := range []bool{true, false} {
		p, results := fourWay(70, linked, counts(0)), map[string]bool{}
		for _, cores := range []int{1, 2} {
			runtime.GOMAXPROCS(cores)
			best, err := solveWithin(t.Context(), p, big.NewRat(1, 20))
			if err != nil {
				t.Fatal(err)
			}
			results[fmt.Sprint(best.Best, best.Bound)] = true
		}
		if len(results) != 1 {
			t.Errorf("with links %v, the results differ", linked)
		}
	}
}

func TestStoppedSearchLeavesASolutionAndABound(t *testing.T) {
	for _, linked := range []bool{true, false} {
		p, gap, stoppedWithOne := fourWay(6, linked, counts(0)), big.NewRat(1, 20), false
		final, err := solveWithin(t.Context(), p, gap)
		if err != nil {
			t.Fatal(err)
		}
		err = calltest.CancelThroughout(func(ctx context.Context) error {
			best, err := solveWithin(ctx, p, gap)
			if best.Found && (p.Check(foldtest.Meter(), best.Best) != nil || best.Bound.IsInf() || final.Cost.Less(best.Bound)) {
				t.Errorf("with links %v, a stop leaves the cost %v and the bound %v", linked, best.Cost, best.Bound)
			}
			stoppedWithOne = stoppedWithOne || best.Found && err != nil
			return err
		})
		if err != nil || !linked && !stoppedWithOne {
			t.Errorf("with links %v, got %v, and a solution at a stop: %v", linked, err, stoppedWithOne)
		}
	}
}

// BenchmarkGeneralGrowth reports how much longer ten times the bricks take.
func BenchmarkGeneralGrowth(b *testing.B) {
	for _, linked := range []bool{true, false} {
		b.Run(fmt.Sprint("linked=", linked), func(b *testing.B) {
			seconds := func(cubes int) float64 {
				p := fourWay(cubes, linked, counts(0))
				return calltest.Fastest(func() {
					if _, err := solveWithin(b.Context(), p, big.NewRat(1, 20)); err != nil {
						b.Fatal(err)
					}
				})
			}
			for b.Loop() {
				b.ReportMetric(seconds(3000)/seconds(300), "x-time")
			}
		})
	}
}
