package nfold_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/instance"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table"
)

// untilASolution returns a context, and an option that cancels it at the first solution.
func untilASolution(t *testing.T) (context.Context, nfold.Option) {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	return ctx, nfold.WithProgress(func(at nfold.Progress) {
		if at.Cost != nil {
			cancel()
		}
	})
}

// leastCost returns the least cost of count bricks between lo and hi, whatever their rows say.
func leastCost(count *big.Int, cost, lo, hi []*big.Int) *big.Int {
	sum := new(big.Int)
	for j, c := range cost {
		end := lo[j]
		if c.Sign() < 0 {
			end = hi[j]
		}
		sum.Add(sum, new(big.Int).Mul(c, end))
	}
	if count != nil {
		sum.Mul(sum, count)
	}
	return sum
}

func TestAStoppedSearchHasTheBoundOfTheRanges(t *testing.T) {
	for seed := range uint64(4) {
		random, p, want := rand.New(rand.NewPCG(seed, 24)), planted(40, true), new(big.Int)
		for k := range p.Types {
			typ := &p.Types[k]
			typ.Min, typ.Max = nil, nil
			for j := range typ.Cost {
				typ.Cost[j] = big.NewInt(random.Int64N(99) - 9)
				typ.Min, typ.Max = append(typ.Min, big.NewInt(-random.Int64N(2))), append(typ.Max, p.Total[j])
			}
			want.Add(want, leastCost(typ.Count, typ.Cost, typ.Min, typ.Max))
		}
		ctx, option := untilASolution(t)
		s, err := nfold.Solve(ctx, p, option)
		if !errors.Is(err, context.Canceled) || s == nil || s.Bound == nil || s.Bound.Cmp(want) < 0 {
			t.Errorf("seed %d: got %v and %v, want a bound of at least %v", seed, s, err, want)
		}
	}
}

func TestAStoppedSearchForATableHasTheBoundOfTheRanges(t *testing.T) {
	for seed := range uint64(4) {
		random, want := rand.New(rand.NewPCG(seed, 24)), new(big.Int)
		p := instance.WithCosts(random, instance.Planted(random, instance.Shape{Rows: 4, Cols: 4, Types: 6}, num.Of(50), 1), num.Of(9))
		for _, typ := range p.Types {
			for i, row := range typ.Cost {
				want.Add(want, leastCost(typ.Count, row, lp.Ints(0, 0, 0, 0), p.Total[i]))
			}
		}
		ctx, option := untilASolution(t)
		s, err := table.Solve(ctx, p, option)
		if !errors.Is(err, context.Canceled) || s == nil || s.Bound == nil || s.Bound.Cmp(want) < 0 {
			t.Errorf("seed %d: got %v and %v, want a bound of at least %v", seed, s, err, want)
		}
	}
}
