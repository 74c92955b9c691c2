package tutest

import (
	"math/big"
	"math/bits"
)

// Unimodular reports whether every subdeterminant of a is 0, 1 or -1. It works out
// all of them, each by expansion along its last row, and so is for matrices of up
// to a dozen lines a side.
func (a Matrix) Unimodular() bool {
	if a.Cols() > len(a) {
		a = a.Transpose()
	}
	bySize := make([][]uint, a.Cols()+2)
	for cols := range uint(1) << a.Cols() {
		bySize[bits.OnesCount(cols)] = append(bySize[bits.OnesCount(cols)], cols)
	}
	det := make([]int, 1<<a.Cols()) // of the first rows chosen, by set of columns
	det[0] = 1
	var choose func(from, size int) bool
	choose = func(from, size int) bool {
		for i := from; i < len(a) && size <= a.Cols(); i++ {
			for _, cols := range bySize[size] {
				sum := 0
				for rest := cols; rest != 0; rest &= rest - 1 {
					j := bits.TrailingZeros(rest)
					if a[i][j] < -1 || a[i][j] > 1 {
						return false
					}
					sum = a[i][j]*det[cols&^(1<<j)] - sum
				}
				det[cols] = sum
				if sum < -1 || sum > 1 {
					return false
				}
			}
			if !choose(i+1, size+1) {
				return false
			}
		}
		return true
	}
	return choose(0, 1)
}

// AbsDet returns the absolute determinant of a square matrix, by Bareiss's method.
func (a Matrix) AbsDet() *big.Int {
	m := make([][]*big.Int, len(a))
	for i, row := range a {
		for _, v := range row {
			m[i] = append(m[i], big.NewInt(int64(v)))
		}
	}
	last, product := big.NewInt(1), new(big.Int)
	for k := range m {
		i := k
		for i < len(m) && m[i][k].Sign() == 0 {
			i++
		}
		if i == len(m) {
			return new(big.Int)
		}
		m[i], m[k] = m[k], m[i]
		for _, row := range m[k+1:] {
			for j := k + 1; j < len(m); j++ {
				row[j].Mul(row[j], m[k][k]).Sub(row[j], product.Mul(row[k], m[k][j])).Quo(row[j], last)
			}
		}
		last = m[k][k]
	}
	return last.Abs(last)
}
