package echelon

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

func formOf(t rapid.TB, a *sparse.Matrix) *Form {
	f, err := halt.Run(context.Background(), func(m *halt.Meter) (*Form, error) {
		f := New(m, len(a.Cols))
		for _, row := range a.Rows {
			f.AddRow(m, row)
		}
		return f, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// The difference between a planted solution and the one found is in the kernel,
// so it must be an integer combination of the basis.
func TestSolutionsAndKernel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 7).Draw(t, "columns")
		vector := rapid.SliceOfN(rapid.OneOf(rapid.IntRange(-4, 4), rapid.Int()), n, n)
		a := sparsetest.FromDense(rapid.SliceOfN(vector, 0, 5).Draw(t, "a"), n)
		f := formOf(t, a)

		planted, x, b := make([]num.Int, n), make([]num.Int, n), make([]num.Int, len(a.Rows))
		for j, v := range vector.Draw(t, "planted") {
			planted[j] = num.Of(v)
		}
		for i, row := range a.Rows {
			b[i] = sparse.Dot(row, planted)
		}
		if !f.Solve(a, x, b) {
			t.Fatal("no solution found")
		}
		num.SubFrom(x, planted)
		for k, v := range f.Kernel {
			pivot := v.Entries[v.Lead]
			if pivot.Sign() <= 0 || !num.AllZero(v.Entries[:v.Lead]) ||
				slices.ContainsFunc(f.Kernel[:k], func(u Vector) bool { return u.Lead >= v.Lead || !u.Entries[v.Lead].Abs().Less(pivot) }) {
				t.Fatalf("%v is not in Hermite form", f.Kernel)
			}
			if slices.ContainsFunc(a.Rows, func(row sparse.Vector[int]) bool { return !sparse.Dot(row, v.Entries).IsZero() }) {
				t.Fatalf("%v is not in the kernel", v)
			}
			num.AddMul(x, x[v.Lead].Quo(pivot).Neg(), v.Entries)
		}
		if !num.AllZero(x) {
			t.Fatalf("%v is left over", x)
		}
	})
}

func TestNoSolution(t *testing.T) {
	for name, rows := range map[string][][]int{"parity": {{1, 1}, {1, -1}}, "dependent": {{1, 2}, {2, 4}}} {
		a := sparsetest.FromDense(rows, 2)
		if formOf(t, a).Solve(a, make([]num.Int, 2), []num.Int{num.One, {}}) {
			t.Errorf("%s: found a solution", name)
		}
	}
}
