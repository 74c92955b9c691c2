package multiway

import (
	"cmp"
	"slices"
	"strings"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
)

// A grid numbers the combinations of classes of some sides, the last varying fastest. These are
// its entries. Views with a single level change nothing, and are left out.
//
// Most grids have one side for each axis that they part, so that every entry has cells. A listing
// is a grid in the order that a caller sees, with a side for each name, and no set. If it names two
// views of one axis, such as tract and zone, some of its entries have no cells.
type grid struct {
	sides []side
	set   viewSet
	size  int
}

// A side is the partition of an axis by some of its views together.
type side struct {
	partition
	views []*view
}

func gridOfSides(sides []side) grid {
	g := grid{sides: sides, size: 1}
	for _, s := range sides {
		g.size *= s.size
	}
	return g
}

// listingOf returns the listing of the views in the named field, and stops m if it is too long.
func listingOf(m *halt.Meter, field string, views []*view) grid {
	var sides []side
	var lengths []int
	for _, v := range views {
		if v.size > 1 {
			sides, lengths = append(sides, side{v.partition, []*view{v}}), append(lengths, v.size)
		}
	}
	m.Stop(limit.Size("the table of "+field, lengths...))
	return gridOfSides(sides)
}

// gridOf returns the grid of those combinations of levels of some views that have cells.
func gridOf(m *halt.Meter, views []*view) grid {
	var sides []side
	for _, v := range views {
		if i := slices.IndexFunc(sides, func(s side) bool { return s.axis == v.axis }); i >= 0 {
			sides[i].split(m, v)
		} else if v.size > 1 {
			sides = append(sides, side{v.partition, []*view{v}})
		}
	}
	g := gridOfSides(sides)
	for _, s := range sides {
		for _, v := range s.views[0].family {
			if v.size > 1 && s.straddler(m, &v.partition) < 0 {
				g.set = append(g.set, v)
			}
		}
	}
	slices.SortFunc(g.set, byID)
	return g
}

// split parts the classes of s by one more view.
func (s *side) split(m *halt.Meter, v *view) {
	if s.straddler(m, &v.partition) >= 0 {
		s.partition = partitionBy(m, s.axis, len(s.of), func(level int) [2]int { return [2]int{s.of[level], v.class(level)} })
		s.views = append(s.views, v)
	}
}

// only returns the finest grid that both g and a grid with that set refine.
func (g grid) only(m *halt.Meter, set viewSet) grid {
	var views []*view
	for _, s := range g.sides {
		shared := g.set.where(func(v *view) bool { return v.axis == s.axis && set.has(v) })
		slices.SortStableFunc(shared, func(a, b *view) int { return b.size - a.size })
		views = append(views, shared...)
	}
	return gridOf(m, views)
}

// index returns, for each entry of g, the entry of to that holds its first cell. That holds all
// its cells if g refines to. Only to may be a listing.
func (g grid) index(m *halt.Meter, to grid) []int {
	m.Reserve("the table", g.size, 8)
	index := make([]int, 1, g.size)
	for _, s := range slices.Backward(g.sides) {
		block := index
		for class := 1; class < s.size; class++ {
			step := to.entryAlong(s.axis, s.member(class))
			m.Spend(len(to.sides))
			for _, e := range block {
				m.Spend(1)
				index = append(index, e+step)
			}
		}
	}
	return index
}

// entryAlong returns the entry of the cell with that level on one axis, and the first on all others.
func (g grid) entryAlong(axis, level int) (entry int) {
	for i := range g.sides {
		s := &g.sides[i]
		entry *= s.size
		if s.axis == axis {
			entry += s.class(level)
		}
	}
	return entry
}

// A lookup stands in for a long index: entry i*len(fast) + j goes to slow[i] + fast[j].
type lookup struct{ slow, fast []int }

func (l lookup) at(entry int) int { return l.slow[entry/len(l.fast)] + l.fast[entry%len(l.fast)] }

// lookup returns the indexes of the slow sides of g and of the fast ones. It keeps both short,
// but the fast one long enough for an inner loop.
func (g grid) lookup(m *halt.Meter, to grid) lookup {
	const leastFast = 16
	cut := len(g.sides)
	for fast := 1; cut > 0 && (fast < leastFast || fast*g.sides[cut-1].size < g.size/fast); cut-- {
		fast *= g.sides[cut-1].size
	}
	return lookup{gridOfSides(g.sides[:cut]).index(m, to), gridOfSides(g.sides[cut:]).index(m, to)}
}

// zeros returns a 0 for each entry.
func (g grid) zeros(m *halt.Meter) []num.Int {
	m.Reserve("the table", g.size, 16)
	return make([]num.Int, g.size)
}

// sum adds up v, which has a value for each entry of g, by the entries of a grid that g refines.
func (g grid) sum(m *halt.Meter, v []num.Int, to grid) []num.Int {
	return g.addTo(m, to.zeros(m), v, to, nil)
}

// addTo is sum for v times a weight, which may be nil. It adds to sums, and returns them.
func (g grid) addTo(m *halt.Meter, sums, v []num.Int, to grid, w *weight) []num.Int {
	if w != nil && num.AllZero(w.values) {
		return sums
	}
	entries, classes := g.lookup(m, to), g.lookup(m, w.grid())
	n := len(entries.fast)
	for i, first := range entries.slow {
		for j, x := range v[i*n:][:n] {
			m.Spend(2)
			if w != nil && !x.IsZero() {
				x = w.times(classes.slow[i]+classes.fast[j], x)
			}
			if !x.IsZero() {
				sum := &sums[first+entries.fast[j]]
				put(m, sum, sum.Add(x))
			}
		}
	}
	return sums
}

// put sets *p to v. It meters v only if that is long, so the loop around it must count its steps.
func put(m *halt.Meter, p *num.Int, v num.Int) {
	if _, short := v.Word(); short {
		num.Put(p, v)
	} else {
		*p = m.Made(v)
	}
}

// words returns those for the levels of an entry, such as "zone E02" and "sex f".
func (g grid) words(entry int) (words []string) {
	stride := g.size
	for _, s := range g.sides {
		stride /= s.size
		for _, v := range s.views {
			words = append(words, v.Name+" "+v.labelOf(s.member(entry/stride%s.size)))
		}
	}
	return words
}

// label returns the words for an entry as one, with any more that are given.
func (g grid) label(entry int, more ...string) string {
	return cmp.Or(strings.Join(append(g.words(entry), more...), ", "), "the table")
}
