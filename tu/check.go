package tu

import (
	"context"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/tu/internal/gf2"
	"github.com/unimod/unimod/tu/internal/violator"
)

// Check returns nil if a is totally unimodular, that is, if each of its square
// submatrices has determinant 0, 1 or -1. A matrix without entries is.
//
// Otherwise the error is a [*MinorError], to be found with [errors.As], that names
// a minimal submatrix with another determinant: all its proper submatrices are
// totally unimodular. It is a single entry, or its determinant is 2 or -2. Its
// rows and columns are in increasing order. A smaller one may exist elsewhere in a.
//
// Check is exact, and takes polynomial time by Seymour's decomposition of regular
// matroids. Rows of unequal length are an [lp.ErrInvalid] that is no MinorError,
// and a matrix too large to check is an [lp.ErrLimit].
func Check(ctx context.Context, a [][]int) error {
	minor, err := halt.Run(ctx, func(meter *halt.Meter) (*MinorError, error) {
		if err := checkShape(meter, a); err != nil || len(a) == 0 || len(a[0]) == 0 {
			return nil, err
		}
		return findViolator(meter, a), nil
	})
	if minor != nil {
		err = minor
	}
	return fault.In("tu", err)
}

// checkShape returns an error unless a is a rectangle that there is room to check.
func checkShape(meter *halt.Meter, a [][]int) error {
	cols := 0
	for i, row := range a {
		if cols = len(a[0]); len(row) != cols {
			return fault.Invalid("a[%d] has %d entries, but a[0] has %d", i, len(row), cols)
		}
		meter.Spend(1)
	}
	if err := limit.Size("a", len(a), cols); err != nil {
		return err
	}
	// A few copies of the pattern, at two bits an entry, and the searches' queues.
	return limit.Memory("checking a", 2*float64(len(a))*float64(cols)+200*float64(len(a)+cols))
}

// findViolator returns a minimal submatrix that is not totally unimodular, or nil.
func findViolator(meter *halt.Meter, a [][]int) *MinorError {
	for i, row := range a {
		for j, v := range row {
			if meter.Spend(1); v < -1 || v > 1 {
				return &MinorError{Rows: []int{i}, Cols: []int{j}}
			}
		}
	}
	pattern := gf2.Pattern(meter, a)
	if isIncidence(pattern, a) {
		return nil
	}
	if rows, cols := violator.Find(pattern, a); rows != nil {
		return &MinorError{Rows: rows, Cols: cols}
	}
	return nil
}

// isIncidence is the quick test: whether a is, up to the signs of its rows, the
// incidence matrix of a directed graph.
func isIncidence(pattern *gf2.Matrix, a [][]int) bool {
	rows, cols := pattern.Len(gf2.Row), pattern.Len(gf2.Col)
	if rows+cols > 1<<18 {
		return false // Graph cannot be interrupted
	}
	for j := range cols {
		if pattern.Ones(gf2.Line{Side: gf2.Col, At: j}).Count() > 2 {
			return false
		}
	}
	m := sparse.Matrix{Rows: make([]sparse.Vector[int], rows), Cols: make([]sparse.Vector[int], cols)}
	for i, row := range a {
		for j := range pattern.Ones(gf2.Line{Side: gf2.Row, At: i}).All() {
			m.Rows[i] = append(m.Rows[i], sparse.Entry[int]{At: j, Value: row[j]})
			m.Cols[j] = append(m.Cols[j], sparse.Entry[int]{At: i, Value: row[j]})
		}
	}
	return m.Graph() != nil
}
