package shapes

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/unimod/unimod/internal/testkit/splittest"
)

// A source draws the numbers of one problem. Its traits are drawn first and hold throughout,
// since a table that is all zeros and ones takes another path than one with a few of them.
type source struct {
	*rand.Rand
	cells   int  // about how many the problem should have
	grouped bool // its axes have groupings

	filled    float64  // the chance that a planted value is not 0
	bounded   float64  // the chance that a variable has a bound close to its planted value
	mostValue *big.Int // of a planted value
	mostCount *big.Int // of the copies of a planted brick
	mostCost  *big.Int // of a unit; 0 in a problem without costs
	gap       *big.Rat // that a solve may leave, or nil
}

// newSource leans on short numbers, and on the lengths at which words and floats give out.
func newSource(random *rand.Rand, cells int) *source {
	s := &source{Rand: random, cells: cells}
	s.filled = pick(s, 1, 1, 0.5, 0.15)
	s.bounded = pick(s, 0, 0, 0.1, 0.6)
	s.mostValue = powerOfTwo(pick[uint](s, 0, 0, 1, 2, 2, 4, 4, 4, 7, 10, 31, 53, 100))
	s.mostCount = powerOfTwo(pick[uint](s, 0, 0, 0, 0, 2, 4, 10, 31, 63, 200))
	s.mostCost = pick(s, zero, zero, zero, one, powerOfTwo(3), powerOfTwo(7), powerOfTwo(7), powerOfTwo(30), powerOfTwo(62))
	s.gap = pick(s, nil, nil, nil, big.NewRat(1, 100))
	return s
}

func (s *source) String() string {
	return fmt.Sprintf("filled %v, bounded %v, bits of values %d, of counts %d, of costs %d, gap %v",
		s.filled, s.bounded, s.mostValue.BitLen(), s.mostCount.BitLen(), s.mostCost.BitLen(), s.gap)
}

func pick[T any](s *source, choices ...T) T { return choices[s.IntN(len(choices))] }

// several returns the results of n calls.
func several[T any](n int, draw func() T) []T {
	v := make([]T, n)
	for i := range v {
		v[i] = draw()
	}
	return v
}

func (s *source) chance(p float64) bool { return s.Float64() < p }

// between returns a number from least to most, both included.
func (s *source) between(least, most int) int { return least + s.IntN(most-least+1) }

// upTo returns a number from 0 to most, both included.
func (s *source) upTo(most *big.Int) *big.Int { return splittest.Below(s.Rand, add(most, one)) }

func (s *source) value() *big.Int {
	if !s.chance(s.filled) {
		return zero
	}
	return s.upTo(s.mostValue)
}

func (s *source) count() *big.Int { return add(one, s.upTo(sub(s.mostCount, one))) }

// cost returns a cost that is not negative.
func (s *source) cost() *big.Int { return s.upTo(s.mostCost) }

// signedCost returns a cost of either sign.
func (s *source) signedCost() *big.Int { return sub(s.cost(), s.cost()) }

// slack returns a distance from a planted value to its bound, which is often 0.
func (s *source) slack() *big.Int { return pick(s, zero, one, s.upTo(s.mostValue)) }

// box returns bounds that hold all the points, which are not negative. No lower bound is
// negative either, and an upper bound may be nil.
func (s *source) box(points ...[]*big.Int) (lo, hi []*big.Int) {
	lo, hi = extremes(points)
	for j := range lo {
		if lo[j] = sub(lo[j], s.slack()); lo[j].Sign() < 0 || !s.chance(s.bounded/2) {
			lo[j] = zero
		}
		if hi[j] = add(hi[j], s.slack()); !s.chance(s.bounded) {
			hi[j] = nil
		}
	}
	return lo, hi
}

// sides returns n lengths of at least 2, whose product is about the number of cells.
// They are all alike, or one is long and the others are short, or they are uneven.
func (s *source) sides(n int) []int {
	weights := several(n, func() float64 { return 1 })
	switch s.IntN(3) {
	case 0:
		weights[s.IntN(n)] = float64(2 * n)
	case 1:
		weights = several(n, s.ExpFloat64)
	}
	total := 0.0
	for _, w := range weights {
		total += w
	}
	spare := max(1, float64(s.cells)/math.Exp2(float64(n)))
	sides := make([]int, n)
	for i, w := range weights {
		sides[i] = int(math.Round(2 * math.Pow(spare, w/total)))
	}
	return sides
}
