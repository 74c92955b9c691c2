package lattice_test

import (
	"context"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"pgregory.net/rapid"
)

// check runs a property under a meter.
func check(t *testing.T, property func(*rapid.T, *halt.Meter)) {
	rapid.Check(t, func(t *rapid.T) {
		_, err := halt.Run(context.Background(), func(m *halt.Meter) (bool, error) {
			property(t, m)
			return true, nil
		})
		if err != nil {
			t.Fatal(err)
		}
	})
}

func drawVector(t *rapid.T, n, size int) (v []num.Int) {
	for range n {
		v = append(v, num.Of(rapid.IntRange(-size, size).Draw(t, "entry")))
	}
	return v
}

// Every solution in a small box must be the point plus a combination of the kernel,
// and those must all be solutions.
func TestSolveFindsAllSolutions(t *testing.T) {
	check(t, func(t *rapid.T, m *halt.Meter) {
		n := rapid.IntRange(0, 5).Draw(t, "unknowns")
		planted := drawVector(t, n, 2)
		var matrix [][]num.Int
		var rows []lattice.Vector
		var rhs []num.Int
		for range rapid.IntRange(0, 3).Draw(t, "rows") {
			row := drawVector(t, n, 6)
			matrix, rows = append(matrix, row), append(rows, sparse.Nonzeros(row))
			rhs = append(rhs, num.Dot(row, planted).Add(num.Of(rapid.IntRange(0, 3).Draw(t, "error")/3)))
		}
		gives := func(x, want []num.Int) bool {
			return slices.EqualFunc(matrix, want, func(row []num.Int, b num.Int) bool { return num.Dot(row, x).Eq(b) })
		}
		point, kernel, ok := lattice.Solve(m, n, rows, rhs)
		if ok && !gives(point.Dense(n), rhs) {
			t.Fatalf("%v is no solution", point)
		}
		for k, v := range kernel {
			lead := lattice.Lead(v)
			if !gives(v.Dense(n), make([]num.Int, len(rhs))) || lead.Value.Sign() <= 0 {
				t.Fatalf("%v does not belong in the kernel", v)
			}
			for _, later := range append(slices.Clone(kernel[k+1:]), point) {
				if !later.Dense(n)[lead.At].Abs().Less(lead.Value) {
					t.Fatalf("%v is not reduced by %v", later, v)
				}
			}
		}
		for code := range []int{1, 5, 25, 125, 625, 3125}[n] {
			var x []num.Int
			for ; len(x) < n; code /= 5 {
				x = append(x, num.Of(code%5-2))
			}
			if !gives(x, rhs) {
				continue
			}
			num.SubFrom(x, point.Dense(n))
			for _, v := range slices.Backward(kernel) {
				num.AddMul(x, x[lattice.Lead(v).At].Quo(lattice.Lead(v).Value).Neg(), v.Dense(n))
			}
			if !ok || !num.AllZero(x) {
				t.Fatalf("%v and %v miss a solution by %v", point, kernel, x)
			}
		}
	})
}
