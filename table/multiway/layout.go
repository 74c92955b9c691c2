package multiway

import (
	"io"
	"maps"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/table/multiway/internal/records"
)

// A Layout says how to read records, where the arguments of [ReadCSV] do not say enough.
type Layout struct {
	Count string   // the column of counts; if empty, each row stands for one
	Axes  []string // the columns of levels; if empty, all but Count

	// Keep lists labels that are levels in whichever column they stand, although their wording
	// or their figures are those of a total.
	Keep []string

	// Groups lists, for some of Axes, the columns that are its groupings: {"zone": {"tract"}}.
	Groups map[string][]string

	// Sparse, unless it is empty, names the one axis of a sparse table. Its levels are the
	// combinations that have a row, and each column that would be an axis is a grouping of it.
	Sparse string

	// Across, if it has a name, is the last axis of a wide table, which has no Count. Its levels
	// are the columns that hold the counts, and by default all that are not in Axes or Groups.
	Across Axis

	// Fractions lets the counts have decimals, as the weights of a sample for [Rake] do. The table
	// then counts in units of the last decimal place, so that 36.187 and 2.5 give 36187 and 2500.
	Fractions bool
}

// FromRecords is the function [FromRecords], for records of this layout.
func (l Layout) FromRecords(rows [][]string) (*Table, error) {
	return runNow(func(m *halt.Meter) (*Table, error) { return l.tabulate(m, l.columns(m).From(m, rows)), nil })
}

// ReadCSV is the function [ReadCSV], for a file of this layout.
func (l Layout) ReadCSV(r io.Reader) (*Table, error) {
	return runNow(func(m *halt.Meter) (*Table, error) { return l.tabulate(m, l.columns(m).Read(m, r)), nil })
}

// ReadGroups returns t with more groupings, from a crosswalk: a file as for [ReadCSV], with a
// column for an axis or a grouping of t, and one for each new grouping of that. The file may have
// levels that t lacks. A level of t that it lacks, or puts in two groups, is an [lp.ErrInvalid].
func (t *Table) ReadGroups(r io.Reader, axis string, groupings ...string) (*Table, error) {
	return runNow(func(m *halt.Meter) (*Table, error) {
		t.frame(m).named(m, "axis", []string{axis})
		l := Layout{Axes: []string{axis}, Groups: map[string][]string{axis: groupings}}
		crosswalk := l.tabulate(m, l.columns(m).Read(m, r))
		u := unionOf(m, []source{{name: "the table", axes: t.Axes}})
		u.add(m, sourceAxis{crosswalk.Axes[0], "the crosswalk"})
		return &Table{u.axes, bigs(m, values(m, t.Cells, len(t.Cells), num.Inf))}, nil
	})
}

// columns returns what is to be read: each axis followed by its groupings, and then Across.
func (l Layout) columns(m *halt.Meter) records.Layout {
	for _, axis := range slices.Sorted(maps.Keys(l.Groups)) {
		if !slices.Contains(l.Axes, axis) {
			m.Stop(fault.Invalid("Groups has the key %s, which Axes does not name", text.Quote(axis)))
		}
	}
	switch wide := l.Across.Name != ""; {
	case wide && (l.Count != "" || len(l.Across.Groups) > 0):
		m.Stop(fault.Invalid("Across is set, so Count and Across.Groups must be empty"))
	case !wide && len(l.Across.Levels) > 0:
		m.Stop(fault.Invalid("Across has levels, but no name"))
	}
	read := records.Layout{Count: l.Count, Keep: l.Keep, Across: records.Axis{Name: l.Across.Name, Levels: l.Across.Levels}, Fractions: l.Fractions}
	for _, axis := range l.Axes {
		read.Axes = append(append(read.Axes, axis), l.Groups[axis]...)
	}
	return read
}

// tabulate adds up the rows of d by their levels.
func (l Layout) tabulate(m *halt.Meter, d *records.Data) *Table {
	var axes []records.Column
	for rest := d.Columns; len(rest) > 0; {
		n := 1 + len(l.Groups[rest[0].Name])
		axes, rest = append(axes, rest[0].GroupedBy(m, rest[1:n])), rest[n:]
	}
	if l.Sparse != "" {
		axes = []records.Column{d.Combinations(m, l.Sparse)}
	}
	t := &Table{}
	for _, c := range axes {
		a := Axis{Name: c.Name, Levels: c.Levels}
		for _, g := range c.Groups {
			a.Groups = append(a.Groups, Grouping(g))
		}
		t.Axes = append(t.Axes, a)
	}
	cells := newFrame(m, t.Axes).zeros(m)
	for row, count := range d.Counts {
		cell := 0
		for _, c := range axes {
			cell = cell*len(c.Levels) + int(c.Of[row])
		}
		cells[cell] = m.Made(cells[cell].Add(count))
	}
	t.Cells = bigs(m, cells)
	return t
}
