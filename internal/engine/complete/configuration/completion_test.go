package configuration_test

import (
	"errors"
	"testing"

	"github.com/unimod/unimod/internal/engine/complete/configuration"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

// With a cutoff that admits a roll too many, the search comes to the same items left first by
// more rolls, and later by fewer. It must not take the second visit for a repeat.
func TestCompletionSearchesAgainAfterFewerBricks(t *testing.T) {
	for _, c := range []struct {
		sizes, demand []int
		rolls         int // of length 100
	}{
		{[]int{30, 30, 52}, []int{1, 2, 4}, 4},
		{[]int{49, 22, 39}, []int{3, 2, 5}, 4},
		{[]int{44, 13, 21, 53}, []int{1, 4, 4, 5}, 5},
		{[]int{32, 35, 39, 41, 23, 15}, []int{1, 3, 3, 2, 3, 4}, 5},
	} {
		h, best := cuttingStock(100, c.sizes, sparsetest.Ints(c.demand...)), fold.NewIncumbent[[][]fold.Term](num.Inf)
		err := run(func(m *halt.Meter) error {
			if !configuration.Completes(m, h, best, num.Of(c.rolls+2)) {
				return errors.New("bin completion does not apply")
			}
			return settles(h, best, num.Of(c.rolls))
		})
		if err != nil {
			t.Errorf("sizes %v, demand %v: %v", c.sizes, c.demand, err)
		}
	}
}
