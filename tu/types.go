package tu

import (
	"math/big"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/split/tableau"
	"github.com/unimod/unimod/lp"
)

// A Polyhedron is the set of points x with
//
//	RowMin <= A x <= RowMax,   Min <= x <= Max.
//
// A nil bound, or a nil slice of bounds, is no bound.
type Polyhedron struct {
	A              [][]int
	RowMin, RowMax []*big.Int
	Min, Max       []*big.Int
}

// A Term is Count copies of Point.
type Term struct {
	Count *big.Int
	Point []*big.Int
}

// A MinorError shows that a matrix is not totally unimodular: the square
// submatrix on Rows and Cols has a determinant of 2 or more in absolute value.
// It is an [lp.ErrInvalid].
type MinorError struct {
	Rows, Cols []int
}

// Error names the submatrix.
func (e *MinorError) Error() string {
	return (&tableau.MinorError{Rows: e.Rows, Cols: e.Cols}).Error()
}

// Unwrap returns [lp.ErrInvalid].
func (e *MinorError) Unwrap() error { return lp.ErrInvalid }

// public returns err as the package's callers get it.
func public(err error) error {
	if minor, ok := err.(*tableau.MinorError); ok {
		minor.Public = &MinorError{Rows: minor.Rows, Cols: minor.Cols}
	}
	return fault.In("tu", err)
}
