package multiway

import (
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/text"
)

// axesFor returns the axes of a table of sums by some views. Each keeps the groupings that its
// levels nest in, unless that would give the table a name twice.
func axesFor(m *halt.Meter, views []*view) (axes []Axis) {
	taken := map[*view]bool{}
	for _, v := range views {
		taken[v] = true
	}
	for _, v := range views {
		a := Axis{Name: v.Name, Levels: slices.Clone(v.Levels)}
		for _, g := range v.family[1:] {
			if taken[g] || v.straddler(m, &g.partition) >= 0 {
				continue
			}
			of := make([]string, v.size)
			for class := range of {
				of[class] = g.labelOf(v.member(class))
			}
			taken[g], a.Groups = true, append(a.Groups, Grouping{g.Name, of})
		}
		axes = append(axes, a)
	}
	return axes
}

// A union is the axes of several sources together. An axis of one source that is a grouping
// in another becomes that grouping, and hands on any of its own: if zones lie in tracts and
// tracts in regions, then zones lie in regions.
type union struct {
	axes  []Axis
	place map[string]int    // of the axis that has each name, or has it as a grouping
	owner map[string]string // the source that was first to have each name
}

// A sourceAxis is an axis and the name of its source.
type sourceAxis struct {
	Axis
	source string
}

func unionOf(m *halt.Meter, sources []source) *union {
	u := &union{place: map[string]int{}, owner: map[string]string{}}
	var waiting []sourceAxis
	grouping := map[string]bool{}
	for _, s := range sources {
		for _, a := range s.axes {
			waiting = append(waiting, sourceAxis{a, s.name})
			for _, g := range a.Groups {
				grouping[g.Name] = true
			}
		}
	}
	// An axis that is also a grouping waits until that is known. Only if two group each other
	// must one of them go first regardless.
	ready := func(a sourceAxis) bool { return u.owner[a.Name] != "" || !grouping[a.Name] }
	for len(waiting) > 0 {
		m.Spend(len(waiting))
		next := max(0, slices.IndexFunc(waiting, ready))
		u.add(m, waiting[next])
		waiting = slices.Delete(waiting, next, next+1)
	}
	return u
}

func (u *union) add(m *halt.Meter, a sourceAxis) {
	if u.owner[a.Name] == "" {
		u.place[a.Name], u.owner[a.Name] = len(u.axes), a.source
		u.axes = append(u.axes, Axis{Name: a.Name, Levels: slices.Clone(a.Levels)})
	}
	if len(a.Groups) == 0 {
		return
	}
	place := u.place[a.Name]
	axis := &u.axes[place]
	known := newFrame(m, []Axis{*axis}).byName
	via := known[a.Name]
	from := source{name: u.owner[a.Name]}.places(m, *via.Axis, &a.Axis, a.source)
	for _, g := range a.Groups {
		of := make([]string, len(axis.Levels))
		for level := range of {
			m.Spend(4)
			of[level] = g.Of[from[via.class(level)]]
			if other := known[g.Name]; other != nil && other.labelOf(level) != of[level] {
				m.Stop(fault.Invalid("%s %s is in %s %s in %s, but in %s in %s", axis.Name, text.Quote(axis.Levels[level]),
					g.Name, text.Quote(other.labelOf(level)), u.owner[g.Name], text.Quote(of[level]), a.source))
			}
		}
		switch {
		case u.owner[g.Name] == "":
			u.place[g.Name], u.owner[g.Name] = place, a.source
			axis.Groups = append(axis.Groups, Grouping{g.Name, of})
		case u.place[g.Name] != place:
			m.Stop(fault.Invalid("the name %s belongs to the axis %s in %s, but to %s in %s, and no grouping links those two", text.Quote(g.Name),
				text.Quote(u.axes[u.place[g.Name]].Name), u.owner[g.Name], text.Quote(axis.Name), a.source))
		}
	}
}
