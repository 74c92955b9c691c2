package multiway

import (
	"fmt"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// A weight is what one unit of each cell adds to a sum. A nil one is 1 throughout.
type weight struct {
	by     grid
	values []num.Int // by entry of that grid
}

// grid returns the grid by which w varies.
func (w *weight) grid() grid {
	if w == nil {
		return gridOfSides(nil)
	}
	return w.by
}

// times returns x, which may be infinite, times the weight of an entry.
func (w *weight) times(entry int, x num.Int) num.Int {
	if w.values[entry].IsZero() {
		return num.Int{}
	}
	return x.Mul(w.values[entry])
}

func (w *weight) hasNegative() bool {
	return w != nil && slices.ContainsFunc(w.values, func(v num.Int) bool { return v.Sign() < 0 })
}

// withSign returns w with 0 for each value that has another sign.
func (w *weight) withSign(m *halt.Meter, sign int) *weight {
	part := &weight{w.by, w.by.zeros(m)}
	for e, v := range w.values {
		m.Spend(1)
		if v.Sign() == sign {
			part.values[e] = v
		}
	}
	return part
}

// coefficient returns the weight of an entry for a matrix, and stops m if it is too large for one.
func (w *weight) coefficient(m *halt.Meter, entry int) int {
	const most = min(math.MaxInt, 1<<62-1)
	v, short := w.values[entry].Word()
	if !short || max(v, -v) > most {
		m.Stop(fault.Limit("a margin's Weight is %s for %s, and the limit for solving is %d", number(w.values[entry]), w.by.label(entry), most))
	}
	return int(v)
}

// intern returns nil if w is 1 throughout, and otherwise the first weight of f that equals it.
// So two margins count the same thing, such as persons, if their weights are the same pointer.
func (f *frame) intern(m *halt.Meter, w *weight) *weight {
	if !slices.ContainsFunc(w.values, func(v num.Int) bool { return !v.Eq(num.One) }) {
		return nil
	}
	equal := func(a, b num.Int) bool {
		m.Spend(2)
		return a.Eq(b)
	}
	for _, other := range f.weights {
		if slices.Equal(other.by.set, w.by.set) && slices.EqualFunc(other.values, w.values, equal) {
			return other
		}
	}
	f.weights = append(f.weights, w)
	return w
}

// A tally is the map from cells to the entries of a margin. A Weight with axes of its own makes
// the margin several sums on one grid, its terms: the young in each zone, and the old in each.
type tally struct {
	views   []*view  // that the margin names
	listing grid     // of the entries as the caller has them
	grid    grid     // of each term
	own     []string // the names that only the Weight has
	terms   []term
	total   *weight // of all terms together
}

// A term is the entries of a margin that have the same levels on the Weight's own axes.
type term struct {
	weight *weight
	offset int      // of its first entry in the listing
	levels []string // the words for those levels
}

// tally returns the map of a margin, and stops m unless it is well formed. The caller gave the
// names and the table of weights, which may be nil, in the named fields.
func (f *frame) tally(m *halt.Meter, field string, names []string, weightField string, table *Table) *tally {
	if table == nil {
		views := f.named(m, field, names)
		return &tally{views: views, listing: listingOf(m, field, views), grid: gridOf(m, views), terms: []term{{}}}
	}
	source := table.source(m, weightField, true)
	all := f.withAxesOf(m, source)
	views := all.named(m, field, names)
	shared, own := f.part(views)
	by, extra := f.part(all.named(m, weightField, namesOf(table.Axes)))
	for _, v := range extra {
		if !viewSet(own).touches(v) {
			m.Stop(fault.Invalid("%s has the axis %s, which %s does not name, and %s", weightField, text.Quote(v.Name), field, f.choices()))
		}
	}
	t := &tally{views: views, listing: listingOf(m, field, views), grid: gridOf(m, shared)}
	for _, v := range own {
		t.own = append(t.own, v.Name)
	}

	// Put the weights in the order of the problem's axes, and add them up term by term.
	slices.SortFunc(by, byID)
	listed, values := source.align(m, all, func(string) string { return "the table" })
	full, terms, classes := gridOf(m, slices.Concat(extra, by)), gridOf(m, own), gridOf(m, by)
	values = pickValues(m, values, full.index(m, listed))
	rows := full.sum(m, values, gridOfSides(slices.Concat(terms.sides, classes.sides)))
	for k, offset := range terms.index(m, t.listing) {
		w := f.intern(m, &weight{classes, rows[k*classes.size:][:classes.size]})
		t.terms = append(t.terms, term{w, offset, terms.words(k)})
	}
	t.total = f.intern(m, &weight{classes, full.sum(m, values, classes)})
	return t
}

// withAxesOf returns the names of f, and those of the axes that only a source has.
func (f *frame) withAxesOf(m *halt.Meter, s source) *frame {
	all := f.names()
	for i, a := range s.axes {
		if f.byName[a.Name] == nil {
			all.add(m, fmt.Sprintf("%s.Axes[%d]", s.name, i), a)
		}
	}
	return all
}

// part returns the views that f has, and the others.
func (f *frame) part(views []*view) (known, others []*view) {
	for _, v := range views {
		if v.axis < len(f.axes) {
			known = append(known, v)
		} else {
			others = append(others, v)
		}
	}
	return known, others
}

// sums returns the entries of the margin for the cells of f.
func (t *tally) sums(m *halt.Meter, f *frame, cells []num.Int) []num.Int {
	sums := t.listing.zeros(m)
	for _, term := range t.terms {
		f.addTo(m, sums[term.offset:], cells, t.listing, term.weight)
	}
	return sums
}

func pickValues(m *halt.Meter, v []num.Int, places []int) []num.Int {
	m.Reserve("the table", len(places), 16)
	picked := make([]num.Int, len(places))
	for i, place := range places {
		m.Spend(2)
		num.Put(&picked[i], v[place])
	}
	return picked
}
