package lattice_test

import (
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"pgregory.net/rapid"
)

// drawSkewed returns a long basis of the lattice of all integer vectors.
func drawSkewed(t *rapid.T) (basis [][]num.Int) {
	n := rapid.IntRange(2, 6).Draw(t, "dimension")
	for k := range n {
		basis = append(basis, make([]num.Int, n))
		basis[k][k] = num.One
	}
	for range 4 * n {
		from := rapid.IntRange(0, n-1).Draw(t, "from")
		to := (from + rapid.IntRange(1, n-1).Draw(t, "to")) % n
		times := drawVector(t, 1, 9)[0].Lsh(rapid.SampledFrom([]int{0, 0, 0, 31, 70}).Draw(t, "shift"))
		num.AddMul(basis[to], times, basis[from])
	}
	return basis
}

// checkShort fails unless the basis is short and generates all integer vectors.
func checkShort(t *rapid.T, m *halt.Meter, basis [][]num.Int) {
	var rows []lattice.Vector
	for _, v := range basis {
		rows = append(rows, sparse.Nonzeros(v))
		if num.Dot(v, v).Float() > 1<<6 {
			t.Fatalf("%v is long", v)
		}
	}
	for k := range basis {
		unit := make([]num.Int, len(basis))
		unit[k] = num.One
		if _, _, ok := lattice.Solve(m, len(basis), rows, unit); !ok {
			t.Fatalf("%v has no integer inverse", basis)
		}
	}
}

func TestReduceUndoesASkew(t *testing.T) {
	check(t, func(t *rapid.T, m *halt.Meter) {
		basis := drawSkewed(t)
		lattice.Reduce(m, basis)
		checkShort(t, m, basis)
	})
}

func TestBasisUndoesASkew(t *testing.T) {
	check(t, func(t *rapid.T, m *halt.Meter) {
		vectors := drawSkewed(t)
		far := slices.Clone(vectors[0])
		b := lattice.NewBasis(m, len(vectors))
		for _, v := range vectors {
			b.Add(v)
		}
		checkShort(t, m, b.Vectors)
		b.Shorten(far)
		if !num.AllZero(far) {
			t.Fatalf("a vector of the lattice is shortened only to %v", far)
		}
	})
}

func TestBasisHeedsShiftsAndFreezing(t *testing.T) {
	check(t, func(t *rapid.T, m *halt.Meter) {
		heavy, frozen := rapid.IntRange(0, 1).Draw(t, "heavy"), rapid.Bool().Draw(t, "frozen")
		b := lattice.NewBasis(m, 2)
		b.Shifts[heavy] = rapid.IntRange(8, 200).Draw(t, "shift")
		b.Add([]num.Int{num.Of(3), num.Of(2)})
		if frozen {
			b.Freeze()
		}
		b.Add([]num.Int{num.Of(4), num.Of(3)})
		if first := b.Vectors[0]; frozen && !first[0].Eq(num.Of(3)) || !frozen && !first[heavy].IsZero() {
			t.Fatalf("the first vector is %v", first)
		}
	})
}
