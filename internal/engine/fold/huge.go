package fold

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/split/peel"
)

// A Huge is a huge n-fold program, as a front end states it to the engine. It asks
// for Count integer points of each type, the bricks, with
//
//	Total <= the sum of Link times each brick <= TotalMax,
//
// at the least cost. The engine only reads it, so its vectors may share storage.
type Huge struct {
	A          *sparse.Matrix // it may be nil if every type has its own
	Unimodular bool           // A is known to be totally unimodular
	Link       *sparse.Matrix // nil is the identity; without rows, the bricks are independent
	Total      []num.Int
	TotalMax   []num.Int // nil makes the linking rows equations; otherwise either end may be infinite, and they do not cross
	Types      []Type
	Offset     num.Int // is added to the cost
	Scale      num.Int // if positive, the caller's cost is that sum divided by Scale

	// Fewest says that there is one type, without costs, whose Count is to be ignored:
	// there may be any number of bricks, and each costs 1.
	Fewest bool

	// LayerRows, if positive, says that A is the [sparse.LineSums] or the [ColumnSum] of a
	// layer with so many rows, that Link is nil, and that there are no ranges. The engine
	// may then transpose the table.
	LayerRows int
}

// ColumnSum returns the matrix that sums a layer of one column: a single row of ones.
func ColumnSum(m *halt.Meter, rows int) *sparse.Matrix {
	return sparse.FromDense(m, [][]int{slices.Repeat([]int{1}, rows)}, rows)
}

// Matrices are those of a type. Types that have the same pointers are of one shape.
type Matrices struct {
	A, Link    *sparse.Matrix
	Unimodular bool
}

// Matrices returns those of type k.
func (h *Huge) Matrices(k int) Matrices {
	if t := &h.Types[k]; t.A != nil {
		return Matrices{t.A, t.Link, t.Unimodular}
	}
	return Matrices{h.A, h.Link, h.Unimodular}
}

// Linking returns Link, written out if it is the identity.
func (s Matrices) Linking() *sparse.Matrix {
	if s.Link != nil {
		return s.Link
	}
	return sparse.Identity(len(s.A.Cols))
}

// IsPlain reports whether h has no ranges, and no type with matrices of its own.
func (h *Huge) IsPlain() bool {
	return h.TotalMax == nil && !slices.ContainsFunc(h.Types, func(t Type) bool { return t.A != nil || t.RHSMax != nil })
}

// Dim returns the number of columns of A.
func (h *Huge) Dim() int { return len(h.A.Cols) }

// WithoutCost returns h with costs of 0, and types of its own.
func (h *Huge) WithoutCost() *Huge {
	free := *h
	free.Types, free.Offset = slices.Clone(h.Types), num.Int{}
	for k := range free.Types {
		free.Types[k].Cost = nil
	}
	return &free
}

// UpperTotal returns the upper ends of the linking rows.
func (h *Huge) UpperTotal() []num.Int {
	if h.TotalMax == nil {
		return h.Total
	}
	return h.TotalMax
}

// A Type is Count bricks, each an x with
//
//	RHS <= A x <= RHSMax,   Min <= x <= Max,   at the cost Cost · x.
type Type struct {
	Count    num.Int
	RHS      []num.Int
	RHSMax   []num.Int // nil makes the rows equations; otherwise either end may be infinite
	Min, Max []num.Int // of full length, and infinite where there is no bound
	Cost     []num.Int // nil if it is 0

	// Unless A is nil, these take the place of the program's. Only the Cols of Link are read.
	A, Link    *sparse.Matrix
	Unimodular bool
}

// UpperRHS returns the upper ends of the rows.
func (t *Type) UpperRHS() []num.Int {
	if t.RHSMax == nil {
		return t.RHS
	}
	return t.RHSMax
}

// A Term is Count copies of the brick Point.
type Term = peel.Term

// Crossed returns the first coordinate whose Min is above its Max, or -1.
func (t *Type) Crossed() int { return Crossed(t.Min, t.Max) }

// Crossed returns the first of some ranges that is empty, or -1. There is none if hi is nil.
func Crossed(lo, hi []num.Int) int {
	for j, most := range hi {
		if most.Less(lo[j]) {
			return j
		}
	}
	return -1
}
