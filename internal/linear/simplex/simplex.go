// Package simplex solves linear programs exactly.
//
// Only a basis passes from one stage to the next, and only exact arithmetic
// says that a basis is final. The stages, each slower and more
// capable than the one before, are:
//
//  1. The floating-point method of package floating. If its basis is not quite
//     right, it gets the exact errors, magnified, as a new program (refine.go).
//  2. The primal method (pivot.go) on numbers with a long mantissa and an
//     exponent of any size (rounded.go), for matrices that no scaling fits into
//     a float64.
//  3. The same method on exact numbers, which always ends.
//
// No tableau is kept in the last two. Each pivot solves for what it needs.
package simplex

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Program is to minimise Cost.x over n = len(Cost) variables. The value of
// row i counts as variable n+i, so Min and Max bound the variables and then the
// rows. A missing bound is an infinity, and no Min exceeds its Max.
type Program struct {
	Cost     []num.Int
	Rows     []sparse.Vector[num.Int]
	Min, Max []num.Int
}

// A Status is one of the three outcomes of a program.
type Status int

// The outcomes, with the fields of a Result that prove each.
const (
	Optimal    Status = iota // X and Prices
	Infeasible               // Prices
	Unbounded                // X and Ray
)

// A Result is an outcome and its proof.
type Result struct {
	Status Status
	X, Ray frac.Vector // by variable
	Prices frac.Vector // by row: the duals, or a Farkas certificate
	Basis  Basis
}

// A Basis is where a solve ended, and where another can start.
type Basis []floating.Side

// IsVertex reports whether every nonbasic variable is held by a bound.
func (b Basis) IsVertex() bool { return !slices.Contains(b, floating.AtZero) }

// Solve returns the checked result of p. The start is nil, or the basis of a
// program that lacks some of the last rows of p.
func Solve(m *halt.Meter, p *Program, start Basis) *Result {
	s := newSolver(m, p, start)
	r := s.refine()
	if r == nil {
		r = s.finish()
	}
	r.Basis = s.side
	m.Stop(check(m, p, r))
	return r
}

// Exact pivots are quick on short numbers, and a failed try with rounded ones is time lost.
const (
	shortBits       = 512 // in denominators up to which exact pivots go first
	firstPrecision  = 256 // in bits, of the first try
	precisionGrowth = 4   // from one try to the next
)

// finish pivots until the basis is final. While the exact numbers are long, it tries
// rounded ones first. This is the precision boosting of Applegate, Cook, Dash and
// Espinoza, "Exact solutions to linear programming problems" (2007).
func (s *solver) finish() *Result {
	for precision := firstPrecision; ; {
		if s.longest > max(shortBits, precision/2) {
			s.pivotRounded(precision)
			precision *= precisionGrowth
		}
		r := s.step()
		if r != nil {
			return r
		}
	}
}
