package flow_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"

	"github.com/unimod/unimod/flow"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/foldtest"
)

// withKnownCost returns a flow and its least cost. A unit costs a price of the consumer's, less a rent of
// the supplier's, plus a loss that is 0 where the planted plan ships. Only suppliers without a rent keep
// anything. So those prices are duals that prove the plan cheapest.
func withKnownCost(random *rand.Rand, suppliers, goods, consumers int) (p flow.Problem, least int) {
	p.Surplus = true
	supply, rent := make([]int, suppliers*goods), make([]int, suppliers*goods)
	for at := range rent {
		if random.IntN(4) == 0 {
			supply[at] = random.IntN(consumers)
		} else {
			rent[at] = random.IntN(300)
		}
	}
	byRow := func(v []int) (rows [][]*big.Int) {
		for i := range suppliers {
			rows = append(rows, foldtest.Bigs(v[i*goods:][:goods]))
		}
		return rows
	}
	for range consumers {
		demand, cost := make([]int, goods), make([]int, len(rent))
		for g := range demand {
			price, source := 300+random.IntN(100), random.IntN(suppliers)*goods+g
			for at := g; at < len(cost); at += goods {
				cost[at] = price - rent[at] + random.IntN(500)
			}
			demand[g], cost[source] = random.IntN(10), price-rent[source]
			supply[source] += demand[g]
			least += demand[g] * cost[source]
		}
		p.Consumers = append(p.Consumers, flow.Consumer{Demand: foldtest.Bigs(demand), Cost: byRow(cost)})
	}
	p.Supply = byRow(supply)
	return p, least
}

// These have enough consumers, or suppliers, for their prices to be estimated first.
func TestManyConsumersGetTheKnownCostOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, c := range []struct{ suppliers, goods, consumers int }{{6, 3, 800}, {50, 1, 3000}, {3000, 1, 50}} {
		p, least := withKnownCost(rand.New(rand.NewPCG(1, 1)), c.suppliers, c.goods, c.consumers)
		var first *flow.Solution
		for _, cores := range []int{1, 2} {
			runtime.GOMAXPROCS(cores)
			s, err := flow.Solve(t.Context(), p)
			if err != nil || s.Cost.Int64() != int64(least) || s.Bound != nil {
				t.Fatalf("%v: got %v and %v, want the cost %d", c, s, err, least)
			}
			if first != nil && !reflect.DeepEqual(first, s) {
				t.Errorf("%v: two cores give another flow than one", c)
			}
			first = s
		}
	}
}

// Ten alike for each consumer, with ten times the supply, cost ten times as much.
func TestManyTypesOfSeveralConsumersGetTheKnownCost(t *testing.T) {
	p, least := withKnownCost(rand.New(rand.NewPCG(2, 2)), 50, 1, 3000)
	ten := big.NewInt(10)
	for k := range p.Consumers {
		p.Consumers[k].Count = ten
	}
	for _, row := range p.Supply {
		row[0] = new(big.Int).Mul(row[0], ten)
	}
	s, err := flow.Solve(t.Context(), p)
	if err != nil || s.Cost.Int64() != 10*int64(least) {
		t.Fatalf("got %v and %v, want the cost %d", s, err, 10*least)
	}
}

// Adding to all costs of a consumer changes no plan.
func TestShortAndLongCostsMix(t *testing.T) {
	for _, c := range []struct{ suppliers, consumers int }{{50, 3000}, {5, 40}, {40, 5}} {
		p, least := withKnownCost(rand.New(rand.NewPCG(3, 3)), c.suppliers, 1, c.consumers)
		want := big.NewInt(int64(least))
		for k, consumer := range p.Consumers {
			extra := big.NewInt([]int64{0, 1<<31 - 400, -1<<31 - 400, 1 << 32}[k%4])
			for _, row := range consumer.Cost {
				row[0] = new(big.Int).Add(row[0], extra)
			}
			want.Add(want, extra.Mul(extra, consumer.Demand[0]))
		}
		s, err := flow.Solve(t.Context(), p)
		if err != nil || s.Cost.Cmp(want) != 0 {
			t.Errorf("%v: got %v and %v, want the cost %v", c, s, err, want)
		}
	}
}

func TestManyConsumersHeedCancellation(t *testing.T) {
	p, _ := withKnownCost(rand.New(rand.NewPCG(1, 1)), 4, 3, 300)
	err := calltest.CancelThroughout(func(ctx context.Context) error {
		_, err := flow.Solve(ctx, p)
		return err
	})
	if err != nil {
		t.Error(err)
	}
}
