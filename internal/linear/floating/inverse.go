package floating

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/lu"
	"github.com/unimod/unimod/internal/sparse"
)

// inverse is the inverse of the basis in product form: the factors of an
// earlier basis, and one step for each column replaced since. It also holds
// the row and the column of the tableau that were last loaded.
type inverse struct {
	head    []int // the basic variable of each row
	factors *lu.Factors[float64]
	updates lu.Steps[float64]
	effort  int64 // spent on the updates since the last factoring
	basis   []sparse.Vector[float64]

	row, column sparse.Vector[float64] // the row has only nonbasic variables that can move
	dense       []float64              // the column, by row
	prices      []float64              // the row of the inverse that gave the row
	spare       []float64              // by row
	sums        []float64              // by variable, zero between uses
	touched     []int
}

func newInverse(m *halt.Meter, rows, all int) inverse {
	return inverse{
		factors: lu.New(m, floats{}), basis: make([]sparse.Vector[float64], rows),
		row: make(sparse.Vector[float64], 0, all), touched: make([]int, 0, all),
		dense: make([]float64, rows), prices: make([]float64, rows), spare: make([]float64, rows), sums: make([]float64, all),
	}
}

// refactor factors the basis anew and recomputes all that depends on it.
func (s *Simplex) refactor() {
	for {
		for r, j := range s.head {
			s.basis[r] = s.cols[j]
		}
		if s.factors.Factor(s.basis) {
			break
		}
		s.repair()
	}
	for r, j := range slices.Clone(s.head) {
		s.head[s.factors.Place[r]] = j
	}
	s.updates.Reset()
	s.effort = 0
	s.findValues()
	s.findReduced()
}

// repair replaces the dependent columns of the basis by unit columns.
func (s *Simplex) repair() {
	n := len(s.cols) - len(s.rows)
	covered := make([]bool, len(s.rows))
	kept := s.head[:0]
	for r, j := range s.head {
		switch at := s.factors.Place[r]; {
		case at >= 0:
			covered[at], kept = true, append(kept, j)
		case math.IsInf(s.lo[j], 0) && math.IsInf(s.hi[j], 0):
			s.side[j] = AtZero
		case math.Abs(s.x[j]-s.lo[j]) < math.Abs(s.x[j]-s.hi[j]) || math.IsInf(s.hi[j], 0):
			s.side[j] = AtMin
		default:
			s.side[j] = AtMax
		}
	}
	for i, ok := range covered {
		if !ok {
			s.side[n+i], s.weight[n+i], kept = Basic, 1, append(kept, n+i)
		}
	}
	s.head = kept
	s.pivotsLeft -= len(s.side) / 4 // so that a basis which keeps collapsing is soon given up
}

// update records that the loaded column has replaced that of row r.
func (s *Simplex) update(r int) {
	for _, e := range s.column {
		if e.At != r {
			s.updates.Add(e.At, e.Value)
		}
	}
	s.updates.Close(r, 1/s.dense[r])
	s.effort += int64(s.updates.Size())
}

// stale reports whether the updates have cost as much as a new factoring would.
func (s *Simplex) stale() bool {
	return s.updates.Len() >= 300 || s.effort > 40*int64(s.factors.Size())+5*int64(len(s.cols))+2*s.factors.Work
}

// drifted reports whether the loaded row and column disagree on their common
// entry, which shows that rounding errors have built up.
func (s *Simplex) drifted(r int, entry float64) bool {
	return !(math.Abs(s.dense[r]-entry) <= 1e-7*math.Abs(entry))
}

func (s *Simplex) solve(b []float64) {
	s.factors.Solve(b)
	s.updates.Apply(s.meter, floats{}, b)
}

func (s *Simplex) solveTransposed(c []float64) {
	for k := s.updates.Len() - 1; k >= 0; k-- {
		at, scale, entries := s.updates.Step(k)
		s.meter.Spend(len(entries))
		sum := c[at]
		for _, e := range entries {
			sum -= c[e.At] * e.Value
		}
		c[at] = sum * scale
	}
	s.factors.SolveTransposed(c)
}

// loadColumn computes column q of the tableau.
func (s *Simplex) loadColumn(q int) {
	clear(s.dense)
	for _, e := range s.cols[q] {
		s.dense[e.At] = e.Value
	}
	s.solve(s.dense)
	s.column.Reset()
	for r, v := range s.dense {
		if math.Abs(v) > noise {
			s.column.Append(r, v)
		}
	}
}

// loadRow computes row r of the tableau.
func (s *Simplex) loadRow(r int) {
	clear(s.prices)
	s.prices[r] = 1
	s.solveTransposed(s.prices)
	sums, touched := s.sums, s.touched[:0]
	for i, price := range s.prices {
		if math.Abs(price) <= noise {
			continue
		}
		row := s.rows[i]
		s.meter.Spend(len(row))
		for _, e := range row {
			if sums[e.At] == 0 {
				touched = append(touched, e.At)
			}
			sums[e.At] += price * e.Value
		}
	}
	s.row.Reset()
	s.meter.Spend(len(touched))
	for _, j := range touched {
		if s.side[j] != Basic && math.Abs(sums[j]) > noise && s.lo[j] < s.hi[j] {
			s.row.Append(j, sums[j])
		}
		sums[j] = 0
	}
	s.touched = touched
}

// floats is the arithmetic of float64, with rounding noise taken for zero.
type floats struct{}

func (floats) Exp(a float64) int {
	if !(math.Abs(a) > 1e-13) {
		return lu.Negligible
	}
	return int(math.Float64bits(a) >> 52 & 0x7ff)
}

func (floats) Inv(a float64) float64    { return 1 / a }
func (floats) Mul(a, b float64) float64 { return a * b }

func (floats) Scatter(x []float64, f float64, v sparse.Vector[float64]) {
	if math.Abs(f) <= noise {
		return
	}
	for _, e := range v {
		x[e.At] -= f * e.Value
	}
}
