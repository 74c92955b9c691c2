package configuration_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/engine/complete/configuration"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

// A plunge finds nothing that is worth more than the best brick. One that ends finds a brick above par if there is one.
func TestPlungeAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := drawProgram(t)
		ty := &h.Types[0]
		ty.Count, ty.Cost = num.One, sparsetest.Ints(drawInts(t, h.Dim(), 1, 9, "worth")...) // with a cost, no column is a slack
		best := num.NegInf
		for _, x := range bricks(h, ty, ty.Max) {
			best = num.Max(best, num.Dot(ty.Cost, x))
		}
		par := best.Sub(num.Of(rapid.IntRange(1, 5).Draw(t, "below")))
		err := run(func(m *halt.Meter) error {
			if most, complete := configuration.Plunge(m, h, ty.Cost, par); best.Less(most) || complete && !par.Less(most) {
				return fmt.Errorf("found %v above %v, where the best is %v", most, par, best)
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	})
}
