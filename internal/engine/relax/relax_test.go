package relax_test

import (
	"context"
	"math/big"
	"testing"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/relax"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"pgregory.net/rapid"
)

func TestAgreesWithTheGeneralSolverAsBoundsAndCostsChange(t *testing.T) {
	ctx := context.Background()
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		p := foldtest.Any(random)
		if random.IntN(3) == 0 {
			p = foldtest.Loose(random, foldtest.LineSums(3, 3), 9, 12, 0)
		}
		q := p.Compressed()
		if !p.Consistent() {
			return
		}
		lp, _ := relax.New(ctx, brick.NewShape(q.A), q)
		for range 6 {
			want, err := p.Relaxed()
			status, _ := lp.Solve(ctx, num.Inf)
			if err != nil || (status == relax.Optimal) != (want != nil) {
				t.Fatalf("status %v, want value %v (%v)", status, want, err)
			}
			if want != nil {
				x := lp.Scaled()
				if err := foldtest.CheckScaled(q, x, lp.Det()); err != nil {
					t.Fatal(err)
				}
				if got := new(big.Rat).SetFrac(lp.Value().Big(), lp.Det().Big()); got.Cmp(want) != 0 || !q.Cost(x).Eq(lp.Value()) {
					t.Fatalf("value %v, want %v", got, want)
				}
			} else if prices := lp.Prices(); prices != nil {
				if err := p.CheckPrices(fold.Rats(prices)); err != nil {
					t.Fatal(err)
				}
			}

			for _, typ := range p.Types {
				j := random.IntN(len(typ.Min))
				typ.Min[j] += random.IntN(5)/2 - 1
				if typ.Max[j] = max(typ.Min[j], typ.Max[j]+random.IntN(3)/2); typ.Cost != nil {
					typ.Cost[j] = random.IntN(19) - 9
				}
			}
			q = p.Compressed()
			for k, b := range q.Bricks {
				for j := range b.Min {
					lp.SetBounds(k, j, b.Min[j], b.Max[j])
				}
			}
			lp.SetCosts(q)
		}
	})
}
