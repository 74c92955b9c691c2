package nfold_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/sparse"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
)

// The ways to swap pennies, nickels, dimes and quarters that change neither the
// number of coins nor their value.
func ExampleGraver() {
	swaps, err := nfold.Graver(context.Background(), [][]int{
		{1, 1, 1, 1},
		{1, 5, 10, 25},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, swap := range swaps {
		fmt.Println(swap)
	}
	// Output:
	// [0 3 -4 1]
	// [5 -6 0 1]
	// [5 -3 -4 2]
	// [5 0 -8 3]
	// [5 -9 4 0]
}

// nFoldMatrix returns the equations of n bricks with the matrix a, and of their sum.
func nFoldMatrix(a [][]int, n int) (rows [][]int) {
	d := len(a[0])
	for j := range d {
		unit := make([]int, d)
		unit[j] = 1
		rows = append(rows, slices.Repeat(unit, n))
	}
	for k := range n {
		for _, row := range a {
			rows = append(rows, slices.Concat(make([]int, k*d), row, make([]int, (n-1-k)*d)))
		}
	}
	return rows
}

// oneToN returns the row 1, 2, ..., n, whose basis lists the primitive partition identities.
func oneToN(n int) [][]int {
	row := make([]int, n)
	for j := range row {
		row[j] = j + 1
	}
	return [][]int{row}
}

func graverBasis(t testing.TB, a [][]int) [][]int {
	t.Helper()
	basis, err := nfold.Graver(t.Context(), a)
	if err != nil {
		t.Fatal(err)
	}
	return basis
}

func TestGraverKnownSizes(t *testing.T) {
	layer := sparsetest.LineSums(3, 3).Dense()
	for _, c := range []struct {
		name string
		a    [][]int
		want int
	}{
		{"no rows", nil, 0},
		{"no columns", [][]int{{}, {}}, 0},
		{"zeros", [][]int{{0, 0, 0}}, 3},
		{"trivial kernel", [][]int{{2, 1}, {1, 2}}, 0},
		{"3x3", layer, 15},
		{"4x4", sparsetest.LineSums(4, 4).Dense(), 204},
		{"3x3x3", nFoldMatrix(layer, 3), 795},
		{"1 to 10", oneToN(10), 2465},
	} {
		if got := len(graverBasis(t, c.a)); got != c.want {
			t.Errorf("%s: got %d vectors, want %d", c.name, got, c.want)
		}
	}
}

// The Graver complexity is the largest 1-norm in the basis of the basis.
func TestGraverComplexityOf3x3(t *testing.T) {
	basis := sparsetest.FromDense(graverBasis(t, sparsetest.LineSums(3, 3).Dense()), 9)
	second := graverBasis(t, (&sparse.Matrix{Rows: basis.Cols, Cols: basis.Rows}).Dense())
	complexity := 0
	for _, e := range second[len(second)-1] {
		complexity += max(e, -e)
	}
	if complexity != 9 {
		t.Errorf("got %d, want 9", complexity)
	}
}

func TestGraverOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := graverBasis(t, oneToN(10))
	runtime.GOMAXPROCS(4)
	if !slices.EqualFunc(one, graverBasis(t, oneToN(10)), slices.Equal) {
		t.Error("the bases differ")
	}
}

func TestGraverOddInput(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(-5, 5), 0, 3), 1, 3).Draw(t, "rows")
		a := rapid.SliceOfN(rapid.SampledFrom(append(rows, nil)), 0, 3).Draw(t, "a") // rows may be shared
		before := fmt.Sprint(a)
		ragged := slices.IndexFunc(a, func(row []int) bool { return len(row) != len(a[0]) })

		_, err := nfold.Graver(context.Background(), a)
		if ragged < 0 && err != nil ||
			ragged >= 0 && !(errors.Is(err, lp.ErrInvalid) && strings.HasPrefix(err.Error(), fmt.Sprintf("nfold: A[%d]", ragged))) {
			t.Fatalf("got %v", err)
		}
		if diff := cmp.Diff(before, fmt.Sprint(a)); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestGraverLimit(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(200 << 20))
	for want, a := range map[string][][]int{
		"more than 3355 vectors": oneToN(10_000),
		"4294967296 cells":       slices.Repeat(oneToN(1<<16), 1<<16),
		"360 MB of memory":       {make([]int, 3000)},
	} {
		if _, err := nfold.Graver(t.Context(), a); !errors.Is(err, lp.ErrLimit) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an ErrLimit for %s", err, want)
		}
	}
}

func TestGraverCancel(t *testing.T) {
	for _, wait := range []time.Duration{0, 20 * time.Millisecond} {
		ctx, cancel := context.WithTimeout(t.Context(), wait)
		if basis, err := nfold.Graver(ctx, oneToN(30)); basis != nil || !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("after %v: got %d vectors and %v", wait, len(basis), err)
		}
		cancel()
	}
}

func BenchmarkGraver(b *testing.B) {
	layer := sparsetest.LineSums(3, 3).Dense()
	for _, c := range []struct {
		name string
		a    [][]int
	}{
		{"3x3x3", nFoldMatrix(layer, 3)},
		{"3x3x4", nFoldMatrix(layer, 4)},
		{"5x6", sparsetest.LineSums(5, 6).Dense()},
		{"1to10", oneToN(10)},
		{"1to14", oneToN(14)},
		{"knapsack", [][]int{{101, 233, 377, 519, 731}}},
	} {
		b.Run(c.name, func(b *testing.B) {
			vectors := 0
			for b.Loop() {
				vectors += len(graverBasis(b, c.a))
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(vectors), "ns/vector")
		})
	}
}
