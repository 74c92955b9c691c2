package nfold_test

import (
	"testing"

	"github.com/unimod/unimod/nfold"
)

// So many types are written out on several cores, though their points have no entries.
func TestManyTypesWithoutColumns(t *testing.T) {
	const types = 40_000
	s, err := nfold.Solve(t.Context(), nfold.Problem{Types: make([]nfold.Type, types)})
	if err != nil || len(s.Types) != types || len(s.Types[types-1]) != 1 {
		t.Fatalf("got %v and %v, want one term for each type", s, err)
	}
}
