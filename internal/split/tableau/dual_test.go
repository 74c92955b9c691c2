package tableau

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
	"github.com/unimod/unimod/internal/testkit/splittest"
)

// Each of the three outcomes carries its own proof. Without costs every pivot
// is degenerate, which puts Bland's rule to the test.
func TestSolveProvesItsOutcome(t *testing.T) {
	outcomes := map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			draw, rows, cols := splittest.Unimodular, rapid.IntRange(0, 12).Draw(t, "rows"), rapid.IntRange(0, 70).Draw(t, "cols")
			unimodular := rapid.Bool().Draw(t, "unimodular")
			if !unimodular {
				draw, rows, cols = splittest.Arbitrary, rows%7, cols%7
			}
			dense := draw(t, rows, cols)
			a, lo, hi := sparsetest.FromDense(dense, cols), num.Repeat(num.NegInf, cols+rows), num.Repeat(num.Inf, cols+rows)
			for v := range lo {
				at, width := rapid.IntRange(-3, 3).Draw(t, "at"), rapid.IntRange(0, 3).Draw(t, "width")
				sides := rapid.IntRange(0, 5).Draw(t, "sides")
				if sides < 4 {
					lo[v] = num.Of(at)
				}
				if sides != 3 && sides != 5 {
					hi[v] = num.Of(at + width)
				}
			}
			free := rapid.Bool().Draw(t, "without costs")
			outcome, err := halt.Run(context.Background(), func(m *halt.Meter) (string, error) {
				s, err := New(m, a, nil)
				if err != nil {
					return "", err
				}
				for v := range lo {
					s.Bound(v, lo[v], hi[v])
				}
				if free {
					clear(s.cost)
				}
				ok, err := s.Solve()
				switch {
				case err != nil:
					return "", err
				case !ok:
					return "conflict", verifyConflict(a, lo, hi, s.Conflict())
				}
				return "point", verifyPoint(a, lo, hi, s)
			})
			if minor := new(MinorError); errors.As(err, &minor) && !unimodular {
				outcome, err = "minor", splittest.VerifyMinor(dense, minor.Rows, minor.Cols)
			}
			if err != nil {
				t.Fatal(err)
			}
			outcomes[outcome]++
		}
	})
	if len(outcomes) != 3 {
		t.Errorf("outcomes %v, want some of each of the three", outcomes)
	}
}

func verifyPoint(a *sparse.Matrix, lo, hi []num.Int, s *System) error {
	x := make([]num.Int, len(lo))
	for v := range x {
		x[v] = s.Value(v)
		if i := v - len(a.Cols); x[v].Less(lo[v]) || hi[v].Less(x[v]) || i >= 0 && !sparse.Dot(a.Rows[i], x).Eq(x[v]) {
			return fmt.Errorf("variable %d is %v", v, x[v])
		}
	}
	return nil
}

func verifyConflict(a *sparse.Matrix, lo, hi []num.Int, c Conflict) error {
	var most num.Int
	signs := make([]num.Int, len(lo))
	for _, v := range c.Plus {
		signs[v], most = num.One, most.Add(hi[v])
	}
	for _, v := range c.Minus {
		signs[v], most = num.One.Neg(), most.Sub(lo[v])
	}
	if most.Sign() >= 0 {
		return fmt.Errorf("%v can reach %v", c, most)
	}
	for j, col := range a.Cols {
		if !sparse.Dot(col, signs[len(a.Cols):]).Add(signs[j]).IsZero() {
			return fmt.Errorf("%v depends on coordinate %d", c, j)
		}
	}
	return nil
}
