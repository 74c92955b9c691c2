// Package sparsetest makes the small matrices of tests, which cannot fail to fit.
package sparsetest

import (
	"context"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// FromDense is [sparse.FromDense].
func FromDense(a [][]int, cols int) *sparse.Matrix {
	return must(func(m *halt.Meter) (*sparse.Matrix, error) { return sparse.FromDense(m, a, cols), nil })
}

// LineSums is [sparse.LineSums].
func LineSums(height, width int) *sparse.Matrix {
	return must(func(m *halt.Meter) (*sparse.Matrix, error) { return sparse.LineSums(m, height, width), nil })
}

func must(build func(*halt.Meter) (*sparse.Matrix, error)) *sparse.Matrix {
	a, err := halt.Run(context.Background(), build)
	if err != nil {
		panic(err)
	}
	return a
}

// Ints returns its arguments as a dense vector.
func Ints(v ...int) []num.Int {
	out := make([]num.Int, len(v))
	for i, a := range v {
		out[i] = num.Of(a)
	}
	return out
}

// Times returns a x, where a nil a is the identity.
func Times(a *sparse.Matrix, x []num.Int) (y []num.Int) {
	if a == nil {
		return slices.Clone(x)
	}
	for _, row := range a.Rows {
		y = append(y, sparse.Dot(row, x))
	}
	return y
}
