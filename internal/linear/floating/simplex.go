// Package floating solves linear programs approximately, by the revised simplex
// method in floating point. Nothing that it returns is a proof.
//
// The program is to minimise cost.x subject to lo <= x <= hi, where the first n
// variables are free to choose and variable n+i is the value of row i. A missing bound
// is an infinity. The dual method runs first, on costs that are shifted to suit the
// starting basis, and ends at a feasible basis or at a row that cannot be satisfied.
// The primal method goes on from there with the true costs.
//
// Bounds, costs and columns may change between solves, each of which starts from the
// basis of the last.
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

// A Simplex solves programs that share one matrix.
type Simplex struct {
	meter  *halt.Meter
	random rand.PCG
	matrix
	tableau

	given   data // the program as stated
	data         // the program as shifted and perturbed
	side    []Side
	x       []float64
	reduced []float64 // during a solve, those of fixed variables are not kept up
	edge    []float64 // for each basic variable, the squared length of its row of the inverse
	devex   devex

	progress
	points     []breakpoint
	accuracy   accuracy
	objective  float64 // the given cost of x
	costsStale bool    // reduced is not that of the given costs
	costsMoved bool    // a cost or a column has changed since the last solve
}

type data struct{ cost, lo, hi []float64 }

// New returns a Simplex for the given rows over n variables. Load or Improve comes next.
func New(m *halt.Meter, rows []sparse.Vector[float64], n int) *Simplex {
	all := n + len(rows)
	s := &Simplex{meter: m, matrix: newMatrix(m, rows, n), tableau: newTableau(m, len(rows), n), side: make([]Side, all), accuracy: coarse}
	vectors := s.vectors()
	store := make([]float64, len(vectors)*all)
	for k, v := range vectors {
		*v = store[k*all : (k+1)*all : (k+1)*all]
	}
	return s
}

// vectors lists the floating-point vectors that have an entry for each variable.
func (s *Simplex) vectors() [9]*[]float64 {
	return [...]*[]float64{&s.given.cost, &s.given.lo, &s.given.hi, &s.cost, &s.lo, &s.hi, &s.x, &s.reduced, &s.edge}
}

// Load states the costs of the n variables and the bounds of variables and rows, and
// starts from the basis of all rows.
func (s *Simplex) Load(cost, lo, hi []float64) {
	clear(s.given.cost)
	copy(s.given.cost, cost)
	copy(s.given.lo, lo)
	copy(s.given.hi, hi)
	for j := range s.side {
		s.side[j], s.edge[j] = AtZero, 1
		if j >= s.n {
			s.side[j] = Basic
		}
	}
	s.factored, s.costsMoved, s.stage = false, false, starting
}

// SetBounds changes the bounds of variable j. Its lo must not exceed its hi.
func (s *Simplex) SetBounds(j int, lo, hi float64) {
	if s.given.lo[j] == s.given.hi[j] && s.side[j] != Basic { // it stays where it is, if it can
		s.side[j] = AtMin
		if s.given.hi[j] == hi {
			s.side[j] = AtMax
		}
	}
	s.given.lo[j], s.given.hi[j], s.stage = lo, hi, starting
}

// SetCost changes the cost of variable j.
func (s *Simplex) SetCost(j int, cost float64) {
	s.given.cost[j], s.costsStale, s.costsMoved, s.stage = cost, true, true, starting
}

// AddColumn adds a nonbasic variable after the first n, so the rows' variables move up
// by one. It keeps col.
func (s *Simplex) AddColumn(col sparse.Vector[float64], cost, lo, hi float64) {
	j := s.n
	s.meter.Spend(4*len(s.rows) + 10*len(col))
	s.appendColumn(col)
	for _, v := range s.vectors() {
		*v = slices.Insert(*v, j, 0)
	}
	s.side, s.sums = slices.Insert(s.side, j, AtZero), append(s.sums, 0)
	for slot, basic := range s.head {
		if basic >= j {
			s.head[slot]++
		}
	}
	s.SetCost(j, cost)
	s.SetBounds(j, lo, hi)
}

// Basis returns a copy of the basis.
func (s *Simplex) Basis() []Side { return slices.Clone(s.side) }

// IsBasic reports whether variable j is in the basis.
func (s *Simplex) IsBasic(j int) bool { return s.side[j] == Basic }

// EdgeLength returns about the length of the row of the inverse that belongs to the basic variable j.
func (s *Simplex) EdgeLength(j int) float64 { return math.Sqrt(s.edge[j]) }

// SetBasis makes the next solve start from a basis. One that is singular, or has too
// many or too few basic variables, is repaired.
func (s *Simplex) SetBasis(side []Side) {
	for j, at := range side {
		if (at == Basic) != (s.side[j] == Basic) {
			s.factored = false
		}
		s.side[j] = at
	}
	s.stage = starting
}

// Values returns the values of the variables and rows. Like Reduced, it returns the
// solver's own memory, which the next change or solve overwrites.
func (s *Simplex) Values() []float64 { return s.x }

// Reduced returns the reduced costs of the variables, followed by the duals of the rows:
// the former are the costs less the duals' combination of the rows. It holds after a
// solve that ends as Optimal or CutOff.
func (s *Simplex) Reduced() []float64 { return s.reduced }

// Objective returns the cost of Values.
func (s *Simplex) Objective() float64 { return s.objective }

// Farkas returns, after a solve that ends as Infeasible, duals for the rows that seem
// to bound a cost of zero from below by a positive number.
func (s *Simplex) Farkas() []float64 {
	y := make([]float64, len(s.rows))
	sign := 1.0
	if s.x[s.witness] < s.lo[s.witness] {
		sign = -1
	}
	for _, slot := range s.prices.Support {
		y[s.inverse.Row[slot]] = sign * s.prices.Value[slot]
	}
	return y
}

// InverseRow returns, after a solve, the multipliers that combine the rows into the
// tableau's row for the basic variable j.
func (s *Simplex) InverseRow(j int) (multipliers sparse.Vector[float64]) {
	s.inverse.SolveRow(&s.prices, slices.Index(s.head, j))
	multipliers = make(sparse.Vector[float64], 0, len(s.prices.Support))
	for _, slot := range s.prices.Support {
		multipliers.Append(s.inverse.Row[slot], s.prices.Value[slot])
	}
	return multipliers
}

// jitter returns a small random amount to add to v.
func (s *Simplex) jitter(v float64) float64 {
	return s.perturbation * (1 + math.Abs(v)) * (1 + float64(s.random.Uint64()>>11)/(1<<53))
}
