package tableau

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
	"github.com/unimod/unimod/internal/testkit/splittest"
)

// One system serves several bricks in turn. A minimum is proved by its duals, and an
// unbounded cost by a minimum that moves out to any cap on the coordinates.
func TestMinimiseProvesItsOutcome(t *testing.T) {
	outcomes := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		rows, cols := rapid.IntRange(0, 12).Draw(t, "rows"), rapid.IntRange(1, 70).Draw(t, "cols")
		a := sparsetest.FromDense(splittest.Unimodular(t, rows, cols), cols)
		small := rapid.Map(rapid.IntRange(-3, 3), num.Of[int])
		if _, err := halt.Run(t.Context(), func(m *halt.Meter) (*System, error) {
			s, err := New(m, a, nil)
			m.Stop(err)
			if rapid.Bool().Draw(t, "eliminated") {
				_, err = s.Eliminate()
				m.Stop(err)
			}
			for range 3 {
				x, cost := rapid.SliceOfN(small, cols, cols).Draw(t, "x"), rapid.SliceOfN(small, cols, cols).Draw(t, "cost")
				lo, hi := slices.Clone(x), slices.Clone(x)
				for j := range x {
					lo[j], hi[j] = x[j].Sub(small.Draw(t, "below").Abs()), x[j].Add(small.Draw(t, "above").Abs())
					if rapid.IntRange(0, cols).Draw(t, "open") == 0 {
						hi[j] = num.Inf
					}
				}
				s.Start(x, nil, lo, hi)
				bounded, err := s.Minimise(cost)
				m.Stop(err)
				outcomes[bounded]++
				verifyMinimum(t, s, x, lo, hi, cost, bounded)
			}
			return s, nil
		}); err != nil {
			t.Fatal(err)
		}
	})
	if len(outcomes) != 2 {
		t.Errorf("outcomes %v, want some of each", outcomes)
	}
}

func verifyMinimum(t *rapid.T, s *System, x, lo, hi, cost []num.Int, bounded bool) {
	var rhs, duals, point []num.Int
	for i, row := range s.a.Rows {
		rhs, duals = append(rhs, sparse.Dot(row, x)), append(duals, s.Reduced(len(x)+i))
	}
	if err := verifyPoint(s.a, slices.Concat(lo, rhs), slices.Concat(hi, rhs), s); err != nil {
		t.Fatal(err)
	}
	bound := num.Dot(duals, rhs)
	for j, col := range s.a.Cols {
		d := cost[j].Sub(sparse.Dot(col, duals))
		bound, point = bound.Add(num.Min(d.Mul(lo[j]), d.Mul(hi[j]))), append(point, s.Value(j))
	}
	if bounded && !bound.Eq(num.Dot(cost, point)) {
		t.Fatalf("the cost is %v, but the duals prove %v", num.Dot(cost, point), bound)
	}
	if !bounded {
		far := num.Of(1 << 20)
		capped := slices.Clone(hi)
		for j := range capped {
			capped[j] = num.Min(hi[j], far)
		}
		s.Start(x, nil, lo, capped)
		if _, err := s.Minimise(cost); err != nil {
			t.Fatal(err)
		}
		for j := range x {
			if s.Value(j).Eq(far) {
				return
			}
		}
		t.Fatal("the cost was called unbounded, but has a minimum")
	}
}
