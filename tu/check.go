package tu

import (
	"context"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/split/tableau"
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
	_, err := halt.Run(ctx, func(m *halt.Meter) (none struct{}, err error) {
		if err := checkShape(m, a); err != nil || len(a) == 0 || len(a[0]) == 0 {
			return none, err
		}
		return none, findViolator(m, a)
	})
	return public(err)
}

// checkShape returns an error unless a is a rectangle that there is room to check.
func checkShape(m *halt.Meter, a [][]int) error {
	cols := 0
	if len(a) > 0 {
		cols = len(a[0])
	}
	for i, row := range a {
		if len(row) != cols {
			return fault.Invalid("a[%d] has %d entries, but a[0] has %d", i, len(row), cols)
		}
		m.Spend(1)
	}
	if err := limit.Size("a", len(a), cols); err != nil {
		return err
	}
	// A few copies of the pattern, at two bits an entry, and the searches' queues.
	return limit.Memory("checking a", 2*float64(len(a))*float64(cols)+200*float64(len(a)+cols))
}

// findViolator returns the error for a minimal submatrix that is not totally unimodular, or nil.
func findViolator(m *halt.Meter, a [][]int) error {
	for i, row := range a {
		for j, v := range row {
			m.Spend(1)
			if v < -1 || v > 1 {
				return &tableau.MinorError{Rows: []int{i}, Cols: []int{j}, Entry: v}
			}
		}
	}
	pattern := gf2.Pattern(m, a)
	if isIncidence(m, pattern, a) {
		return nil
	}
	if rows, cols := violator.Find(pattern, a); rows != nil {
		return &tableau.MinorError{Rows: rows, Cols: cols}
	}
	return nil
}

// isIncidence is the quick test: whether a is, up to the signs of its rows, the
// incidence matrix of a directed graph.
func isIncidence(m *halt.Meter, pattern *gf2.Matrix, a [][]int) bool {
	rows, cols := pattern.Len(gf2.Row), pattern.Len(gf2.Col)
	const mostLines = 1 << 18 // that Graph, which cannot be interrupted, gets through in a few milliseconds
	if rows+cols > mostLines {
		return false
	}
	for j := range cols {
		if pattern.Ones(gf2.Line{Side: gf2.Col, At: j}).Count() > 2 {
			return false
		}
	}
	return sparse.FromDense(m, a, cols).Graph() != nil
}
