package records

import (
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// findAcross settles which columns of a wide table hold counts, given a header that has the axes.
// The first of them then stands in for the count, to tell the data from the notes.
func (s *sheet) findAcross() {
	h := s.header
	if len(s.Across.Levels) == 0 {
		for at, name := range h.fields {
			if !noName.MatchString(name) && !slices.ContainsFunc(s.Axes, func(axis string) bool { return h.find(axis) == at }) {
				s.Across.Levels = append(slices.Clip(s.Across.Levels), name)
			}
		}
	}
	if len(s.Across.Levels) == 0 {
		h.reject(s.m, "no column is left for the levels of %s", text.Quote(s.Across.Name))
	}
	if slices.Contains(s.Axes, s.Across.Name) {
		s.m.Stop(fault.Invalid("Across is named %s, and so is a column of labels", text.Quote(s.Across.Name)))
	}
	s.Count = s.Across.Levels[0]
	h.count = h.find(s.Count)
}

// lengthen reads the counts of a wide table, and puts it in long form: the rows once for each column
// of counts, with the name of that column in place of them all.
func (s *sheet) lengthen() {
	var across, others []int
	for _, name := range s.Across.Levels {
		across = append(across, s.columnOf(name))
	}
	h, names := s.header, []string{s.Across.Name}
	for at, name := range h.fields {
		if !slices.Contains(across, at) {
			others, names = append(others, at), append(names, name)
		}
	}
	if len(s.Axes) == 0 && len(others) > 0 {
		h.reject(s.m, "the table is wide, and has the column %s too: name the columns that are axes", text.Quote(names[1]))
	}
	n := len(s.rows) * len(across)
	rows, store := allocateRows(s.m, n, n*len(names))
	var counts []num.Int
	for i, column := range across {
		counts = append(counts, s.readColumn(column)...)
		for _, r := range s.rows {
			store = append(store[len(store):], s.Across.Levels[i])
			for _, at := range others {
				store = append(store, r.field(at))
			}
			r.fields = store
			rows = append(rows, r)
		}
	}
	s.rows, s.counts, h.fields, h.count = rows, counts, names, -1
	s.Axes = append(slices.Clip(s.Axes), s.Across.Name)
}
