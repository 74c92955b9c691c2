package multiway

import (
	"fmt"
	"iter"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// Labels yields the index of each cell of a table with the given axes, and its level on each.
func Labels(axes []Axis) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		if slices.ContainsFunc(axes, func(a Axis) bool { return len(a.Levels) == 0 }) {
			return
		}
		for cell := 0; ; cell++ {
			levels, rest := make([]string, len(axes)), cell
			for i, a := range slices.Backward(axes) {
				levels[i], rest = a.Levels[rest%len(a.Levels)], rest/len(a.Levels)
			}
			if rest > 0 || !yield(cell, levels) {
				return
			}
		}
	}
}

// SumBy returns the table with the named axes or groupings as its axes, in that order, that adds up
// t over the rest. With no names it has one cell, the grand total. Each new axis keeps the
// groupings that its levels nest in.
func (t *Table) SumBy(axes ...string) (*Table, error) { return t.WeightedSumBy(nil, axes...) }

// WeightedSumBy is [Table.SumBy] for the sums that a [Margin] with that Weight has: for a table
// of households, those of persons.
func (t *Table) WeightedSumBy(weight *Table, axes ...string) (*Table, error) {
	return runNow(func(m *halt.Meter) (*Table, error) {
		f, cells := t.open(m)
		sums := f.tally(m, "axes", axes, "weight", weight)
		return &Table{axesFor(m, sums.views), bigs(m, sums.sums(m, f, cells))}, nil
	})
}

// Margins returns the listed margins of t, each with its sums as both Min and Max. A margin is
// listed by the names of its axes or groupings, and an empty list is the grand total.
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
// Max. Each axis of t is matched to an axis or a grouping by name, and its levels by spelling, in
// any order. An axis without a match, or a level that only one side has, is an [lp.ErrInvalid].
func (t *Table) AsMargin(axes []Axis) (Margin, error) { return t.AsWeightedMargin(axes, nil) }

// AsWeightedMargin is [Table.AsMargin] for a margin with a copy of that Weight, whose axes t may
// have too: for a table of households, a margin of persons.
func (t *Table) AsWeightedMargin(axes []Axis, weight *Table) (Margin, error) {
	return runNow(func(m *halt.Meter) (margin Margin, _ error) {
		s, f := t.source(m, "the margin", true), newFrame(m, axes)
		all, names := f, namesOf(t.Axes)
		if weight != nil {
			w := weight.source(m, "the weight", true)
			f.tally(m, s.name, names, w.name, weight) // which checks that they fit
			all, margin.Weight = f.withAxesOf(m, w), &Table{cloneAxes(w.axes), bigs(m, w.cells)}
		}
		_, sums := s.align(m, all, func(name string) string {
			if f.byName[name] == nil {
				return "the weight"
			}
			return "the table"
		})
		margin.Axes, margin.Min, margin.Max = names, bigs(m, sums), bigs(m, sums)
		return margin, nil
	})
}

// FromMargins returns the problem of finding a table that has the given ones as its margins, in
// that order. Its axes and groupings are all of theirs, and each axis has its levels in the order
// of the first table that has it. The others are matched as by [Table.AsMargin].
//
// An axis that is a grouping in another table stays a grouping: zones and their tracts are not crossed.
func FromMargins(tables ...*Table) (Problem, error) {
	return runNow(func(m *halt.Meter) (p Problem, _ error) {
		sources := make([]source, len(tables))
		for i, t := range tables {
			sources[i] = t.source(m, fmt.Sprintf("tables[%d]", i), true)
		}
		u := unionOf(m, sources)
		f := newFrame(m, u.axes)
		checkSpelling(m, f.views, u.owner)
		p.Axes = u.axes
		for _, s := range sources {
			_, sums := s.align(m, f, func(name string) string { return u.owner[name] })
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
