package mip_test

import (
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/miptest"
)

// drawLots returns the lot sizing of one item, and its least cost by the
// recursion of Wagner and Whitin (1958). Each period has an amount, a set-up and a stock.
func drawLots(rng *rand.Rand, periods int) (*simplex.Program, num.Int) {
	const most = 100
	n := 3 * periods
	p := &simplex.Program{Min: make([]num.Int, n), Max: num.Repeat(num.Inf, n), Cost: make([]num.Int, n)}
	demands, setups, least := make([]int, periods), make([]int, periods), make([]int, periods+1)
	for t := range periods {
		demands[t], setups[t] = between(rng, 1, most), between(rng, 50, 400)
		p.Max[3*t+1], p.Cost[3*t+1], p.Cost[3*t+2] = num.One, num.Of(setups[t]), num.One
	}
	for t := range periods {
		balance, bound := make([]int, n), make([]int, n)
		balance[3*t], balance[3*t+2], bound[3*t], bound[3*t+1] = 1, -1, 1, -most*periods
		if t > 0 {
			balance[3*t-1] = 1
		}
		miptest.AddRow(p, balance, num.Of(demands[t]), num.Of(demands[t]))
		miptest.AddRow(p, bound, num.NegInf, num.Int{})
		least[t+1] = 1 << 30
		for from, held, stock := t, 0, 0; from >= 0; from-- {
			least[t+1] = min(least[t+1], least[from]+setups[from]+held)
			stock += demands[from]
			held += stock
		}
	}
	return p, num.Of(least[periods])
}

// Without cuts, branching takes thousands of nodes on each of the longer ones.
func TestRoundingClosesTheGapOfFixedCharges(t *testing.T) {
	const mostPeriods, mostNodes = 40, 10000
	rng, nodes := rand.New(rand.NewPCG(1, 2)), 0
	for periods := range mostPeriods {
		p, least := drawLots(rng, 1+periods)
		a := solve(t, p, anything())
		expect(t, a, least)
		nodes += a.nodes
	}
	if nodes > mostNodes {
		t.Errorf("%d nodes in all", nodes)
	}
}

// drawKnapsacks returns a program of 0/1 variables in several knapsacks at once, after Chu and Beasley (1998).
func drawKnapsacks(rng *rand.Rand, n, rows int) *simplex.Program {
	p := &simplex.Program{Min: make([]num.Int, n), Max: num.Repeat(num.One, n), Cost: make([]num.Int, n)}
	for range rows {
		entries, total := make([]int, n), 0
		for j := range entries {
			entries[j] = between(rng, 1, 60)
			total, p.Cost[j] = total+entries[j], p.Cost[j].Sub(num.Of(entries[j]+rng.IntN(10)))
		}
		miptest.AddRow(p, entries, num.NegInf, num.Of(total/2))
	}
	return p
}

func TestACrewAgreesWithOneTreeOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	run := func(p *simplex.Program, cores int, off ...string) (a answer) {
		runtime.GOMAXPROCS(cores)
		a.Incumbent = anything()
		ctx := schedule.WithTrace(context.Background(), &schedule.Trace{Off: off})
		if _, err := halt.Run(ctx, func(m *halt.Meter) (bool, error) {
			mip.Solve(m, p, a.Incumbent, mip.Options{Progress: func(nodes, _ int) { a.nodes = nodes }})
			return true, nil
		}); err != nil || !a.Done() || !miptest.Holds(p, a.Best) {
			t.Fatalf("the cost %v and the bound %v: %v", a.Cost, a.Bound, err)
		}
		return a
	}
	rng, hired := rand.New(rand.NewPCG(1, 2)), false
	for range 2 {
		p := drawKnapsacks(rng, 30, 5)
		alone, one, many := run(p, 2, "crew"), run(p, 1), run(p, 8)
		if !alone.Cost.Eq(one.Cost) || one.nodes != many.nodes || !slices.EqualFunc(one.Best, many.Best, num.Int.Eq) {
			t.Errorf("costs %v, %v and %v, after %d and %d nodes", alone.Cost, one.Cost, many.Cost, one.nodes, many.nodes)
		}
		hired = hired || alone.nodes != one.nodes
	}
	if !hired {
		t.Error("no tree was large enough for a crew")
	}
}
