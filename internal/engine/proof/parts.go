package proof

import (
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/vipr"
)

// Parts returns a log for each set of columns that shares no row with the others, or nil if there is
// only one. Their costs add up to that of l, and have no bounds. It must follow [Log.Reduce].
func (l *Log) Parts() (parts []*Log) {
	n := l.columns()
	rows, cost := l.rows[:l.cost-n], l.rows[l.cost-n].Dense(n)
	cols, place, taken := sparse.Transpose(l.meter, rows, n), make([]int, n), make([]bool, l.cost)
	for first := range n {
		if taken[first] {
			continue
		}
		var members, own []int // its columns and its rows, in the order of a breadth-first search
		take := func(j int) {
			if l.meter.Spend(4); !taken[j] {
				taken[j], place[j], members = true, len(members), append(members, j)
			}
		}
		take(first)
		for k := 0; k < len(members); k++ {
			for _, i := range cols[members[k]] {
				if !taken[n+i.At] {
					taken[n+i.At], own = true, append(own, i.At)
					for _, e := range rows[i.At] {
						take(e.At)
					}
				}
			}
		}
		if len(members) == n {
			return nil
		}
		parts = append(parts, l.part(members, own, place, cost))
	}
	return parts
}

// part returns the log of some columns and rows, given the place of each column among those.
func (l *Log) part(columns, rows, place []int, cost []num.Int) *Log {
	var ranges []vipr.Range
	var forms []vipr.Form
	var ownCost vipr.Form
	for k, j := range columns {
		if ranges = append(ranges, l.ranges[j]); !cost[j].IsZero() {
			ownCost.Append(k, cost[j])
		}
	}
	for _, i := range rows {
		renumbered := vipr.Combine(l.meter, l.rows[i], func(j int) vipr.Form { return vipr.Form{{At: place[j], Value: num.One}} })
		ranges, forms = append(ranges, l.ranges[l.columns()+i]), append(forms, renumbered)
	}
	part := newLog(l.meter, append(ranges, vipr.Range{}), append(forms, ownCost))
	part.ranges[part.cost].Form, part.terms = part.expand(ownCost), l.terms
	return part
}

// CloseByParts closes the current node, given lower bounds on the costs of its parts that add up to its cutoff.
func (l *Log) CloseByParts(bounds []*vipr.Constraint) {
	terms := []vipr.Term{{Constraint: l.ranges[l.cost].Max, Times: num.Of(-1)}}
	for _, c := range bounds {
		terms = append(terms, vipr.Term{Constraint: c, Times: num.One})
	}
	l.Close(vipr.Sum(l.meter, terms, nil))
}
