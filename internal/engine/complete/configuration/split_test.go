package configuration_test

import (
	"testing"

	"github.com/unimod/unimod/internal/engine/complete/configuration"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

// A brick has x <= 7y with y at most 1. Every sum of such points splits, though not into roundings of its mean.
func TestExtractionSplitsFixedCharges(t *testing.T) {
	for _, bits := range []int{0, 3, 31, 64, 200} {
		n := num.One.Lsh(bits).Add(num.One)
		h := &fold.Huge{A: sparsetest.FromDense([][]int{{1, -7}}, 2), Total: []num.Int{n.Mul(num.Of(7)).Sub(num.Of(3)), n}, Types: []fold.Type{{
			Count: n.Mul(num.Of(3)), RHS: []num.Int{num.NegInf}, RHSMax: sparsetest.Ints(0), Min: sparsetest.Ints(0, 0), Max: []num.Int{num.Inf, num.One},
		}}}
		err := run(func(m *halt.Meter) error {
			terms, _ := configuration.Extract(m, h, h.Total)
			return check(h, [][]fold.Term{terms}, num.Int{})
		})
		if err != nil {
			t.Errorf("%d bits: %v", bits, err)
		}
	}
}
