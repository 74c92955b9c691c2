package multiway

import (
	"fmt"
	"maps"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/text"
)

// A frame is the grid of a table's cells, with the names of its axes and groupings.
type frame struct {
	grid
	axes    []Axis
	views   []*view // each axis, followed by its groupings
	byName  map[string]*view
	weights []*weight // of the margins so far, no two of them equal
}

// newFrame stops m unless the axes are well formed and within the limit on cells.
func newFrame(m *halt.Meter, axes []Axis) *frame {
	lengths := make([]int, len(axes))
	for i, a := range axes {
		if len(a.Levels) == 0 {
			m.Stop(fault.Invalid("Axes[%d], %s, has no levels", i, text.Quote(a.Name)))
		}
		lengths[i] = len(a.Levels)
	}
	m.Stop(limit.Size("the table", lengths...))

	f, whole := &frame{byName: make(map[string]*view, len(axes))}, make([]*view, len(axes))
	for i, a := range axes {
		whole[i] = f.add(m, fmt.Sprintf("Axes[%d]", i), a)
	}
	f.grid = gridOf(m, whole)
	return f
}

// names returns a frame that knows the names of f, and can be given more.
func (f *frame) names() *frame {
	return &frame{axes: slices.Clip(f.axes), views: slices.Clip(f.views), byName: maps.Clone(f.byName)}
}

// add makes an axis and its groupings known by their names, and returns the view of the axis.
// It stops m unless they are well formed. The caller gave the axis in the named field.
func (f *frame) add(m *halt.Meter, field string, a Axis) *view {
	views := []*view{{Axis: &a, partition: partition{axis: len(f.axes), size: len(a.positions(m))}}}
	for i, g := range a.Groups {
		a.checkGrouping(m, fmt.Sprintf("%s.Groups[%d]", field, i), g)
		p := partitionBy(m, len(f.axes), len(g.Of), func(level int) string { return g.Of[level] })
		views = append(views, &view{Axis: &Axis{Name: g.Name, Levels: pickLabels(g.Of, p.first)}, partition: p})
	}
	for i, v := range views {
		if other := f.byName[v.Name]; other != nil && other.isAxis() && v.isAxis() {
			m.Stop(fault.Invalid("%s is the second axis named %s", field, text.Quote(v.Name)))
		} else if other != nil && i == 0 {
			m.Stop(fault.Invalid("%s is named %s, and so is %s", field, text.Quote(v.Name), other.role()))
		} else if other != nil {
			m.Stop(fault.Invalid("%s.Groups[%d] is named %s, and so is %s", field, i-1, text.Quote(v.Name), other.role()))
		}
		v.id, v.family = len(f.views), views
		f.views, f.byName[v.Name] = append(f.views, v), v
	}
	f.axes = append(f.axes, a)
	return views[0]
}

// checkGrouping stops m unless g, which is in the named field, has a group for each level of a.
func (a *Axis) checkGrouping(m *halt.Meter, field string, g Grouping) {
	switch {
	case len(g.Of) < len(a.Levels):
		m.Stop(fault.Invalid("%s.Of has length %d, which leaves %s %s without a %s", field, len(g.Of), a.Name, text.Quote(a.Levels[len(g.Of)]), g.Name))
	case len(g.Of) > len(a.Levels):
		m.Stop(fault.Invalid("%s.Of has length %d, but the axis %s has %d levels", field, len(g.Of), text.Quote(a.Name), len(a.Levels)))
	}
}

// positions returns where each level stands, and stops m if one is repeated.
func (a *Axis) positions(m *halt.Meter) map[string]int {
	m.Reserve("an axis", len(a.Levels), 64)
	at := make(map[string]int, len(a.Levels))
	for i, level := range a.Levels {
		m.Spend(lookupWork + len(level))
		at[level] = i
		if len(at) <= i {
			m.Stop(fault.Invalid("the axis %s has the level %s twice", text.Quote(a.Name), text.Quote(level)))
		}
	}
	return at
}

// named returns the views with the names that a caller gave in the named field.
func (f *frame) named(m *halt.Meter, field string, names []string) []*view {
	views := make([]*view, len(names))
	for i, name := range names {
		m.Spend(1 + i)
		v := f.byName[name]
		if v == nil {
			m.Stop(fault.Invalid("%s names %s, but %s", field, text.Quote(name), f.choices()))
		}
		if slices.Contains(views[:i], v) {
			m.Stop(fault.Invalid("%s names %s twice", field, text.Quote(name)))
		}
		views[i] = v
	}
	return views
}

// by returns the listing of the named views.
func (f *frame) by(m *halt.Meter, field string, names []string) grid {
	return listingOf(m, field, f.named(m, field, names))
}

// choices returns a clause that lists the names in f.
func (f *frame) choices() string {
	quoted := func(v *view) string { return text.Quote(v.Name) }
	switch {
	case len(f.views) == 0:
		return "the table has no axes"
	case len(f.views) == 1:
		return "the only axis is " + quoted(f.views[0])
	case len(f.views) == len(f.axes):
		return "the axes are " + list(f.views, quoted)
	}
	return "the axes and groupings are " + list(f.views, quoted)
}

// list returns "a, b and c" for some items.
func list[T any](items []T, name func(T) string) string {
	if len(items) == 0 {
		return "none"
	}
	return text.List(items, name)
}
