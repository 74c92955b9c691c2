package configuration

import (
	"cmp"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// firstEffort is the work that the first search of a neighbourhood gets. Each later one gets twice as
// much, and a larger neighbourhood.
const firstEffort = 2e6

// searchColumns looks for whole counts of the relaxation's columns and the next
// cheapest ones of the master. With huge counts that is a problem on a lattice, and a few
// more columns than rows usually solve it.
func (s *solver) searchColumns() {
	pure, mixed := s.relaxed.support(s.meter, len(s.sets))
	for round := 0; ; round++ {
		var columns []*column
		chosen, open := map[*column]bool{}, make([]bool, len(s.sets))
		choose := func(c *column) { chosen[c], open[c.typ], columns = true, true, append(columns, c) }
		for _, u := range mixed {
			choose(u.column)
		}
		size := (len(mixed) + 1) * min(2+round*round, len(s.columns))
		for _, c := range s.ranked(s.columns, open) {
			if len(columns) < size && !chosen[c] {
				choose(c)
			}
		}
		var taken []use
		for _, u := range pure {
			if !open[u.typ] {
				taken = append(taken, u)
			} else if !chosen[u.column] {
				choose(u.column)
			}
		}
		n := s.take(s.meter, s.root, taken...)
		s.meter.Within(math.Ldexp(firstEffort, round), func() { s.searchProgram(s.overColumns(n, columns)) })
	}
}

// ranked returns the columns by reduced cost, with those of the open types first among equals.
func (s *solver) ranked(columns []*column, open []bool) []*column {
	type entry struct {
		*column
		reduced num.Int
		closed  int
	}
	entries := make([]entry, len(columns))
	for j, c := range columns {
		s.meter.Spend(100 + 4*len(c.image))
		entries[j] = entry{column: c, reduced: s.meter.Made(s.proof.reduced(c))}
		if !open[c.typ] {
			entries[j].closed = 1
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Or(a.reduced.Cmp(b.reduced), a.closed-b.closed) })
	ranked := make([]*column, len(columns))
	for j, e := range entries {
		ranked[j] = e.column
	}
	return ranked
}
