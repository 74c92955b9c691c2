package records

import (
	"cmp"
	"slices"
	"strings"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/text"
)

const (
	titleRows = 50 // the most rows between a title that has the names of the columns and the header
	fullProof = 2  // the rows of data that show a row to be a header
)

// A header is a row that has the names of the count and of the axes.
type header struct {
	row
	index int  // among the rows
	count int  // the column, or -1 if each row stands for one
	exact bool // its names are in the case that was asked for
	proof int  // the rows below that look like its data, up to fullProof
}

// names returns those of the columns that were asked for.
func (l Layout) names() []string {
	if l.Count == "" {
		return slices.Concat(l.Axes, l.Across.Levels)
	}
	return append(slices.Clone(l.Axes), l.Count)
}

// findHeader sets the header, and the rows below it.
func (s *sheet) findHeader(rows []row) {
	names := s.names()
	switch {
	case len(names) == 0:
		s.m.Stop(fault.Invalid("without a count column, the columns that are axes must be named"))
	case len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names):
		s.m.Stop(fault.Invalid("a column is asked for twice among %s", text.Quotes(names)))
	case len(rows) == 0:
		s.m.Stop(fault.Invalid("there are no records"))
	}
	h := s.locateHeader(rows)
	if h == nil {
		s.rejectHeaderless(rows)
	}
	below := rows[h.index+1:]
	if h.count >= 0 && len(h.fields) == 1 && len(below) > 1 && len(below[0].fields) > 1 && !isFigure(below[0].fields[0]) && !h.heads(below[0]) {
		s.rejectHeaderless(below) // the count's name is only the title
	}
	s.header = h
	s.rows = slices.DeleteFunc(below, func(r row) bool { return len(h.fields) > 1 && h.sameAs(r) })
}

// locateHeader returns the first row that has the names, unless that turns out to be a title
// such as "People" or "Unit, people". It returns nil if there is none.
func (l Layout) locateHeader(rows []row) (h *header) {
	names := l.names()
	for i, r := range rows {
		if h != nil && i > h.index+titleRows {
			break
		}
		if len(r.lacks(names)) == 0 {
			next := &header{row: r, index: i, count: r.find(l.Count)}
			next.exact = !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(r.fields, name) })
			if h == nil || h.yieldsTo(next) {
				h = next
				continue
			}
		}
		if h != nil && h.heads(r) {
			h.proof = min(h.proof+1, fullProof)
		}
	}
	return h
}

func (h *header) sameAs(r row) bool { return slices.EqualFunc(h.fields, r.fields, strings.EqualFold) }

// yieldsTo reports whether a later row that has the names is the likelier header.
func (h *header) yieldsTo(later *header) bool {
	switch {
	case h.sameAs(later.row) || countFigures(later.fields) > 0:
		return false
	case h.proof == 0 || later.exact && !h.exact:
		return true
	}
	return h.proof < fullProof && len(later.fields) > len(h.fields)
}

// heads reports whether r looks like a row of data, with a row name before it or without.
func (h *header) heads(r row) bool {
	if h.count < 0 {
		return len(r.fields) > 1
	}
	return isFigure(r.field(h.count)) || r.width == h.width+1 && isFigure(r.field(h.count+1))
}

// find returns the column with a name, in its own case if there is one, or else -1.
func (r row) find(name string) int {
	if name == "" {
		return -1
	}
	if at := slices.Index(r.fields, name); at >= 0 {
		return at
	}
	return slices.IndexFunc(r.fields, func(field string) bool { return strings.EqualFold(field, name) })
}

// lacks returns the names that are no field of r.
func (r row) lacks(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return r.find(name) >= 0 })
}

// columnOf returns the column that a name stands for, and stops the work if there are two.
func (s *sheet) columnOf(name string) int {
	h := s.header
	at := h.find(name)
	for _, other := range h.fields[at+1:] {
		if other == name || h.fields[at] != name && strings.EqualFold(other, name) {
			h.reject(s.m, "two columns are named %s: rename one", text.Quote(name))
		}
	}
	return at
}

// rejectHeaderless stops the work with the fault of the row that is likeliest to be the header:
// of those as wide as the data, the first that has the most names.
func (s *sheet) rejectHeaderless(rows []row) {
	names, typical := s.names(), rows[len(rows)/2]
	likeliest := slices.MaxFunc(rows[:min(len(rows), titleRows)], func(a, b row) int {
		full := len(typical.fields)
		return cmp.Or(min(len(a.fields), full)-min(len(b.fields), full), len(b.lacks(names))-len(a.lacks(names)))
	})
	missing := append(likeliest.lacks(names), s.Count)[0]
	s.checkSplit(likeliest)
	advice := ""
	if s.Count != "" && countFigures(typical.fields[1:]) > 1 {
		advice = "; the table seems to be wide, with levels across: put it in long form, or read it with Layout.Across"
	}
	likeliest.reject(s.m, "no column is named %s: the row has %s%s", text.Quote(missing), text.Quotes(likeliest.fields), advice)
}
