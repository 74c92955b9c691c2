package shapes

import (
	"math/big"
	"slices"
)

// No number is changed once it is made, so problems share them freely.
var zero, one = big.NewInt(0), big.NewInt(1)

func integer(v int) *big.Int       { return big.NewInt(int64(v)) }
func powerOfTwo(n uint) *big.Int   { return new(big.Int).Lsh(one, n) }
func mul(a, b *big.Int) *big.Int   { return new(big.Int).Mul(a, b) }
func rational(a *big.Int) *big.Rat { return new(big.Rat).SetInt(a) }
func zeros(n int) []*big.Int       { return slices.Repeat([]*big.Int{zero}, n) }

// In add, sub and neg, a may be a missing bound, which stays missing.
func add(a, b *big.Int) *big.Int {
	if a == nil {
		return nil
	}
	return new(big.Int).Add(a, b)
}

func sub(a, b *big.Int) *big.Int { return add(a, neg(b)) }

func neg(a *big.Int) *big.Int {
	if a == nil {
		return nil
	}
	return new(big.Int).Neg(a)
}

func sum(v []*big.Int) *big.Int {
	total := new(big.Int)
	for _, x := range v {
		total.Add(total, x)
	}
	return total
}

func dot(a, b []*big.Int) *big.Int {
	total := new(big.Int)
	for j := range a {
		total.Add(total, mul(a[j], b[j]))
	}
	return total
}

// plus returns a + factor*b.
func plus(a []*big.Int, factor *big.Int, b []*big.Int) []*big.Int {
	v := make([]*big.Int, len(a))
	for j := range v {
		v[j] = add(a[j], mul(factor, b[j]))
	}
	return v
}

// extremes returns the least and the greatest value of each coordinate.
func extremes(points [][]*big.Int) (lo, hi []*big.Int) {
	for _, values := range transposed(points) {
		lo, hi = append(lo, slices.MinFunc(values, (*big.Int).Cmp)), append(hi, slices.MaxFunc(values, (*big.Int).Cmp))
	}
	return lo, hi
}

// within reports whether v lies between two bounds, of which nil is none.
func within(v, lo, hi *big.Int) bool {
	return (lo == nil || lo.Cmp(v) <= 0) && (hi == nil || v.Cmp(hi) <= 0)
}

// inRows returns v as a matrix with the given number of columns.
func inRows[T any](v []T, cols int) [][]T { return slices.Collect(slices.Chunk(v, cols)) }

// transposed takes a matrix with at least one row.
func transposed[T any](m [][]T) [][]T {
	t := make([][]T, len(m[0]))
	for _, row := range m {
		for j, v := range row {
			t[j] = append(t[j], v)
		}
	}
	return t
}

// permuted returns the entries of v that order lists. A nil v stays nil.
func permuted[T any](v []T, order []int) []T {
	if v == nil {
		return nil
	}
	w := make([]T, len(order))
	for i, from := range order {
		w[i] = v[from]
	}
	return w
}
