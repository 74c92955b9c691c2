// Package sparse holds integer matrices by their nonzero entries.
package sparse

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A Matrix lists each nonzero twice, in its row and in its column, in order of
// position. It is read-only.
type Matrix struct {
	Rows, Cols []Vector[int]
}

// Line returns the nonzeros of v.
func Line(v []int) (line Vector[int]) {
	for at, value := range v {
		if value != 0 {
			line = append(line, Entry[int]{at, value})
		}
	}
	return line
}

// FromRows returns the matrix with the given rows, which it keeps. Each must be in
// order of position.
func FromRows(m *halt.Meter, rows []Vector[int], cols int) *Matrix {
	return &Matrix{Rows: rows, Cols: Transpose(m, rows, cols)}
}

// FromCols is FromRows for the columns.
func FromCols(m *halt.Meter, cols []Vector[int], rows int) *Matrix {
	return &Matrix{Rows: Transpose(m, cols, rows), Cols: cols}
}

// FromDense returns a, all of whose rows must have cols entries.
func FromDense(m *halt.Meter, a [][]int, cols int) *Matrix {
	nonzeros := 0
	for _, row := range a {
		m.Spend(1 + len(row))
		for _, v := range row {
			if v != 0 {
				nonzeros++
			}
		}
	}
	rows, store := allocate(m, len(a), cols, nonzeros)
	for i, row := range a {
		m.Spend(1 + len(row))
		for j, v := range row {
			if v != 0 {
				store.Append(j, v)
			}
		}
		rows[i], store = slices.Clip(store), store[len(store):]
	}
	return FromRows(m, rows, cols)
}

// Empty returns the matrix with n columns and no rows.
func Empty(n int) *Matrix { return &Matrix{Cols: make([]Vector[int], n)} }

// Identity returns the identity matrix of order n.
func Identity(n int) *Matrix {
	lines, entries := make([]Vector[int], n), make(Vector[int], n)
	for j := range lines {
		entries[j], lines[j] = Entry[int]{j, 1}, entries[j:j+1:j+1]
	}
	return &Matrix{Rows: lines, Cols: lines}
}

// LineSums returns the matrix that takes a layer, written row by row, to its row
// sums followed by its column sums.
func LineSums(m *halt.Meter, height, width int) *Matrix {
	rows, store := allocate(m, height+width, height*width, 2*height*width)
	for i := range rows {
		first, step, cells := i*width, 1, width
		if i >= height {
			first, step, cells = i-height, width, height
		}
		for k := range cells {
			m.Spend(1)
			store.Append(first+k*step, 1)
		}
		rows[i], store = slices.Clip(store), store[len(store):]
	}
	return FromRows(m, rows, height*width)
}

// allocate returns the rows of a matrix and room for their entries, if memory will
// hold the columns too. It may not, even for a dense matrix whose rows share storage.
func allocate(m *halt.Meter, rows, cols, nonzeros int) ([]Vector[int], Vector[int]) {
	m.ReserveBytes("the matrix", 32*(float64(nonzeros)+float64(rows+cols)))
	return make([]Vector[int], rows), make(Vector[int], 0, nonzeros)
}

// Dense returns a with its zeros written out.
func (a *Matrix) Dense() [][]int {
	out := make([][]int, len(a.Rows))
	for i, row := range a.Rows {
		out[i] = make([]int, len(a.Cols))
		for _, e := range row {
			out[i][e.At] = e.Value
		}
	}
	return out
}

// Dot returns the product of a row or a column with x.
func Dot(line Vector[int], x []num.Int) (sum num.Int) {
	var short int64
	for _, e := range line {
		v := x[e.At]
		switch w, ok := v.Short(); {
		case e.Value != 1 && e.Value != -1:
			sum = sum.Add(v.Mul(num.Of(e.Value)))
		case ok:
			short += int64(e.Value) * w
		default:
			sum = sum.AddSigned(e.Value, v)
		}
	}
	if sum.IsZero() {
		return num.Of(short)
	}
	return sum.Add(num.Of(short))
}
