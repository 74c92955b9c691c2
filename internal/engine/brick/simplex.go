package brick

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Simplex is the Solver for any totally unimodular matrix.
// It pivots by Bland's rule of the least coordinate, so no basis comes back and
// the number of pivots is bounded in terms of A alone.
type Simplex struct {
	meter     *halt.Meter
	cost      []num.Int // of the last Minimise
	kernel    *Kernel
	t         Tableau
	lack, row []num.Int // scratch
}

// Simplex returns a new Simplex for the bricks of this shape.
func (s *Shape) Simplex(m *halt.Meter) *Simplex {
	k := s.Kernel(m)
	return &Simplex{meter: m, kernel: k, t: k.Clone(), lack: make([]num.Int, len(s.A.Rows))}
}

// Fit implements Solver, by the dual simplex method.
func (s *Simplex) Fit(x, rhs, lo, hi []num.Int) Cut {
	if cut := s.solveEquations(x, rhs); cut != nil {
		return cut
	}
	t := &s.t
	for c, j := range t.Free {
		if inside := x[j].Clamp(lo[j], hi[j]); !inside.Eq(x[j]) {
			t.Move(x, c, inside.Sub(x[j]))
		}
	}
	for {
		s.meter.Spend(t.pivotWork(x))
		i, way := t.infeasibleRow(x, lo, hi)
		if way == 0 {
			return nil
		}
		c, dir := s.least(x, lo, hi, func(c int) int { return way * t.At(i, c) })
		if dir == 0 {
			return s.cut(i, way)
		}
		j := t.Basic[i]
		t.Move(x, c, x[j].Clamp(lo[j], hi[j]).Sub(x[j]).Mul(num.Of(t.At(i, c))))
		t.Pivot(i, c)
	}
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

// Minimise implements Solver, by the primal simplex method.
func (s *Simplex) Minimise(x, lo, hi, cost []num.Int) (bounded bool) {
	t := &s.t
	reduced := s.row[:0] // by circuit
	for c := range t.Free {
		reduced = append(reduced, t.Dot(c, cost))
	}
	s.row, s.cost = reduced, cost
	for {
		s.meter.Spend(t.pivotWork(x))
		c, dir := s.least(x, lo, hi, func(c int) int { return -reduced[c].Sign() })
		if dir == 0 {
			return true
		}
		step, i := t.ratioTest(x, lo, hi, c, dir)
		if step.IsInf() {
			t.Move(x, c, num.Of(dir))
			return false
		}
		if !step.IsZero() {
			t.Move(x, c, step.Mul(num.Of(dir)))
		}
		if i >= 0 {
			t.pivotWith(i, c, reduced)
		}
	}
}

// Duals implements Solver.
func (s *Simplex) Duals() []num.Int {
	u := slices.Clone(s.cost)
	for c, j := range s.t.Free {
		u[j] = u[j].Sub(s.row[c])
	}
	return s.kernel.multipliers(u)
}
