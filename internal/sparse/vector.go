package sparse

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// An Entry is a nonzero of a row or a column, with its position in that line.
type Entry[T any] struct {
	At    int
	Value T
}

// A Vector lists the nonzeros of a row or a column. No position repeats.
type Vector[T any] []Entry[T]

// Append adds an entry.
func (v *Vector[T]) Append(at int, value T) { *v = append(*v, Entry[T]{at, value}) }

// Reset removes all entries and keeps their memory.
func (v *Vector[T]) Reset() { *v = (*v)[:0] }

// Find returns the index in v of the entry at a position, or -1 if there is none.
func (v Vector[T]) Find(at int) int {
	for k := range v {
		if v[k].At == at {
			return k
		}
	}
	return -1
}

// Nonzeros returns the entries of x, in order of position.
func Nonzeros(x []num.Int) (v Vector[num.Int]) {
	for j, value := range x {
		if !value.IsZero() {
			v.Append(j, value)
		}
	}
	return v
}

// Dense returns v written out at length n.
func (v Vector[T]) Dense(n int) []T {
	x := make([]T, n)
	for _, e := range v {
		x[e.At] = e.Value
	}
	return x
}

// Transpose returns the n columns of the matrix with the given rows.
func Transpose[T any](m *halt.Meter, rows []Vector[T], n int) []Vector[T] {
	count, total := make([]int, n), 0
	for _, row := range rows {
		m.Spend(1 + len(row))
		total += len(row)
		for _, e := range row {
			count[e.At]++
		}
	}
	cols, store := make([]Vector[T], n), make(Vector[T], total)
	for j, size := range count {
		m.Spend(1)
		cols[j], store = store[:0:size], store[size:]
	}
	for i, row := range rows {
		m.Spend(1 + len(row))
		for _, e := range row {
			cols[e.At].Append(i, e.Value)
		}
	}
	return cols
}

// Convert returns the image of a matrix under f, which gets each entry's line,
// position and value. Entries that become zero are left out.
func Convert[S any, T comparable](m *halt.Meter, lines []Vector[S], f func(line, at int, value S) T) []Vector[T] {
	total := 0
	for _, line := range lines {
		total += len(line)
	}
	var zero T
	out, store := make([]Vector[T], len(lines)), make(Vector[T], total)
	for i, line := range lines {
		out[i], store = store[:0:len(line)], store[len(line):]
		for _, e := range line {
			m.Spend(1)
			if v := f(i, e.At, e.Value); v != zero {
				out[i].Append(e.At, v)
			}
		}
	}
	return out
}

// Shifted returns a copy of v whose entries are so many positions further on.
func (v Vector[T]) Shifted(by int) Vector[T] {
	moved := slices.Clone(v)
	for k := range moved {
		moved[k].At += by
	}
	return moved
}
