package multiway

import (
	"fmt"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/table/multiway/internal/records"
)

// A source is a table that is to be matched to the axes of another.
type source struct {
	name     string
	axes     []Axis
	cells    []num.Int
	complete bool // it must have every level, as a margin must and a sample need not
}

// source returns t as one, and stops m with an error that has the name unless t is well formed.
func (t *Table) source(m *halt.Meter, name string, complete bool) source {
	s, err := halt.Run(m.Context(), func(m *halt.Meter) (source, error) {
		_, cells := t.open(m)
		return source{name, t.Axes, cells, complete}, nil
	})
	if err != nil {
		m.Stop(fmt.Errorf("%s: %w", name, err))
	}
	return s
}

// align returns the cells of s, with the levels of each axis as f has them, and their grid.
// For a message, owner says whose an axis of f is.
func (s source) align(m *halt.Meter, f *frame, owner func(axis string) string) (grid, []num.Int) {
	g := f.by(m, s.name, namesOf(s.axes))
	cells, entries := g.zeros(m), []int{0}
	for _, a := range s.axes {
		theirs := f.byName[a.Name]
		places := s.places(m, a, theirs.Axis, owner(a.Name))
		longer := make([]int, 0, len(entries)*len(places))
		for _, e := range entries {
			m.Spend(len(places))
			for _, place := range places {
				longer = append(longer, e*len(theirs.Levels)+place)
			}
		}
		entries = longer
	}
	for i, e := range entries {
		m.Spend(1)
		cells[e] = s.cells[i]
	}
	return g, cells
}

// places returns where each level of an axis of s stands in the owner's axis of that name.
func (s source) places(m *halt.Meter, ours Axis, theirs *Axis, owner string) (places []int) {
	left := theirs.positions(m)
	var extra []string
	for _, level := range ours.Levels {
		if place, shared := left[level]; shared {
			places = append(places, place)
			delete(left, level)
		} else {
			extra = append(extra, level)
		}
	}
	missing := slices.DeleteFunc(slices.Clone(theirs.Levels), func(level string) bool {
		_, unmatched := left[level]
		return !unmatched
	})
	name := text.Quote(ours.Name)
	switch {
	case len(extra) > 0 && len(missing) > 0:
		m.Stop(fault.Invalid("the axis %s has %s only in %s, and %s only in %s%s", name, list(extra, text.Quote), s.name, list(missing, text.Quote), owner, records.Lookalike(extra, missing)))
	case len(extra) > 0:
		m.Stop(fault.Invalid("the axis %s has %s in %s, but not in %s%s", name, list(extra, text.Quote), s.name, owner, records.Lookalike(extra, theirs.Levels)))
	case len(missing) > 0 && s.complete:
		m.Stop(fault.Invalid("the axis %s has %s in %s, but not in %s%s", name, list(missing, text.Quote), owner, s.name, records.Lookalike(missing, ours.Levels)))
	}
	return places
}

// checkSpelling stops m if two sources have axes whose names differ only in case, spacing or
// the encoding of an accent. They are likely to be one axis, and crossing it with itself would
// give a table that looks right.
func checkSpelling(m *halt.Meter, axes []*view, owner map[string]string) {
	spelled := map[string][]string{}
	for _, a := range axes {
		key := records.Outline(a.Name)
		for _, other := range spelled[key] {
			if how := records.Lookalike([]string{other}, []string{a.Name}); how != "" && owner[other] != owner[a.Name] {
				m.Stop(fault.Invalid("%s has the axis %s, but %s spells it %s%s", owner[other], text.Quote(other), owner[a.Name], text.Quote(a.Name), how))
			}
		}
		spelled[key] = append(spelled[key], a.Name)
	}
}
