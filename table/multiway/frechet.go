package multiway

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// frechetBounds returns the bounds on nonnegative cells in closed form, or nil if the margins
// do not allow it. They must be exact sums by whole axes that agree, and must be decomposable, as those
// of a two-way table are. Then a table exists, and the sharp bounds on a cell are (Dobra and Fienberg, 2000)
//
//	max(0, sum of the margins - sum of the separators) <= cell <= least of the margins.
func frechetBounds(m *halt.Meter, mod *model) (lo, hi []num.Int) {
	unfit := func(l *layer) bool {
		return l.exact == nil || l.weight != nil || slices.ContainsFunc(l.sides, func(s side) bool { return !s.isDiscrete() })
	}
	if len(mod.margins) == 0 || slices.ContainsFunc(mod.margins, unfit) {
		return nil, nil
	}
	separators, decomposable := separate(m, mod.margins)
	if !decomposable {
		return nil, nil
	}
	cells := mod.cells.grid
	lo, hi = cells.zeros(m), num.Repeat(num.Inf, cells.size)
	uncovered := cells.set
	for _, l := range mod.margins {
		uncovered = uncovered.where(func(v *view) bool { return !l.set.has(v) })
		separator := l.only(m, separators[l])
		shared, within := l.sum(m, l.exact, separator), l.index(m, separator)
		_, hasSeparator := separators[l]
		for cell, e := range cells.index(m, l.grid) {
			sum := lo[cell].Add(l.exact[e])
			if hasSeparator {
				sum = sum.Sub(shared[within[e]])
			}
			lo[cell], hi[cell] = m.Made(sum), num.Min(hi[cell], l.exact[e])
		}
	}
	for cell, v := range lo {
		// Along an axis that no margin has, everyone may be at another level.
		if v.Sign() < 0 || len(uncovered) > 0 {
			lo[cell] = num.Int{}
		}
	}
	return lo, hi
}

// separate takes away margin after margin whose separator, the axes that it shares with the
// rest, lies within one of the rest (Graham's reduction). They are decomposable if that leaves one.
func separate(m *halt.Meter, margins []*layer) (separators map[*layer]viewSet, decomposable bool) {
	separators, margins = map[*layer]viewSet{}, slices.Clone(margins)
	for tries := 0; len(margins) > 1; tries++ {
		if tries == len(margins) {
			return nil, false
		}
		m.Spend(len(margins))
		l, rest := margins[0], margins[1:]
		separator := l.set.where(func(v *view) bool {
			return slices.ContainsFunc(rest, func(other *layer) bool { return other.set.has(v) })
		})
		if slices.ContainsFunc(rest, func(other *layer) bool { return other.set.contains(separator) }) {
			separators[l], margins, tries = separator, rest, -1
		} else {
			margins = append(rest, l)
		}
	}
	return separators, true
}
