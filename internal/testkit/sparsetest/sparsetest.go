// Package sparsetest makes the small matrices of tests, which cannot fail to fit.
package sparsetest

import (
	"context"

	"github.com/unimod/unimod/internal/sparse"
)

// FromDense is [sparse.FromDense].
func FromDense(a [][]int, cols int) *sparse.Matrix {
	return must(sparse.FromDense(context.Background(), a, cols))
}

// LineSums is [sparse.LineSums].
func LineSums(l, m int) *sparse.Matrix {
	return must(sparse.LineSums(context.Background(), l, m))
}

func must(a *sparse.Matrix, err error) *sparse.Matrix {
	if err != nil {
		panic(err)
	}
	return a
}
