package lp_test

import (
	"errors"
	"math/big"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/unimod/unimod/internal/testkit/lptest"
	"github.com/unimod/unimod/lp"
)

// Each input takes little memory, as its entries share one value.
func TestWhatDoesNotFitIsRefused(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(64 << 20))
	long := slices.Repeat([]*big.Rat{lptest.Power(100_000)}, 2000)
	solve := func(p lp.Problem) error {
		_, err := lp.Solve(t.Context(), p)
		return err
	}
	_, errQuestion := lp.Decompose(t.Context(), lptest.Listed(len(long), nil), long)
	for want, err := range map[string]error{
		"the program":                     solve(lp.Problem{Rows: make([]lp.Row, 100_000)}),
		"a vector over one denominator":   solve(lp.Problem{Cost: append(parse("1/3"), long...)}),
		"going on with such long numbers": solve(lp.Problem{Rows: slices.Repeat([]lp.Row{{Index: []int{0}, Coef: parse("1/3"), Max: long[0]}}, 4000), Cost: rats(1)}),
		"a vector of fractions":           errQuestion,
	} {
		if !errors.Is(err, lp.ErrLimit) || !strings.HasPrefix(err.Error(), "lp: "+want+" needs") {
			t.Errorf("got %v, want an ErrLimit for %s", err, want)
		}
	}
}

// A far point on a ray is long only where the ray is not 0.
func TestSparseRayFits(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(64 << 20))
	cost := append(rats(-1), make([]*big.Rat, 1000)...)
	if _, err := lp.Minimize(t.Context(), lptest.Listed(len(cost), nil), cost); !errors.Is(err, lp.ErrUnbounded) {
		t.Errorf("got %v, want ErrUnbounded", err)
	}
}
