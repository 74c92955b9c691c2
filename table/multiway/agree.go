package multiway

import (
	"cmp"
	"slices"
	"strings"

	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// checkOverlap stops m if two spans of one grid leave an entry no value.
func checkOverlap(m *halt.Meter, a, b span) {
	for e := range a.lo {
		m.Spend(2)
		if a.hi[e].Less(b.lo[e]) || b.hi[e].Less(a.lo[e]) {
			m.Stop(disagreement(a, b, e))
		}
	}
}

// checkAgreement stops m if two margins that count the same thing disagree on a sum that both
// imply. It looks at the finest sums first, which say best where the fault is.
func checkAgreement(m *halt.Meter, margins []span) {
	for _, sum := range sharedSums(m, margins) {
		var seen []span // only the first exact one counts, as it is within all ranges before it
		for _, s := range margins {
			m.Spend(1 + len(sum.set))
			if s.weight != sum.weight || !s.set.contains(sum.set) {
				continue
			}
			if seen == nil {
				seen = []span{s.onto(m, s.only(m, sum.set))}
				continue
			}
			sums := s.onto(m, seen[0].grid)
			for _, earlier := range seen {
				checkOverlap(m, earlier, sums)
			}
			switch {
			case seen[0].isExact():
			case sums.isExact():
				seen = []span{sums}
			default:
				seen = append(seen, sums)
			}
		}
	}
}

// A sharedSum says by what two margins both imply sums, and of what.
type sharedSum struct {
	set    viewSet
	weight *weight
}

// sharedSums returns one for each pair of margins with the same weight, but none twice, and the finest first.
func sharedSums(m *halt.Meter, margins []span) (sums []sharedSum) {
	for i, a := range margins {
		for _, b := range margins[:i] {
			m.Spend(1)
			if a.weight != b.weight {
				continue
			}
			m.Spend(16*len(a.set) + 2*len(sums))
			set := a.set.where(b.set.has)
			if !slices.ContainsFunc(sums, func(s sharedSum) bool { return s.weight == a.weight && slices.Equal(s.set, set) }) {
				sums = append(sums, sharedSum{set, a.weight})
			}
		}
	}
	slices.SortStableFunc(sums, func(a, b sharedSum) int {
		return cmp.Or(len(b.set)-len(a.set), slices.CompareFunc(a.set, b.set, byID))
	})
	return sums
}

// A clash is a "no" with its proof: at an entry of the grid, what the first margin allows is less than what
// the second asks for. It stays within the package.
type clash struct {
	error
	names [2]marginName
	grid  grid
	entry int
}

func (c *clash) Unwrap() error { return c.error }

// disagreement returns the error for an entry whose ranges in a and b do not meet.
func disagreement(a, b span, e int) error {
	c := &clash{front.No("%s has %s, but %s", a.label(e), a.claim(e, b), b.claim(e, a)), [2]marginName{a.name, b.name}, a.grid, e}
	if b.hi[e].Less(a.lo[e]) {
		slices.Reverse(c.names[:])
	}
	return c
}

// claim returns what s says of an entry that is at odds with other.
func (s span) claim(e int, other span) string {
	return nearestEnd(other.lo[e], s.lo[e], s.hi[e]) + " " + s.name.within(s.grid)
}

// A marginName is what messages call a margin.
type marginName struct {
	itself string // where it has no other axes to go by; "in all" by default
	axes   []string
	own    []string // those of them that only its Weight has
	levels []string // the words for the levels that a term has on those

	index int    // among the caller's margins
	terms []term // of that margin, that it stands for; none if it is no margin
}

// beyond returns the names in the margin that a label for an entry of g leaves out.
func (n marginName) beyond(g grid) []string {
	return slices.DeleteFunc(slices.Clone(n.axes), func(name string) bool {
		return slices.ContainsFunc(g.set, func(v *view) bool { return v.Name == name })
	})
}

// within returns the words that follow a sum which the margin has for an entry of g, as in
// "zone E02 has 5,432 by age and sex".
func (n marginName) within(g grid) string {
	others := slices.DeleteFunc(n.beyond(g), func(name string) bool { return slices.Contains(n.own, name) })
	if len(others) == 0 {
		return cmp.Or(n.itself, "in all")
	}
	return "by " + list(others, func(name string) string { return name })
}

// number returns v for a message, with its thousands set apart unless it is very long.
func number(v num.Int) string {
	const longest = 24
	s := text.Number(v)
	if len(s) > longest {
		return s
	}
	first := len(s) - len(strings.TrimPrefix(s, "-"))
	for i := len(s) - 3; i > first; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}
