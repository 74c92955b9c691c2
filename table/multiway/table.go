package multiway

import (
	"fmt"
	"iter"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/table/multiway/internal/records"
)

// Labels yields the index of each cell of a table with the given axes, and its level on each.
func Labels(axes []Axis) iter.Seq2[int, []string] {
	return records.Labels((&Table{Axes: axes}).labelled().Axes)
}

// SumBy returns the table with the named axes, in that order, that adds up t over the others.
// With no names it has one cell, the grand total.
func (t *Table) SumBy(axes ...string) (*Table, error) {
	return runNow(func(m *halt.Meter) (*Table, error) {
		f, cells := t.open(m)
		sums := &Table{Cells: bigs(m, f.sum(m, cells, f.by(m, "axes", axes)))}
		for _, name := range axes {
			sums.Axes = append(sums.Axes, Axis{name, slices.Clone(f.byName[name].Levels)})
		}
		return sums, nil
	})
}

// Margins returns the listed margins of t, each with its sums as both Min and Max. A margin is
// listed by the names of its axes, and an empty list is the grand total.
func (t *Table) Margins(margins [][]string) ([]Margin, error) {
	return runNow(func(m *halt.Meter) (all []Margin, _ error) {
		f, cells := t.open(m)
		for i, names := range margins {
			all = append(all, exactly(m, names, f.sum(m, cells, f.by(m, fmt.Sprintf("margins[%d]", i), names))))
		}
		return all, nil
	})
}

// AsMargin returns t as a margin of a table with the given axes, with its cells as both Min and
// Max. Axes are matched by name and levels by spelling, in any order. An axis of t that is not
// among them, or a level that only one side has, is an [lp.ErrInvalid].
func (t *Table) AsMargin(axes []Axis) (Margin, error) {
	return runNow(func(m *halt.Meter) (Margin, error) {
		_, sums := t.source(m, "the margin", true).align(m, newFrame(m, axes), func(string) string { return "the table" })
		return exactly(m, namesOf(t.Axes), sums), nil
	})
}

// FromMargins returns the problem of finding a table that has the given ones as its margins, in
// that order. Its axes are all of theirs, and each has its levels in the order of the first table
// that has it. The others are matched as by [Table.AsMargin].
func FromMargins(tables ...*Table) (Problem, error) {
	return runNow(func(m *halt.Meter) (p Problem, _ error) {
		sources, first := make([]source, len(tables)), map[string]string{}
		for i, t := range tables {
			name := fmt.Sprintf("tables[%d]", i)
			sources[i] = t.source(m, name, true)
			for _, a := range t.Axes {
				if first[a.Name] == "" {
					first[a.Name], p.Axes = name, append(p.Axes, Axis{a.Name, slices.Clone(a.Levels)})
				}
			}
		}
		checkSpelling(m, p.Axes, first)
		f := newFrame(m, p.Axes)
		for _, s := range sources {
			_, sums := s.align(m, f, func(axis string) string { return first[axis] })
			p.Margins = append(p.Margins, exactly(m, namesOf(s.axes), sums))
		}
		return p, nil
	})
}

// exactly returns the margin with the given sums.
func exactly(m *halt.Meter, axes []string, sums []num.Int) Margin {
	return Margin{Axes: slices.Clone(axes), Min: bigs(m, sums), Max: bigs(m, sums)}
}

func namesOf(axes []Axis) (names []string) {
	for _, a := range axes {
		names = append(names, a.Name)
	}
	return names
}

// frame returns that of t, and stops m unless t has a cell, which may be nil, for each entry.
func (t *Table) frame(m *halt.Meter) *frame {
	if t == nil {
		m.Stop(fault.Invalid("the table is nil"))
	}
	f := newFrame(m, t.Axes)
	if len(t.Cells) == 0 {
		m.Stop(fault.Invalid("Cells is empty, but the axes make %d", f.size))
	}
	checkVector(m, "Cells", t.Cells, f.size)
	return f
}

// open returns the frame and the cells of t, and stops m unless it is well formed.
func (t *Table) open(m *halt.Meter) (*frame, []num.Int) {
	f := t.frame(m)
	if i := slices.Index(t.Cells, nil); i >= 0 {
		m.Stop(fault.Invalid("Cells[%d] is nil", i))
	}
	return f, values(m, t.Cells, f.size, num.Int{})
}
