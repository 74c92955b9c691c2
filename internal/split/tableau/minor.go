package tableau

import "fmt"

// A MinorError names a square submatrix whose determinant is 2 or more in
// absolute value.
type MinorError struct {
	Rows, Cols []int
	Entry      int // if the submatrix is one entry, its value, or 0 if that is not known

	// Public is the error by which callers of the library know this one. The public
	// package that returns the error sets it.
	Public error
}

func (e *MinorError) Error() string {
	const verdict = "the matrix is not totally unimodular: "
	if len(e.Rows) != 1 || len(e.Cols) != 1 {
		return fmt.Sprintf(verdict+"rows %v and columns %v have a determinant other than 0, 1 and -1", e.Rows, e.Cols)
	}
	value := ""
	if e.Entry != 0 {
		value = fmt.Sprintf("%d, ", e.Entry)
	}
	return fmt.Sprintf(verdict+"its entry in row %d and column %d is %snot 0, 1 or -1", e.Rows[0], e.Cols[0], value)
}

func (e *MinorError) Unwrap() error { return e.Public }
