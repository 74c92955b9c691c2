package brick

import (
	"context"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Simplex is the Fitter for any totally unimodular matrix, and optimises too.
// It pivots by Bland's rule of the least coordinate, so no basis comes back and
// the number of pivots is bounded in terms of A alone.
type Simplex struct {
	kernel    *Kernel
	t         Tableau
	lack, row []num.Int // scratch
}

// Simplex returns a new Simplex for the bricks of this shape.
func (s *Shape) Simplex(ctx context.Context) (*Simplex, error) {
	k, err := s.Kernel(ctx)
	if err != nil {
		return nil, err
	}
	return &Simplex{kernel: k, t: k.Clone(), lack: make([]num.Int, len(s.A.Rows))}, nil
}

// Fit implements Fitter.
func (s *Simplex) Fit(ctx context.Context, x, rhs, lo, hi []num.Int) (Cut, error) {
	if cut := s.solveEquations(x, rhs); cut != nil {
		return cut, nil
	}
	t := &s.t
	for c, j := range t.Free {
		if inside := x[j].Clamp(lo[j], hi[j]); !inside.Eq(x[j]) {
			t.Move(x, c, inside.Sub(x[j]))
		}
	}
	for ctx.Err() == nil {
		i, way := t.Stray(x, lo, hi, nil)
		if way == 0 {
			return nil, nil
		}
		c, dir := s.least(x, lo, hi, func(c int) int { return way * t.At(i, c) })
		if dir == 0 {
			return s.cut(i, way), nil
		}
		j := t.Basic[i]
		t.Move(x, c, x[j].Clamp(lo[j], hi[j]).Sub(x[j]).Mul(num.Of(t.At(i, c))))
		t.Pivot(i, c)
	}
	return nil, ctx.Err()
}

// least returns the circuit of the least free coordinate that has room to move
// in the direction that gain gives it, and that direction, or 0 if there is none.
func (s *Simplex) least(x, lo, hi []num.Int, gain func(c int) int) (circuit, dir int) {
	for c, j := range s.t.Free {
		if dir != 0 && j > s.t.Free[circuit] {
			continue
		}
		if g := gain(c); g > 0 && x[j].Less(hi[j]) || g < 0 && lo[j].Less(x[j]) {
			circuit, dir = c, g
		}
	}
	return circuit, dir
}

// solveEquations makes A x = rhs, or returns rows of A that cancel while their
// right-hand sides do not.
func (s *Simplex) solveEquations(x, rhs []num.Int) Cut {
	rows := s.kernel.a.Rows
	for i, row := range rows {
		s.lack[i] = rhs[i].Sub(sparse.Dot(row, x))
	}
	s.kernel.Lift(x, s.lack)
	for i, row := range rows {
		if sign := rhs[i].Cmp(sparse.Dot(row, x)); sign != 0 {
			u := make([]num.Int, len(x))
			for _, e := range row {
				u[e.At] = num.Of(-sign * e.Value)
			}
			y := s.kernel.multipliers(u)
			y[i] = y[i].Add(num.Of(sign))
			return y
		}
	}
	return nil
}

// cut returns the equation of row i, in which no coordinate can help Basic[i]
// on its way back.
func (s *Simplex) cut(i, way int) Cut {
	u := make([]num.Int, len(s.kernel.a.Cols))
	u[s.t.Basic[i]] = num.Of(-way)
	for c, j := range s.t.Free {
		u[j] = num.Of(way * s.t.At(i, c))
	}
	return s.kernel.multipliers(u)
}

// Maximise moves x, a point of the brick, to one that is worth the most at the
// given prices. It returns that worth, which may be infinite.
func (s *Simplex) Maximise(ctx context.Context, x, lo, hi, prices []num.Int) (num.Int, error) {
	t := &s.t
	worth := s.row[:0] // of each circuit
	for c := range t.Free {
		worth = append(worth, t.Dot(c, prices))
	}
	for s.row = worth; ctx.Err() == nil; {
		c, dir := s.least(x, lo, hi, func(c int) int { return worth[c].Sign() })
		if dir == 0 {
			return num.Dot(prices, x), nil
		}
		step, i := t.Block(x, lo, hi, c, dir, nil)
		if step.IsInf() {
			return num.Inf, nil
		}
		if !step.IsZero() {
			t.Move(x, c, step.Mul(num.Of(dir)))
		}
		if i >= 0 {
			t.PivotWith(i, c, worth)
		}
	}
	return num.Int{}, ctx.Err()
}

// Duals returns the multipliers y of the rows that prove the last maximum: it
// is y · rhs plus the most that (prices - y A) · x can be within the bounds.
func (s *Simplex) Duals(prices []num.Int) []num.Int {
	u := append(s.row[:0], prices...)
	s.row = u
	for c, j := range s.t.Free {
		u[j] = u[j].Sub(s.t.Dot(c, prices))
	}
	return s.kernel.multipliers(u)
}
