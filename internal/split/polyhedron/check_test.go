package polyhedron

import (
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/split/peel"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

func TestCheckRejectsWrongTerms(t *testing.T) {
	term := func(count int64, point ...int) peel.Term {
		return peel.Term{Count: num.Of(count), Point: sparsetest.Ints(point...)}
	}
	a, sum := sparsetest.FromDense([][]int{{1, 1, 0}}, 3), sparsetest.Ints(2, 2, 8)
	verdict := func(terms ...peel.Term) error {
		_, err := halt.Run(t.Context(), func(m *halt.Meter) (bool, error) {
			return true, check(m, a, sum, num.Of(4), terms)
		})
		return err
	}
	if err := verdict(term(2, 1, 0, 2), term(2, 0, 1, 2)); err != nil {
		t.Errorf("right terms: %v", err)
	}
	for name, terms := range map[string][]peel.Term{
		"no terms":          nil,
		"too many terms":    slices.Repeat([]peel.Term{term(1, 1, 0, 2)}, 5),
		"too few summands":  {term(2, 1, 0, 2), term(1, 0, 1, 2)},
		"negative count":    {term(3, 1, 0, 2), term(-1, 1, 0, 2), term(2, 0, 1, 2)},
		"short point":       {term(2, 1, 0, 2), term(2, 0, 1)},
		"wrong total":       {term(3, 1, 0, 2), term(1, 0, 1, 2)},
		"uneven row":        {term(2, 1, 1, 2), term(2, 0, 0, 2)},
		"uneven coordinate": {term(2, 1, 0, 1), term(2, 0, 1, 3)},
		"uneven by steps":   {term(1, 1, 0, 1), term(1, 1, 0, 2), term(1, 0, 1, 2), term(1, 0, 1, 3)},
	} {
		if verdict(terms...) == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}
