package splittest

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/testkit/tutest"
)

// A Term is a term of any package.
type Term interface {
	~struct {
		Count *big.Int
		Point []*big.Int
	}
}

type plainTerm struct {
	Count *big.Int
	Point []*big.Int
}

// Apply returns a times x.
func Apply(a [][]int, x []*big.Int) []*big.Int {
	y := make([]*big.Int, len(a))
	for i, row := range a {
		y[i] = new(big.Int)
		for j, v := range row {
			if v != 0 {
				y[i].Add(y[i], new(big.Int).Mul(big.NewInt(int64(v)), x[j]))
			}
		}
	}
	return y
}

// Verify returns an error unless the terms are at most dim+1 distinct points,
// n in all, that add up to sum and round sum/n in each coordinate and row of a.
func Verify[T Term](a [][]int, sum []*big.Int, n *big.Int, terms []T) error {
	if len(terms) > len(sum)+1 {
		return fmt.Errorf("%d terms in dimension %d", len(terms), len(sum))
	}
	want := slices.Concat(sum, Apply(a, sum))
	count, total, seen := new(big.Int), make([]big.Int, len(sum)), map[string]bool{}
	for k := range terms {
		term := plainTerm(terms[k])
		name := fmt.Sprint(term.Point)
		if term.Count.Sign() <= 0 || len(term.Point) != len(sum) || seen[name] {
			return fmt.Errorf("term %v is malformed or repeated", term)
		}
		seen[name] = true
		count.Add(count, term.Count)
		for v, value := range slices.Concat(term.Point, Apply(a, term.Point)) {
			if gap := new(big.Int).Mul(value, n); gap.Sub(gap, want[v]).CmpAbs(n) >= 0 {
				return fmt.Errorf("term %v does not round variable %d, which is %v/%v", term, v, want[v], n)
			}
			if v < len(sum) {
				total[v].Add(&total[v], new(big.Int).Mul(value, term.Count))
			}
		}
	}
	if count.Cmp(n) != 0 {
		return fmt.Errorf("%v summands, want %v", count, n)
	}
	for j := range total {
		if total[j].Cmp(sum[j]) != 0 {
			return fmt.Errorf("coordinate %d adds up to %v, want %v", j, &total[j], sum[j])
		}
	}
	return nil
}

// VerifyMinor returns an error unless the submatrix of a on the given rows and
// columns is square, with a determinant of 2 or more in absolute value.
func VerifyMinor(a [][]int, rows, cols []int) error {
	if len(rows) != len(cols) || tutest.Matrix(a).Sub(rows, cols).AbsDet().BitLen() < 2 {
		return fmt.Errorf("rows %v and columns %v of %v prove nothing", rows, cols, a)
	}
	return nil
}

// Scribble overwrites the terms, which changes any input that they point into.
func Scribble[T Term](terms []T) {
	for k := range terms {
		term := plainTerm(terms[k])
		for _, v := range append(term.Point, term.Count) {
			clear(v.Bits())
			v.SetInt64(77)
		}
		clear(term.Point)
	}
}
