package gf2

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/halt"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/tutest"
)

// entries writes a out from its rows, and fails unless its columns agree.
func entries(t *rapid.T, a *Matrix) tutest.Matrix {
	byRow, byCol := tutest.Zeros(a.Len(Row), a.Len(Col)), tutest.Zeros(a.Len(Col), a.Len(Row))
	for x := range a.Whole().All() {
		for i := range a.Ones(x).All() {
			[2]tutest.Matrix{byRow, byCol}[x.Side][x.At][i] = 1
		}
	}
	if !slices.EqualFunc(byRow, byCol.Transpose(), slices.Equal) {
		t.Fatalf("the rows say %v and the columns %v", byRow, byCol)
	}
	return byRow
}

func TestPivotAndBorderAgreeWithIntegers(t *testing.T) {
	side := rapid.SampledFrom([]int{1, 2, 5, 63, 64, 65, 129})
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		want := tutest.Zeros(side.Draw(t, "rows"), side.Draw(t, "cols"))
		for _, row := range want {
			for j := range row {
				row[j] = r.IntN(2)
			}
		}
		x, y := Line{Row, r.IntN(len(want))}, Line{Col, r.IntN(want.Cols())}
		want[x.At][y.At] = 1

		got, _ := halt.Run(context.Background(), func(meter *halt.Meter) (tutest.Matrix, error) {
			a := Pattern(meter, want)
			a.Pivot(x, y)
			return entries(t, a.Bordered(a.Whole().Without(a.Part(x)), Row, a.Ones(x))), nil
		})
		want.Pivot(x.At, y.At)
		want = want.Sub(append(tutest.Except(len(want), x.At), x.At), tutest.Except(want.Cols()))
		for i, row := range want {
			for j := range row {
				row[j] &= 1
			}
			if !slices.Equal(row, got[i]) {
				t.Fatalf("row %d: %s", i, cmp.Diff(row, got[i]))
			}
		}
	})
}
