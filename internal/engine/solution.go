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
	if bound.IsInf() {
		bound = boxBound(m, h)
	}
	return &Solution{terms, best.Cost.Add(h.Offset), num.Min(bound, best.Cost).Add(h.Offset)}
}

// Terms holds the terms of each type. Where a type is a single brick, its point is made only when it is asked for.
type Terms struct {
	lists  [][]fold.Term // by type
	single []int         // by type: its brick in the compressed program if it is a single one, or -1; nil if none is
	sums   sums
	dim    int // of a point, which lacks the slack columns of a sum
}

func listed(lists [][]fold.Term) Terms { return Terms{lists: lists} }

func (t *Terms) isSingle(k int) bool { return t.single != nil && t.single[k] >= 0 }

// Len returns the number of terms of type k.
func (t *Terms) Len(k int) int {
	if t.isSingle(k) {
		return 1
	}
	return len(t.lists[k])
}

// Release lets go of the terms of type k, which must not be asked for again.
func (t *Terms) Release(k int) { t.lists[k] = nil }

// Reader returns a function, for one goroutine, that gives the terms of a type. They are read-only,
// and good until its next call.
func (t *Terms) Reader() func(k int) []fold.Term {
	if t.single == nil {
		return func(k int) []fold.Term { return t.lists[k] }
	}
	one, sum := make([]fold.Term, 1), t.sums()
	return func(k int) []fold.Term {
		if !t.isSingle(k) {
			return t.lists[k]
		}
		one[0] = fold.Term{Count: num.One, Point: sum(t.single[k])[:t.dim:t.dim]}
		return one
	}
}
