package proof

import (
	"fmt"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/vipr"
)

// Aggregate returns the log of a relaxation, with a column for the sum of each class of columns. Rows
// that have the same entries in the same classes are added up too, and are kept if their sum is a
// form in the new columns. The classes are numbered from 0 without gaps, and if the cost
// varies within one, the relaxation is l itself.
func (l *Log) Aggregate(class []int) *Log {
	n, members := l.columns(), make([]vipr.Form, slices.Max(class)+1)
	for j, c := range class {
		l.meter.Spend(10)
		members[c].Append(j, num.One)
	}
	// inClasses returns the entries of a row by class, and whether each class has them throughout.
	inClasses := func(row vipr.Form) (short vipr.Form, whole bool) {
		short = vipr.Combine(l.meter, row, func(j int) vipr.Form { return vipr.Form{{At: class[j], Value: num.One}} })
		for k, e := range short {
			short[k].Value = e.Value.Quo(num.Of(len(members[e.At])))
		}
		again := vipr.Combine(l.meter, short, func(c int) vipr.Form { return members[c] })
		return short, slices.EqualFunc(again, row, func(a, b sparse.Entry[num.Int]) bool { return a.At == b.At && a.Value.Eq(b.Value) })
	}
	var groups []vipr.Form // of rows
	var key []byte
	index := map[string]int{}
	for i, row := range l.rows[:l.cost-n] {
		key = key[:0]
		for _, e := range row {
			l.meter.Spend(100)
			key = fmt.Appendf(key, "%d:%v ", class[e.At], e.Value)
		}
		if _, seen := index[string(key)]; !seen {
			index[string(key)], groups = len(groups), append(groups, nil)
		}
		groups[index[string(key)]].Append(n+i, num.One)
	}
	var ranges []vipr.Range
	var rows []vipr.Form
	for _, columns := range members {
		ranges = append(ranges, l.rangeOf(slices.Clone(columns), l.expand(columns), num.One))
	}
	for _, group := range groups {
		if row, whole := inClasses(vipr.Combine(l.meter, group, func(v int) vipr.Form { return l.rows[v-n] })); whole {
			ranges, rows = append(ranges, l.rangeOf(group, l.expand(group), num.One)), append(rows, row)
		}
	}
	cost, whole := inClasses(l.rows[l.cost-n])
	if !whole {
		return l
	}
	return newLog(l.meter, append(ranges, l.ranges[l.cost]), append(rows, cost))
}
