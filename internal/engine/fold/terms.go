package fold

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// Merged joins the terms that have the same point, and puts the greatest point first.
// It overwrites terms.
func Merged(m *halt.Meter, terms []Term) []Term {
	order := func(a, b Term) int {
		m.Spend(1 + len(a.Point))
		return slices.CompareFunc(b.Point, a.Point, num.Int.Cmp)
	}
	slices.SortFunc(terms, order)
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && order(merged[last], t) == 0 {
			merged[last].Count = merged[last].Count.Add(t.Count)
		} else {
			merged = append(merged, t)
		}
	}
	return merged
}

// Sum returns what some terms, of so many coordinates, add up to.
func Sum(terms []Term, dim int) []num.Int {
	sum := make([]num.Int, dim)
	for _, t := range terms {
		num.AddMul(sum, t.Count, t.Point)
	}
	return sum
}

// Sums returns the Sum of each type of h, end to end.
func (h *Huge) Sums(types [][]Term) (sums []num.Int) {
	for k, terms := range types {
		sums = append(sums, Sum(terms, len(h.Types[k].Min))...)
	}
	return sums
}
