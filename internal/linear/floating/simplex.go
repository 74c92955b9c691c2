// Package floating proposes a basis for a linear program, by the revised simplex
// method in floating point. Nothing that it returns is trusted.
//
// The program is to minimise Cost.x subject to Min <= x <= Max, where the
// first n variables are free to choose and variable n+i is the value of row i.
// The dual method runs first, on costs that are shifted to suit the starting
// basis, and ends at a feasible basis or at a row that cannot be satisfied.
// The primal method goes on from there with the true costs.
package floating

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

// A Side says where a variable stands in a basis.
type Side int8

// A variable that is not basic rests at a bound, or at zero if it has none.
const (
	Basic Side = iota
	AtMin
	AtMax
	AtZero
)

// The tolerances assume entries, bounds and costs that are scaled to about 1.
const (
	tolerance = 1e-9 // on bounds and on reduced costs
	smallest  = 1e-9 // pivot
	noise     = 1e-14
)

// A Simplex solves programs that share one matrix.
type Simplex struct {
	meter      *halt.Meter
	rows, cols []sparse.Vector[float64] // with the column -e_i for the value of row i
	random     *rand.Rand

	cost, lo, hi []float64 // as shifted and perturbed
	side         []Side
	x, reduced   []float64
	weight       []float64 // for pricing, by variable
	pivotsLeft   int

	inverse
}

// New returns a Simplex for the given rows over n variables. It keeps rows.
func New(m *halt.Meter, rows []sparse.Vector[float64], n int) *Simplex {
	all := n + len(rows)
	for i := range rows {
		m.Spend(len(rows[i]))
		rows[i].Append(n+i, -1)
	}
	return &Simplex{
		meter: m, rows: rows, cols: sparse.Transpose(m, rows, all),
		random: rand.New(rand.NewPCG(1, 1)),
		x:      make([]float64, all), reduced: make([]float64, all), weight: make([]float64, all),
		inverse: newInverse(m, len(rows), all),
	}
}

// Improve changes the basis in side to one that seems to settle the program. A
// missing bound is an infinity.
//
// The witness is a basic variable that cannot reach its bounds, or a nonbasic
// one along which the cost falls for ever. It is -1 if the basis seems optimal
// or if the method gave up.
func (s *Simplex) Improve(cost, lo, hi []float64, side []Side) (witness int) {
	s.side, s.pivotsLeft = side, 1000+10*len(side)
	s.head = s.head[:0]
	for j, at := range side {
		if at == Basic {
			s.head = append(s.head, j)
		}
	}
	// The primal method moves bounds to get past degenerate vertices. If its last
	// basis is infeasible without that, another round repairs it.
	perturbation := 1e-6
	s.cost, s.lo, s.hi = slices.Clone(cost), slices.Clone(lo), slices.Clone(hi)
	s.refactor()
	for range 4 {
		if witness = s.dual(perturbation); witness >= 0 {
			break
		}
		copy(s.cost, cost)
		witness = s.primal(perturbation)
		copy(s.lo, lo)
		copy(s.hi, hi)
		if s.findValues(); s.pivotsLeft <= 0 || s.worstRow() < 0 {
			break
		}
		perturbation /= 30
	}
	return witness
}

// findValues computes x from the basis.
func (s *Simplex) findValues() {
	b := s.spare
	clear(b)
	for j, at := range s.side {
		switch at {
		case AtMin:
			s.x[j] = s.lo[j]
		case AtMax:
			s.x[j] = s.hi[j]
		default:
			s.x[j] = 0
		}
		s.meter.Spend(1 + len(s.cols[j]))
		floats{}.Scatter(b, s.x[j], s.cols[j])
	}
	s.solve(b)
	for r, j := range s.head {
		s.x[j] = b[r]
	}
}

// findReduced computes the reduced costs from the basis.
func (s *Simplex) findReduced() {
	y := s.spare
	for r, j := range s.head {
		y[r] = s.cost[j]
	}
	s.solveTransposed(y)
	copy(s.reduced, s.cost)
	for i, row := range s.rows {
		s.meter.Spend(len(row))
		floats{}.Scatter(s.reduced, y[i], row)
	}
	for _, j := range s.head {
		s.reduced[j] = 0
	}
}

// gain returns the rate at which the cost falls as j leaves its bound.
func (s *Simplex) gain(j int) float64 {
	switch d := s.reduced[j]; s.side[j] {
	case AtMin:
		return -d
	case AtMax:
		return d
	default:
		return math.Abs(d)
	}
}

// flip moves the nonbasic j to its other bound, and returns the change.
func (s *Simplex) flip(j int) float64 {
	old := s.x[j]
	if s.side[j] == AtMin {
		s.side[j], s.x[j] = AtMax, s.hi[j]
	} else {
		s.side[j], s.x[j] = AtMin, s.lo[j]
	}
	return s.x[j] - old
}

// advance changes the basic variables as they follow a step of the variable
// whose column is loaded.
func (s *Simplex) advance(step float64) {
	for _, e := range s.column {
		s.x[s.head[e.At]] -= step * e.Value
	}
}

// exchange lets q replace the basic variable of row r, which goes to the given
// side. The row and the column must be loaded.
func (s *Simplex) exchange(r, q int, to Side) {
	p, pivot := s.head[r], s.dense[r]
	bound := s.lo[p]
	if to == AtMax {
		bound = s.hi[p]
	}
	step := (s.x[p] - bound) / pivot
	s.advance(step)
	s.x[q] += step
	s.x[p] = bound

	price := s.reduced[q] / pivot
	floats{}.Scatter(s.reduced, price, s.row)
	s.reduced[q], s.reduced[p] = 0, -price

	s.side[p], s.side[q], s.head[r] = to, Basic, q
	s.update(r)
}

// jitter returns a small random amount to add to v.
func (s *Simplex) jitter(v, size float64) float64 {
	return size * (1 + math.Abs(v)) * (1 + s.random.Float64())
}
