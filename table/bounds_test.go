package table_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	"github.com/unimod/unimod/internal/testkit/instance"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table"
	"pgregory.net/rapid"
)

// boundsBySolves finds the range of each cell by two solves.
func boundsBySolves(p table.Problem, typ int) (lo, hi [][]*big.Int, err error) {
	one := p.Types[typ]
	p.Types = append(slices.Clone(p.Types), one)
	for k := range p.Types {
		p.Types[k].Cost = nil
	}
	p.Types[typ].Count = new(big.Int)
	if one.Count != nil {
		p.Types[typ].Count.Sub(one.Count, big.NewInt(1))
	}
	last := &p.Types[len(p.Types)-1]
	for i, row := range p.Total {
		var ends [2][]*big.Int
		for j := range row {
			for end, sign := range lp.Ints(1, -1) {
				last.Count, last.Cost = nil, make([][]*big.Int, len(p.Total))
				last.Cost[i] = make([]*big.Int, len(row))
				last.Cost[i][j] = sign
				s, err := table.Solve(context.Background(), p)
				if err != nil {
					return nil, nil, err
				}
				ends[end] = append(ends[end], new(big.Int).Abs(s.Cost))
			}
		}
		lo, hi = append(lo, ends[0]), append(hi, ends[1])
	}
	return lo, hi, nil
}

func TestBoundsAgreeWithTwoSolvesACell(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		shape := instance.Shape{Rows: 2 + random.IntN(2), Cols: 2 + random.IntN(3), Types: 1 + random.IntN(6)}
		var p table.Problem
		var opts []nfold.Option
		switch random.IntN(4) {
		case 0:
			p = instance.Huge(random, shape, num.Of(5), drawSize(random))
		case 1:
			p = instance.Planted(random, shape, drawSize(random), 0.6)
		case 2:
			p = instance.Planted(random, instance.Shape{Rows: 2, Cols: 3, Types: shape.Types}, num.Of(9), 0.8)
			opts = append(opts, nfold.WithGraver())
		default:
			p = drawTiny(random).problem()
		}
		typ := random.IntN(len(p.Types) + 1)
		lo, hi, err := table.Bounds(context.Background(), p, typ, opts...)
		if typ == len(p.Types) || p.Types[typ].Count != nil && p.Types[typ].Count.Sign() == 0 {
			if !errors.Is(err, lp.ErrInvalid) {
				t.Fatalf("a type without a layer gives %v", err)
			}
			return
		}
		wantLo, wantHi, wantErr := boundsBySolves(p, typ)
		if errors.Is(err, lp.ErrInfeasible) != (wantErr != nil) || calltest.JSON([]any{lo, hi}) != calltest.JSON([]any{wantLo, wantHi}) {
			t.Fatalf("%v to %v (%v), want %v to %v (%v)", lo, hi, err, wantLo, wantHi, wantErr)
		}
	})
}
