package multiway

import (
	"errors"
	"io"
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table"
)

func wantInfeasible(t *rapid.T, err error) {
	t.Helper()
	if no := new(lp.InfeasibleError); !errors.As(err, &no) || no.Reason == "" {
		t.Fatalf("got the error %v, want an InfeasibleError", err)
	}
}

func TestSolveMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawAnyProblem(t, 8)
		var least *big.Rat
		eachTable(p, func(_ []int64, cost *big.Rat) {
			if least == nil || cost.Cmp(least) < 0 {
				least = cost
			}
		})
		given := calltest.JSON(p)
		t.Log(given)
		s, err := calltest.Certified(func(w io.Writer) (*Solution, error) { return Solve(t.Context(), p, nfold.WithProof(w)) })
		if calltest.JSON(p) != given {
			t.Fatal("the problem has changed")
		}
		if least == nil {
			wantInfeasible(t, err)
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		if cost := plainCost(p)(words(s.Table.Cells)); cost == nil || cost.Cmp(least) != 0 || s.Cost.Cmp(least) != 0 || s.Bound != nil {
			t.Fatalf("got %v at the cost %v, said to be %v with the bound %v; want %v", s.Table.Cells, cost, s.Cost, s.Bound, least)
		}
		if err := Verify(p, s); err != nil {
			t.Fatal(err)
		}
	})
}

func TestBoundsMatchBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawAnyProblem(t, 8)
		t.Log(calltest.JSON(p))
		by := namesOf(p.Axes)
		bounds := func() (lo, hi *Table, err error) { return Bounds(t.Context(), p) }
		if pick(t, 3) > 0 {
			by = drawNames(t, p.Axes)
			bounds = func() (lo, hi *Table, err error) { return SumBounds(t.Context(), p, by) }
		}
		t.Log(by)
		var least, most []int64
		rows := plainMatrix(p.Axes, Margin{Axes: by})
		eachTable(p, func(cells []int64, _ *big.Rat) {
			sums := product(rows, cells)
			if least == nil {
				least, most = slices.Clone(sums), slices.Clone(sums)
			}
			for i, v := range sums {
				least[i], most[i] = min(least[i], v), max(most[i], v)
			}
		})
		lo, hi, err := bounds()
		if least == nil {
			wantInfeasible(t, err)
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff([][]int64{least, most}, [][]int64{words(lo.Cells), words(hi.Cells)}); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestRoundMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		axes, base := drawAxes(t, 9), between(t, 1, 5)
		if pick(t, 2) == 0 {
			axes = drawGroupedAxes(t, 10)
		}
		cells := make([]int64, sizeOf(axes))
		for i := range cells {
			cells[i] = between(t, -4, 12)
		}
		var margins [][]string
		var rows [][]int64
		for i := range pick(t, 8) {
			margins = append(margins, drawNames(t, axes))
			rows = append(rows, plainMatrix(axes, Margin{Axes: margins[i]})...)
		}
		least, rounded := int64(far), slices.Clone(cells)
		for ups := range 1 << len(cells) {
			for i, v := range cells {
				rounded[i] = v - (v%base+base)%base + base*int64(ups>>i&1)
			}
			least = min(least, plainDistance(rows, cells, rounded, base))
		}
		t.Log(axes, cells, base, margins)
		s, err := calltest.Certified(func(w io.Writer) (*Solution, error) {
			return Round(t.Context(), &Table{axes, lp.Ints(cells...)}, big.NewInt(base), margins, nfold.WithProof(w))
		})
		if least == far {
			wantInfeasible(t, err)
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		if got := plainDistance(rows, cells, words(s.Table.Cells), base); got != least || s.Cost.Cmp(big.NewRat(least, 1)) != 0 {
			t.Fatalf("got %v at the distance %d, said to be %v; want %d", s.Table.Cells, got, s.Cost, least)
		}
	})
}

// outcome returns the cost of a solution, or the kind of an error.
func outcome(s *Solution, err error) string {
	switch {
	case errors.Is(err, lp.ErrInfeasible):
		return "infeasible"
	case err != nil:
		return err.Error()
	}
	return s.Cost.RatString()
}

func TestOrderMakesNoDifference(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 18)
		s := drawShuffle(t, p.Axes)
		was, now := namesOf(s.from), namesOf(s.to)
		byCell := func(v []*big.Int) []*big.Int { return reordered(s, v, was, now) }
		q := Problem{Axes: s.to, Min: byCell(p.Min), Max: byCell(p.Max), Cost: byCell(p.Cost), Near: reordered(s, p.Near, was, now)}
		for _, m := range rapid.Permutation(p.Margins).Draw(t, "margins") {
			names := rapid.Permutation(m.Axes).Draw(t, "names")
			q.Margins = append(q.Margins, Margin{Axes: names, Min: reordered(s, m.Min, m.Axes, names), Max: reordered(s, m.Max, m.Axes, names), Penalty: m.Penalty})
		}
		t.Log(calltest.JSON(p), calltest.JSON(q))
		wantEqual(t, "Solve", outcome(Solve(t.Context(), q)), outcome(Solve(t.Context(), p)))
		if lo, hi, err := Bounds(t.Context(), p); err == nil {
			otherLo, otherHi, err := Bounds(t.Context(), q)
			if err != nil {
				t.Fatal(err)
			}
			wantEqual(t, "Bounds", slices.Concat(otherLo.Cells, otherHi.Cells), slices.Concat(byCell(lo.Cells), byCell(hi.Cells)))
		}
	})
}

// drawThreeWay returns one problem for both packages. Its line sums agree, but come from a table
// that may have a negative cell. They are of any size.
func drawThreeWay(t *rapid.T) (Problem, table.Problem) {
	layers, rows, cols := 1+pick(t, 4), 1+pick(t, 3), 1+pick(t, 3)
	hidden := &Table{Axes: axesOf(layers, rows, cols)}
	p, shift := Problem{Axes: hidden.Axes}, []uint{0, 0, 31, 53, 63, 100}[pick(t, 6)]
	for range layers * rows * cols {
		v := big.NewInt(between(t, 0, 3) * between(t, 0, 2))
		hidden.Cells, p.Cost = append(hidden.Cells, v.Lsh(v, shift)), append(p.Cost, big.NewInt(between(t, -5, 5)))
	}
	cell := hidden.Cells[pick(t, len(hidden.Cells))]
	cell.Add(cell, big.NewInt(between(t, -2, 1)))
	p.Margins = must(hidden.Margins([][]string{{"a", "b"}, {"a", "c"}, {"b", "c"}}))
	q := table.Problem{Total: slices.Collect(slices.Chunk(p.Margins[2].Min, cols))}
	for k := range layers {
		q.Types = append(q.Types, table.Type{
			RowSums: p.Margins[0].Min[k*rows:][:rows], ColSums: p.Margins[1].Min[k*cols:][:cols],
			Cost: slices.Collect(slices.Chunk(p.Cost[k*rows*cols:][:rows*cols], cols)),
		})
	}
	return p, q
}

func TestThreeWayTablesMatchPackageTable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, q := drawThreeWay(t)
		t.Log(calltest.JSON(p))
		got := outcome(Solve(t.Context(), p))
		want, err := table.Solve(t.Context(), q)
		if err != nil { // to table, a negative sum is invalid
			wantEqual(t, "the verdict", got, "infeasible")
			return
		}
		wantEqual(t, "the cost", got, want.Cost.String())

		lo, hi, err := Bounds(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		k, n := pick(t, len(q.Types)), len(lo.Cells)/len(q.Types)
		least, most, err := table.Bounds(t.Context(), q, k)
		if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, "the bounds", slices.Concat(lo.Cells[k*n:][:n], hi.Cells[k*n:][:n]), slices.Concat(slices.Concat(least, most)...))
	})
}

func TestClosedFormBoundsMatchTheEngine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		hidden := drawTable(t, 0)
		hidden.Cells[0] = big.NewInt(between(t, 0, 99)) // so that some lower bound is above 0
		var margins [][]string
		for range 1 + pick(t, 4) {
			margins = append(margins, drawNames(t, hidden.Axes))
		}
		p := Problem{Axes: hidden.Axes, Margins: must(hidden.Margins(margins))}
		t.Log(calltest.JSON(p))
		lo, hi, err := Bounds(t.Context(), p)
		p.Max = make([]*big.Int, len(hidden.Cells)) // which bounds nothing, but rules the closed form out
		wantLo, wantHi, wantErr := Bounds(t.Context(), p)
		if err != nil || wantErr != nil {
			t.Fatal(err, wantErr)
		}
		wantEqual(t, "the bounds", []*Table{lo, hi}, []*Table{wantLo, wantHi})
	})
}
