// Package sparse holds integer matrices by their nonzero entries.
package sparse

import (
	"context"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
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

// FromDense returns a, all of whose rows must have cols entries. It fails if ctx
// ends or memory is short, as it may be even for rows that share their storage.
func FromDense(ctx context.Context, a [][]int, cols int) (*Matrix, error) {
	return halt.Run(ctx, func(work *halt.Meter) (*Matrix, error) {
		work.Reserve("the matrix", len(a)+cols, 32)
		size := make([]int, len(a)+cols)
		for i, row := range a {
			work.Spend(1)
			for j, v := range row {
				if work.Spend(1); v != 0 {
					size[i]++
					size[len(a)+j]++
				}
			}
		}
		m := empty(work, len(a), cols, func(line int) int { return size[line] })
		for i, row := range a {
			work.Spend(1)
			for j, v := range row {
				if work.Spend(1); v != 0 {
					m.put(i, j, v)
				}
			}
		}
		return m, nil
	})
}

// LineSums returns the matrix that takes an l×m layer, written row by row, to
// its l row sums followed by its m column sums. It fails as FromDense does.
func LineSums(ctx context.Context, l, m int) (*Matrix, error) {
	return halt.Run(ctx, func(work *halt.Meter) (*Matrix, error) {
		a := empty(work, l+m, l*m, func(line int) int {
			if line < l {
				return m
			} else if line < l+m {
				return l
			}
			return 2
		})
		for i := range l {
			for j := range m {
				work.Spend(4)
				a.put(i, i*m+j, 1)
				a.put(l+j, i*m+j, 1)
			}
		}
		return a, nil
	})
}

// empty returns a matrix with room for size(k) entries in line k, rows first.
func empty(work *halt.Meter, rows, cols int, size func(line int) int) *Matrix {
	nonzeros := 0
	for i := range rows {
		work.Spend(1)
		nonzeros += size(i)
	}
	work.Stop(limit.Memory("the matrix", 32*float64(nonzeros)+24*float64(rows+cols)))
	lines, store := make([]Vector[int], rows+cols), make(Vector[int], 2*nonzeros)
	for k := range lines {
		work.Spend(1)
		n := size(k)
		lines[k], store = store[:0:n], store[n:]
	}
	return &Matrix{Rows: lines[:rows:rows], Cols: lines[rows:]}
}

func (a *Matrix) put(i, j, v int) {
	a.Rows[i] = append(a.Rows[i], Entry[int]{j, v})
	a.Cols[j] = append(a.Cols[j], Entry[int]{i, v})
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
