package configuration_test

import (
	"testing"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

// A brick fills a knapsack 3x + 5y <= 7 as far as it can, which is to 6. The mean of many reaches 7
// and does not split, so cells must be cut. The set is moved away from the origin, where
// a radius that is too short would leave the cells empty.
func TestRefinementKeepsDistantBricks(t *testing.T) {
	const count = 30
	for _, bits := range []int{3, 40, 100} {
		far := num.One.Lsh(bits)
		base := far.Mul(num.Of(3 + 5))
		h := &fold.Huge{A: sparsetest.FromDense([][]int{{3, 5}}, 2), Link: sparsetest.FromDense(nil, 2), Types: []fold.Type{{
			Count: num.Of(count), RHS: []num.Int{num.NegInf}, RHSMax: []num.Int{base.Add(num.Of(7))},
			Min: num.Repeat(far, 2), Max: num.Repeat(num.Inf, 2), Cost: sparsetest.Ints(-3, -5),
		}}}
		eachAgrees(t, h, base.Add(num.Of(6)).Mul(num.Of(-count)))
	}
}
