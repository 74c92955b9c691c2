package brick_test

import (
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"pgregory.net/rapid"
)

// reach returns y · RHS plus the most that (prices - y A) · x is within the bounds.
func reach(a *sparse.Matrix, b fold.Brick, prices, y []num.Int) num.Int {
	sum := num.Dot(y, b.RHS)
	for j, col := range a.Cols {
		w := prices[j].Sub(sparse.Dot(col, y))
		sum = sum.Add(num.Max(w.Mul(b.Min[j]), w.Mul(b.Max[j])))
	}
	return sum
}

func TestPointsCutsAndMaximaAgreeWithEnumeration(t *testing.T) {
	m := foldtest.Meter()
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		p := foldtest.Any(random)
		for _, typ := range p.Types {
			typ.Count = 1
			if len(typ.RHS) > 0 {
				typ.RHS[random.IntN(len(typ.RHS))] += random.IntN(2)
			}
			for j := range typ.Min {
				typ.Max[j] = max(typ.Max[j], typ.Min[j])
			}
			prices := make([]int, len(p.Total))
			for j := range prices {
				prices[j] = random.IntN(9) - 4
			}
			one := (&foldtest.Program{A: p.A, Total: prices, Types: []foldtest.Type{typ}}).Compressed()
			b, y, points := one.Bricks[0], one.Total, p.Points(typ)
			shape := brick.NewShape(one.A)
			solvers := []brick.Solver{shape.Solver(m), shape.Simplex(m)}

			var x []num.Int
			for _, f := range solvers {
				x = slices.Clone(y)
				cut := f.Fit(x, b.RHS, b.Min, b.Max)
				if (cut != nil) != (len(points) == 0) {
					t.Fatalf("%T: cut %v for a brick of %d points", f, cut, len(points))
				}
				for i, v := range cut {
					cut[i] = v.Neg()
				}
				if cut != nil && reach(one.A, b, make([]num.Int, len(x)), cut).Sign() >= 0 {
					t.Fatalf("%T: the cut proves nothing", f)
				}
				one.Total = x
				if cut == nil {
					if err := foldtest.CheckScaled(one, x, num.One); err != nil {
						t.Fatalf("%T: %v", f, err)
					}
				}
			}
			if len(points) == 0 {
				continue
			}
			want := num.NegInf
			for _, point := range points {
				want = num.Max(want, num.Of(foldtest.Dot(prices, point)))
			}
			for _, f := range solvers {
				point, cost, duals := slices.Clone(x), make([]num.Int, len(y)), make([]num.Int, len(b.RHS))
				num.SubFrom(cost, y)
				bounded := f.Minimise(point, b.Min, b.Max, cost)
				num.SubFrom(duals, f.Duals())
				if got, proved := num.Dot(y, point), reach(one.A, b, y, duals); !bounded || !got.Eq(want) || !proved.Eq(want) {
					t.Fatalf("%T: maximum %v, proved %v, want %v", f, got, proved, want)
				}
			}
			for _, point := range points {
				for j, v := range point {
					if move := num.Of(v).Sub(x[j]); !move.IsZero() && shape.Leeway(x, b.Min, b.Max, j, move.Sign()).Less(move.Abs()) {
						t.Fatalf("%v is beyond the leeway of %v at %d", point, x, j)
					}
				}
			}
		}
	})
}
