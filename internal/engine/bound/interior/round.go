package interior

import (
	"math"

	"github.com/unimod/unimod/internal/num"
)

// mostCarry is the most of the carried error that one brick takes on.
const mostCarry = 1

// Rounder returns a function that writes to lo and hi the face of brick k that the point approaches:
// its bounds, with each variable fixed that has a multiplier above threshold. It writes the rest of the
// point to x, rounded. The rounding errors are carried from brick to brick, by coordinate, so that they do
// not add up.
func (s *Method) Rounder(threshold float64) func(k int, carry []float64, x, lo, hi []num.Int) {
	return func(k int, carry []float64, x, lo, hi []num.Int) { s.round(k, threshold, carry, x, lo, hi) }
}

func (s *Method) round(k int, threshold float64, carry []float64, x, lo, hi []num.Int) {
	if s.ValueShift > 0 {
		clear(carry) // it is in other units
	}
	given, b := &s.p.Bricks[k], &s.bricks[k]
	for j := range x {
		x[j] = given.Anchor(j)
		lo[j], hi[j] = x[j], x[j]
	}
	for i, v := range b.variables {
		j, value := int(v.column), v.value
		if j >= s.p.Dim() {
			j, value = j-s.p.Dim(), -value
		}
		j -= given.First()
		switch free := given.Min[j].IsInf() && given.Max[j].IsInf(); {
		case v.dual > threshold && !free:
		case i < len(b.ceilings) && b.ceilings[i].dual > threshold:
			x[j], lo[j], hi[j] = given.Max[j], given.Max[j], given.Max[j]
		default:
			lo[j], hi[j] = given.Min[j], given.Max[j]
			carried := value + max(-mostCarry, min(carry[j], mostCarry))
			x[j] = x[j].Add(num.Nearest(carried, s.ValueShift))
			carry[j] += value - math.Round(carried)
		}
	}
}
