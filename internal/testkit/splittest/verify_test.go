package splittest

import (
	"math/big"
	"testing"

	"github.com/unimod/unimod/lp"
)

func TestVerifyRejectsWrongTerms(t *testing.T) {
	term := func(count int64, point ...int64) plainTerm { return plainTerm{big.NewInt(count), lp.Ints(point...)} }
	for name, terms := range map[string][]plainTerm{
		"right":       {term(2, 1, 0), term(2, 0, 1)},
		"repeated":    {term(1, 1, 0), term(1, 1, 0), term(2, 0, 1)},
		"uneven":      {term(2, 1, 1), term(2, 0, 0)},
		"wrong total": {term(3, 1, 0), term(1, 0, 1)},
		"empty":       nil,
	} {
		if err := Verify([][]int{{1, 1}}, lp.Ints(2, 2), big.NewInt(4), terms); (err == nil) != (name == "right") {
			t.Errorf("%s: got error %v", name, err)
		}
	}
}

func TestVerifyMinorRejectsUnimodularOnes(t *testing.T) {
	triangle, square := [][]int{{1, 1, 0}, {0, 1, 1}, {1, 0, 1}}, [][]int{{1, 1, 0}, {0, 1, 1}, {-1, 0, 1}}
	all := []int{0, 1, 2}
	if err := VerifyMinor(triangle, all, all); err != nil {
		t.Error(err)
	}
	if VerifyMinor(square, all, all) == nil || VerifyMinor(triangle, all[:2], all[:2]) == nil || VerifyMinor(triangle, nil, nil) == nil {
		t.Error("accepted a determinant of 0 or 1")
	}
}
