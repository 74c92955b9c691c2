package propagate_test

import (
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"pgregory.net/rapid"
)

func TestAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := foldtest.Any(foldtest.Random(t))
		if !p.Consistent() {
			return
		}
		q := p.Compressed()
		s := propagate.New(foldtest.Meter(), q)
		var x []num.Int
		for over := false; !over; {
			x, over = s.Run(10)
		}
		if again, over := s.Run(10); !over || !slices.EqualFunc(again, x, num.Int.Eq) {
			t.Fatalf("a turn after the end gives %v, %v, not %v", again, over, x)
		}
		if _, feasible := p.Cheapest(); feasible != (x != nil) {
			t.Fatalf("solution %v, but feasible is %v", x, feasible)
		} else if feasible {
			if err := foldtest.CheckScaled(q, x, num.One); err != nil {
				t.Fatal(err)
			}
		}
	})
}
