package dixon

import (
	"context"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
)

// entry draws zeros, small numbers and those near the limits of the short path.
var entry = rapid.Custom(func(t *rapid.T) num.Int {
	a := num.Of(rapid.SampledFrom([]int{0, 0, 0, 1, -1, 2, -3}).Draw(t, "factor"))
	if a.IsZero() {
		return a
	}
	return a.Lsh(rapid.SampledFrom([]int{0, 0, 0, 31, 57, 58, 59, 60, 62, 200}).Draw(t, "shift")).Add(num.Of(rapid.IntRange(0, 1).Draw(t, "offset")))
})

// rank eliminates in plain fractions.
func rank(lines [][]num.Int) (rank int) {
	var pivots []int
	var reduced [][]*big.Rat
	for _, line := range lines {
		v := make([]*big.Rat, len(line))
		for j, a := range line {
			v[j] = new(big.Rat).SetInt(a.Big())
		}
		for k, w := range reduced {
			f := new(big.Rat).Quo(v[pivots[k]], w[pivots[k]])
			for j := range v {
				v[j].Sub(v[j], new(big.Rat).Mul(f, w[j]))
			}
		}
		for j, a := range v {
			if a.Sign() != 0 {
				pivots, reduced = append(pivots, j), append(reduced, v)
				break
			}
		}
	}
	return len(pivots)
}

func solveBothWays(t *rapid.T, m *halt.Meter) {
	n := rapid.IntRange(0, 9).Draw(t, "size")
	vector := rapid.SliceOfN(entry, n, n)
	dense, b := rapid.SliceOfN(vector, n, n).Draw(t, "columns"), vector.Draw(t, "b")
	cols := make([]sparse.Vector[num.Int], n)
	for c, col := range dense {
		for r, a := range col {
			if !a.IsZero() {
				cols[c].Append(r, a)
			}
		}
	}
	s, place := Factor(m, cols, FirstPrime().Next())
	var placed [][]num.Int
	for c, at := range place {
		if at >= 0 {
			placed = append(placed, dense[c])
		}
	}
	if want := rank(dense); len(placed) != want || rank(placed) != want || (s != nil) != (want == n) {
		t.Fatalf("places %v for a matrix of rank %d", place, want)
	}
	if s == nil {
		return
	}
	x, y, sum := s.Solve(b), s.SolveTransposed(b), make([]num.Int, n)
	for c, col := range dense {
		num.AddMul(sum, x.Num[place[c]], col)
		if !num.Dot(col, y.Num).Eq(b[place[c]].Mul(y.Den)) {
			t.Fatalf("%v is wrong in column %d", y, c)
		}
	}
	num.AddMul(sum, x.Den.Neg(), b)
	if !num.AllZero(sum) {
		t.Fatalf("%v leaves %v", x, sum)
	}
}

func TestSolve(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		if _, err := halt.Run(context.Background(), func(m *halt.Meter) (bool, error) { solveBothWays(t, m); return true, nil }); err != nil {
			t.Fatal(err)
		}
	})
}

// The last digits of 1 + p^9 look like 1, and those of 1/(p+1) like a short integer.
func TestMisleadingDigits(t *testing.T) {
	prime := FirstPrime()
	p := new(big.Int).SetUint64(prime.p)
	for _, c := range []struct{ a, b num.Int }{
		{num.One, num.FromBig(new(big.Int).Exp(p, big.NewInt(9), nil)).Add(num.One)},
		{num.FromBig(p).Add(num.One), num.One},
	} {
		x, err := halt.Run(t.Context(), func(m *halt.Meter) (frac.Vector, error) {
			s, _ := Factor(m, []sparse.Vector[num.Int]{{{At: 0, Value: c.a}}}, prime)
			return s.Solve([]num.Int{c.b}), nil
		})
		if err != nil || !x.Num[0].Mul(c.a).Eq(c.b.Mul(x.Den)) {
			t.Errorf("%v x = %v: got %v and %v", c.a, c.b, x, err)
		}
	}
}
