package engine

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A Solution is the bricks of each type of a [fold.Huge]. Nothing has checked it.
type Solution struct {
	Terms
	Cost num.Int // with the Offset

	// Bound is what every solution costs at least. It equals Cost if that is proved
	// least, and is infinite only if the search was stopped and a bound is missing.
	Bound num.Int
}

func newSolution[S any](m *halt.Meter, h *fold.Huge, terms Terms, best *fold.Incumbent[S]) *Solution {
	bound := best.Bound
	if bound.Less(best.Cost) && !h.Fewest {
		bound = num.Max(bound, boxBound(m, h))
	}
	return &Solution{terms, best.Cost.Add(h.Offset), num.Min(bound, best.Cost).Add(h.Offset)}
}

// Terms holds the terms of each type.
type Terms [][]fold.Term
