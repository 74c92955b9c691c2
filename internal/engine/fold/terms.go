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

// Sums returns what the terms of each type add up to, end to end.
func Sums(types [][]Term, dim int) []num.Int {
	sums := make([]num.Int, len(types)*dim)
	for k, terms := range types {
		for _, t := range terms {
			num.AddMul(sums[k*dim:][:dim], t.Count, t.Point)
		}
	}
	return sums
}
