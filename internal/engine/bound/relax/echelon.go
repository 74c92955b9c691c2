package relax

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// An echelon is the reduced row echelon form of a totally unimodular matrix on the
// coordinates of a brick that are not fixed. Its entries are 0, 1 and -1.
type echelon struct {
	coordinates []int  // by column
	entries     []int8 // row after row
	basic       []int  // by row: the coordinate of its pivot, or -1
	free        []int  // the columns without a pivot

	byClaim [claims][]int // scratch
}

// reduce makes the echelon form for b, and takes pivots in the order of their claims, which may be nil.
// A coordinate that its point has strictly between its bounds goes early, so that a vertex is a basic solution.
func (e *echelon) reduce(m *halt.Meter, a *sparse.Matrix, b *fold.Brick, point []num.Int, given []claim) {
	for j, v := range point {
		if !b.Min[j].Less(b.Max[j]) {
			continue
		}
		own := dear
		if given != nil {
			own = given[j]
		}
		if b.Min[j].Less(v) && v.Less(b.Max[j]) {
			own = min(own, inside)
		}
		e.byClaim[own] = append(e.byClaim[own], j)
	}
	e.coordinates = e.coordinates[:0]
	for c, list := range e.byClaim {
		e.coordinates, e.byClaim[c] = append(e.coordinates, list...), list[:0]
	}
	rows, width := len(a.Rows), len(e.coordinates)
	m.Reserve("the tableau of a brick", rows, width)
	e.entries = append(e.entries[:0], make([]int8, rows*width)...)
	e.basic, e.free = slices.Repeat([]int{-1}, rows), e.free[:0]
	for c, j := range e.coordinates {
		for _, entry := range a.Cols[j] {
			e.row(entry.At)[c] = int8(entry.Value)
		}
	}
	for c, j := range e.coordinates {
		m.Spend(rows)
		i := 0
		for i < rows && (e.basic[i] >= 0 || e.entries[i*width+c] == 0) {
			i++
		}
		if i == rows {
			e.free = append(e.free, c)
		} else {
			e.basic[i] = j
			e.pivot(m, i, c)
		}
	}
}

func (e *echelon) row(i int) []int8 { return e.entries[i*len(e.coordinates):][:len(e.coordinates)] }

func (e *echelon) pivot(m *halt.Meter, i, c int) {
	source := e.row(i)[c:] // it has only zeros before
	if source[0] < 0 {
		for k := range source {
			source[k] = -source[k]
		}
	}
	for other := range e.basic {
		target := e.row(other)[c:]
		if f := target[0]; f != 0 && other != i {
			m.Spend(len(source))
			for k, v := range source {
				target[k] -= f * v
			}
		}
	}
}

// change returns by how much the basic coordinate of row i changes with a step of 1 in the
// free column c.
func (e *echelon) change(i, c int) int { return -int(e.row(i)[c]) }

// circuit returns that step, with the free coordinate first.
func (e *echelon) circuit(c int) sparse.Vector[int] {
	circuit := append(make(sparse.Vector[int], 0, 4), sparse.Entry[int]{At: e.coordinates[c], Value: 1})
	for i, j := range e.basic {
		if change := e.change(i, c); change != 0 {
			circuit.Append(j, change)
		}
	}
	return circuit
}
