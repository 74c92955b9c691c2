package nfold_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
)

// So many linking rows make the relaxation slow enough to give the heuristics a head start,
// and none of them applies to a program with a Link.
func TestOneEquationStatedManyTimes(t *testing.T) {
	const times = 115
	s, err := nfold.Solve(t.Context(), nfold.Problem{
		Link:  slices.Repeat([][]int{{1}}, times),
		Total: slices.Repeat(lp.Ints(1), times),
		Types: []nfold.Type{{Min: lp.Ints(0)}},
	})
	if err != nil {
		t.Fatal(err)
	}
	if x := s.Types[0][0].Point[0]; x.Cmp(big.NewInt(1)) != 0 {
		t.Errorf("x = %v, want 1", x)
	}
}
