package shapes

import "math/big"

// A change of variables makes variable j the old variable order[j], times signs[j].
// It keeps a matrix totally unimodular.
type change struct{ order, signs []int }

func (s *source) changeOfVariables(n int) change {
	return change{s.Perm(n), several(n, func() int { return pick(s, 1, 1, 1, -1) })}
}

// vector returns a point or its costs in the new variables.
func (c change) vector(v []*big.Int) []*big.Int {
	w, _ := c.box(v, v)
	return w
}

func (c change) box(lo, hi []*big.Int) (newLo, newHi []*big.Int) {
	lo, hi = permuted(lo, c.order), permuted(hi, c.order)
	for j, sign := range c.signs {
		if sign < 0 {
			lo[j], hi[j] = neg(hi[j]), neg(lo[j])
		}
	}
	return lo, hi
}

func (c change) matrix(a [][]int) [][]int {
	b := make([][]int, len(a))
	for i, row := range a {
		b[i] = permuted(row, c.order)
		for j, sign := range c.signs {
			b[i][j] *= sign
		}
	}
	return b
}
