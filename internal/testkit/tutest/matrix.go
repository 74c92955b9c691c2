// Package tutest builds totally unimodular matrices for tests and benchmarks, and
// judges small ones by all their subdeterminants. It works on plain integers and
// shares no code with the recognition that it tests.
package tutest

import (
	"math/rand/v2"
	"slices"
)

// A Matrix is a list of rows of equal length. The methods that return one leave
// their receiver alone, and the others change it.
type Matrix [][]int

// Zeros returns a matrix of zeros.
func Zeros(rows, cols int) Matrix {
	a := make(Matrix, rows)
	for i := range a {
		a[i] = make([]int, cols)
	}
	return a
}

// Cols returns the number of columns.
func (a Matrix) Cols() int {
	if len(a) == 0 {
		return 0
	}
	return len(a[0])
}

// Sub returns the submatrix on the given rows and columns, in that order.
func (a Matrix) Sub(rows, cols []int) Matrix {
	b := Zeros(len(rows), len(cols))
	for i, row := range rows {
		for j, col := range cols {
			b[i][j] = a[row][col]
		}
	}
	return b
}

// Except returns the numbers below n but for those in skip.
func Except(n int, skip ...int) []int {
	all := make([]int, 0, n)
	for i := range n {
		if !slices.Contains(skip, i) {
			all = append(all, i)
		}
	}
	return all
}

// Clone returns a copy of a.
func (a Matrix) Clone() Matrix { return a.Sub(Except(len(a)), Except(a.Cols())) }

// Transpose returns the transpose of a.
func (a Matrix) Transpose() Matrix {
	b := Zeros(a.Cols(), len(a))
	for i, row := range a {
		for j, v := range row {
			b[j][i] = v
		}
	}
	return b
}

// Pivot exchanges row i and column j, whose entry must be 1 or -1. It keeps the
// largest subdeterminant as it is.
func (a Matrix) Pivot(i, j int) {
	p := a[i][j]
	for k, row := range a {
		if f := row[j] * p; k != i && f != 0 {
			for l, v := range a[i] {
				row[l] -= f * v
			}
			row[j] = f
		}
	}
	for l := range a[i] {
		a[i][l] *= p
	}
	a[i][j] = -p
}

// support returns the rows in which column j is not zero.
func (a Matrix) support(j int) (rows []int) {
	for i, row := range a {
		if row[j] != 0 {
			rows = append(rows, i)
		}
	}
	return rows
}

// Stir pivots in up to n random places.
func (a Matrix) Stir(r *rand.Rand, n int) {
	for range n {
		j := r.IntN(a.Cols())
		if rows := a.support(j); len(rows) > 0 {
			a.Pivot(rows[r.IntN(len(rows))], j)
		}
	}
}

// Shuffled returns a with its lines permuted and negated at random.
func (a Matrix) Shuffled(r *rand.Rand) Matrix {
	for range 2 {
		a = a.Transpose()
		r.Shuffle(len(a), func(i, k int) { a[i], a[k] = a[k], a[i] })
		for _, row := range a {
			if r.IntN(2) == 0 {
				negate(row)
			}
		}
	}
	return a
}

func negate(row []int) {
	for j := range row {
		row[j] = -row[j]
	}
}

// Damaged returns a with one entry changed to another of 0, 1 and -1.
func (a Matrix) Damaged(r *rand.Rand) Matrix {
	b := a.Clone()
	i, j := r.IntN(len(a)), r.IntN(a.Cols())
	if rows := a.support(j); len(rows) > 0 && r.IntN(2) == 0 {
		i = rows[r.IntN(len(rows))]
	}
	b[i][j] = (b[i][j]+2+r.IntN(2))%3 - 1
	return b
}
