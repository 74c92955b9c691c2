package lu

import "github.com/unimod/unimod/internal/halt"

// A Vector has Value[k] at Index[k], and zeros elsewhere. No index repeats.
type Vector[T any] struct {
	Index []int
	Value []T
}

// Append adds an entry.
func (v *Vector[T]) Append(index int, value T) {
	v.Index = append(v.Index, index)
	v.Value = append(v.Value, value)
}

// Reset removes all entries.
func (v *Vector[T]) Reset() { v.Index, v.Value = v.Index[:0], v.Value[:0] }

// Transpose returns the n columns of the matrix with the given rows.
func Transpose[T any](m *halt.Meter, rows []Vector[T], n int) []Vector[T] {
	count, total := make([]int, n), 0
	for _, row := range rows {
		m.Spend(1 + len(row.Index))
		total += len(row.Index)
		for _, j := range row.Index {
			count[j]++
		}
	}
	cols, index, value := make([]Vector[T], n), make([]int, total), make([]T, total)
	for j, k := range count {
		m.Spend(1)
		cols[j] = Vector[T]{index[:0:k], value[:0:k]}
		index, value = index[k:], value[k:]
	}
	for i, row := range rows {
		m.Spend(1 + len(row.Index))
		for k, j := range row.Index {
			cols[j].Append(i, row.Value[k])
		}
	}
	return cols
}

// Convert returns the image of a matrix under f, which gets each entry's line,
// index and value. Entries that become zero are left out.
func Convert[S any, T comparable](m *halt.Meter, lines []Vector[S], f func(line, index int, value S) T) []Vector[T] {
	total := 0
	for _, line := range lines {
		total += len(line.Index)
	}
	var zero T
	out, index, value := make([]Vector[T], len(lines)), make([]int, total), make([]T, total)
	for i, line := range lines {
		size := len(line.Index)
		out[i] = Vector[T]{index[:0:size], value[:0:size]}
		index, value = index[size:], value[size:]
		for k, j := range line.Index {
			m.Spend(1)
			if v := f(i, j, line.Value[k]); v != zero {
				out[i].Append(j, v)
			}
		}
	}
	return out
}
