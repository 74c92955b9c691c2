package table_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/num"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table"
)

// drawCappedTable draws the line sums of a sparse table, with costs and with cell
// bounds that are close to it and now and then exclude it.
func drawCappedTable(t *rapid.T, rows, cols, types int) table.Problem {
	unit := rapid.SampledFrom([]num.Int{num.One, num.Of(7), num.One.Lsh(100).Add(num.One)}).Draw(t, "unit")
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	matrix := func(entry func(i, j int) num.Int) [][]*big.Int {
		m := make([][]*big.Int, rows)
		for i := range m {
			for j := range cols {
				m[i] = append(m[i], entry(i, j).Big())
			}
		}
		return m
	}
	units := func(below int) num.Int { return unit.Mul(num.Of(rng.IntN(below))) }

	layers := make([][][]*big.Int, types)
	for k := range layers {
		layers[k] = matrix(func(int, int) num.Int { return units(3) })
	}
	p, err := table.LineSums(layers)
	if err != nil {
		t.Fatal(err)
	}
	for k, layer := range layers {
		cell := func(i, j int) num.Int { return num.FromBig(layer[i][j]) }
		typ := &p.Types[k]
		typ.Min = matrix(func(i, j int) num.Int { return cell(i, j).Sub(units(4)) })
		typ.Max = matrix(func(i, j int) num.Int { return cell(i, j).Add(units(3)) })
		typ.Cost = matrix(func(int, int) num.Int { return num.Of(rng.IntN(19) - 9) })
		if i, j := rng.IntN(rows), rng.IntN(cols); rng.IntN(types) < 2 && cell(i, j).Sign() > 0 {
			typ.Max[i][j] = cell(i, j).Sub(num.One).Big()
		}
	}
	return p
}

func TestEnginesAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shape := rapid.SampledFrom([][3]int{{3, 3, 3}, {3, 3, 6}, {3, 3, 25}, {2, 5, 8}, {3, 9, 3}, {7, 4, 2}}).Draw(t, "shape")
		p := drawCappedTable(t, shape[0], shape[1], shape[2])
		want, wantErr := table.Solve(context.Background(), p)
		got, err := table.Solve(context.Background(), p, nfold.WithGraver())
		switch {
		case errors.Is(err, lp.ErrInfeasible) && errors.Is(wantErr, lp.ErrInfeasible):
		case err != nil || wantErr != nil:
			t.Fatalf("the Graver engine says %v, and the default one %v", err, wantErr)
		case got.Cost.Cmp(want.Cost) != 0 || table.Verify(p, got) != nil:
			t.Fatalf("got cost %v, want %v; Verify says %v", got.Cost, want.Cost, table.Verify(p, got))
		}
	})
}

func TestGraverRefusesLargeLayers(t *testing.T) {
	for _, side := range []int64{4, 20} {
		line := func(v int64) []*big.Int { return slices.Repeat(lp.Ints(v), int(side)) }
		p := table.Problem{
			Total: slices.Repeat([][]*big.Int{line(side)}, int(side)),
			Types: slices.Repeat([]table.Type{{RowSums: line(side), ColSums: line(side)}}, int(side)),
		}
		_, err := table.Solve(t.Context(), p, nfold.WithGraver())
		if !errors.Is(err, lp.ErrLimit) || !strings.Contains(err.Error(), "default engine") {
			t.Errorf("%dx%[1]d: got %v, want an ErrLimit that points to the default engine", side, err)
		}
	}
}
