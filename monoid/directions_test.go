package monoid_test

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/unimod/unimod/internal/testkit/lptest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/tu"
)

// A paperOracle is the pair of oracles that Theorem 2.4 is stated for.
type paperOracle struct {
	lp.Oracle
	splitter *setOracle
}

func (o paperOracle) Split(ctx context.Context, x []*big.Int, n int) ([][]*big.Int, error) {
	return o.splitter.Split(ctx, x, n)
}

func TestDecomposeOracleFromDirections(t *testing.T) {
	// 1 <= x + y <= 3 and y + z = 2, with x and y at least 0, and w at least 1.
	set := tu.Polyhedron{
		A: [][]int{{1, 1, 0, 0}, {0, 1, 1, 0}}, RowMin: lp.Ints(1, 2), RowMax: lp.Ints(3, 2),
		Min: []*big.Int{big.NewInt(0), big.NewInt(0), nil, big.NewInt(1)}, Max: make([]*big.Int, 4),
	}
	r := lptest.Rats(0, 1, 2, 3)
	hidden := &lptest.Directions{Dim: 4, Rows: []lp.Row{
		{Index: []int{0, 1}, Coef: lptest.Rats(1, 1), Min: r[1], Max: r[3]},
		{Index: []int{1, 2}, Coef: lptest.Rats(1, 1), Min: r[2], Max: r[2]},
		{Index: []int{0}, Coef: r[1:2], Min: r[0]}, {Index: []int{1}, Coef: r[1:2], Min: r[0]}, {Index: []int{3}, Coef: r[1:2], Min: r[1]},
	}}
	separator := hidden.Oracle()
	for _, small := range [][]int64{{5, 7, 3, 9}, {1, 13, -3, 1000}, {5, 7, 4, 9}, {9, 7, 3, 9}, {5, 7, 3, 4}} {
		for _, digits := range []int{0, 300} {
			target := lp.Ints(small...)
			for _, v := range target {
				v.Add(v, new(big.Int).Mul(v, new(big.Int).Lsh(lptest.Power(digits).Num(), 1)))
			}
			target[0].Add(target[0], big.NewInt(1))
			o := newSetOracle(set)
			got, err := monoid.DecomposeOracle(t.Context(), paperOracle{separator, o}, target)
			want, wantErr := monoid.Decompose(t.Context(), monoid.Problem{Set: set, Target: target})
			switch {
			case errors.Is(err, lp.ErrInfeasible) && errors.Is(wantErr, lp.ErrInfeasible):
			case err != nil || wantErr != nil:
				t.Errorf("%v: got %v, but Decompose gives %v", small, err, wantErr)
			case summandsOf(t, o, target, got).Cmp(summandsOf(t, o, target, want)) != 0:
				t.Errorf("%v: more summands than need be", small)
			}
		}
	}
}
