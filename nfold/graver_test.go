package nfold_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
)

// Two kinds of day, 10^20 of each, split three workers between two shifts.
func ExampleWithGraver() {
	days := new(big.Int).Exp(big.NewInt(10), big.NewInt(20), nil)
	shifts := new(big.Int).Mul(days, big.NewInt(3))
	s, err := nfold.Solve(context.Background(), nfold.Problem{
		A:     [][]int{{1, 1}},
		Total: []*big.Int{shifts, shifts},
		Types: []nfold.Type{
			{Count: days, RHS: lp.Ints(3), Min: lp.Ints(1, 1), Cost: lp.Ints(4, 5)},
			{Count: days, RHS: lp.Ints(3), Min: lp.Ints(0, 0), Cost: lp.Ints(6, 5)},
		},
	}, nfold.WithGraver())
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, terms := range s.Types {
		fmt.Println(terms[0].Count, "×", terms[0].Point)
	}
	// Output:
	// 100000000000000000000 × [2 1]
	// 100000000000000000000 × [1 2]
}

// drawWithinGraverReach draws a problem around a planted solution. Some bounds
// are missing, and some are then tightened so that they may cut it off.
func drawWithinGraverReach(t *rapid.T) nfold.Problem {
	a := rapid.SampledFrom([]*sparse.Matrix{
		sparsetest.LineSums(3, 3),
		sparsetest.LineSums(2, 4),
		sparsetest.FromDense([][]int{{1, 1, 1, 0, 0, 0}, {0, 1, 1, 1, 1, 0}, {0, 0, 1, 1, 0, 1}}, 6),
		sparsetest.FromDense([][]int{{1, 1, 1, 0, 0, 0}, {-1, 0, 0, 1, 1, 0}, {0, -1, 0, -1, 0, 1}}, 6),
		sparsetest.FromDense([][]int{{1, 0}, {1, 1}}, 2),
		sparsetest.FromDense(nil, 3),
	}).Draw(t, "A")
	sizes := rapid.SampledFrom([]num.Int{num.One, num.Of(3), num.One.Lsh(62), num.One.Lsh(100).Add(num.One)})
	unit, costUnit, count := sizes.Draw(t, "unit"), sizes.Draw(t, "cost unit"), sizes.Draw(t, "count")
	missing := rapid.SampledFrom([]int{0, 1, 5}).Draw(t, "missing bounds in 10")
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	near := func(unit num.Int) num.Int { return unit.Mul(num.Of(rng.IntN(3))).Add(num.Of(rng.IntN(4) / 3)) }
	bound := func(v num.Int) *big.Int {
		if rng.IntN(10) < missing {
			return nil
		}
		return v.Big()
	}

	p, total := nfold.Problem{A: a.Dense()}, make([]num.Int, len(a.Cols))
	for range rapid.IntRange(0, 12).Draw(t, "types") {
		n, point := near(count), make([]num.Int, len(total))
		typ := nfold.Type{Count: n.Big()}
		for j := range point {
			point[j] = near(unit).Sub(unit)
			typ.Min = append(typ.Min, bound(point[j].Sub(near(unit))))
			typ.Max = append(typ.Max, bound(point[j].Add(near(unit))))
			typ.Cost = append(typ.Cost, near(costUnit).Sub(near(costUnit)).Big())
		}
		for _, row := range a.Rows {
			typ.RHS = append(typ.RHS, sparse.Dot(row, point).Big())
		}
		if j := rng.IntN(4 * len(point)); j < len(point) && typ.Max[j] != nil {
			typ.Min[j] = typ.Max[j]
		}
		num.AddMul(total, n, point)
		p.Types = append(p.Types, typ)
	}
	p.Total = new(num.Arena).Bigs(total)
	return p
}

func TestEnginesAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawWithinGraverReach(t)
		outcome := func(opts ...nfold.Option) string {
			s, err := nfold.Solve(context.Background(), p, opts...)
			for _, verdict := range []error{lp.ErrInfeasible, lp.ErrUnbounded} {
				if errors.Is(err, verdict) {
					return verdict.Error()
				}
			}
			if err != nil || nfold.Verify(p, s) != nil {
				t.Fatalf("with %d options: no valid solution: %v", len(opts), err)
			}
			return s.Cost.String()
		}
		if byGraver, byDefault := outcome(nfold.WithGraver()), outcome(); byGraver != byDefault {
			t.Fatalf("the Graver engine says %s, and the default one %s", byGraver, byDefault)
		}
	})
}
