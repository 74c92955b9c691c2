package records

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// A header is the row that names the columns, and the columns that make the table.
type header struct {
	row
	count int // -1 if each row stands for one
	axes  []int
}

// findHeader returns the first row that has the names of the count and of the axes, and the
// rows of data below it. No row is blank.
func findHeader(m *halt.Meter, rows []row, count string, axes []string) (*header, []row) {
	names := slices.Clone(axes)
	if count != "" {
		names = append(names, count)
	}
	switch {
	case len(names) == 0:
		m.Stop(fault.Invalid("without a count column, the columns that are axes must be named"))
	case len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names):
		m.Stop(fault.Invalid("a column is asked for twice among %s", text.Quotes(names)))
	case len(rows) == 0:
		m.Stop(fault.Invalid("there are no records"))
	}
	first := slices.IndexFunc(rows, func(r row) bool { return len(r.lacks(names)) == 0 })
	if first < 0 {
		rejectHeaderless(m, rows, names)
	}
	h := &header{row: rows[first], count: -1}
	rows = slices.DeleteFunc(rows[first+1:], func(r row) bool { return len(h.fields) > 1 && slices.Equal(r.fields, h.fields) })
	if len(rows) == 0 {
		h.reject(m, "there are no rows below the header")
	}
	if count != "" {
		h.count = h.column(m, count)
	}
	for _, name := range axes {
		h.axes = append(h.axes, h.column(m, name))
	}
	for column, name := range h.fields {
		switch {
		case len(axes) > 0 || column == h.count:
		case name != "":
			h.axes = append(h.axes, h.column(m, name))
		case !isFiller(rows, column):
			h.reject(m, "column %d has no name: give it one, or name the columns that are axes", column+1)
		}
	}
	return h, rows
}

// lacks returns the names that are no field of r.
func (r row) lacks(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(r.fields, name) })
}

// rejectHeaderless stops m with the fault of the row that is likeliest to be the header: the
// one that mentions the most names, or else the first of the widest.
func rejectHeaderless(m *halt.Meter, rows []row, names []string) {
	const candidates = 20 // a title is no longer than this
	mentions := func(r row) (n int) {
		line := strings.ToLower(strings.Join(r.fields, ","))
		for _, name := range names {
			if strings.Contains(line, strings.ToLower(name)) {
				n++
			}
		}
		return n
	}
	likeliest := slices.MaxFunc(rows[:min(len(rows), candidates)], func(a, b row) int {
		return cmp.Or(mentions(a)-mentions(b), len(a.fields)-len(b.fields))
	})
	likeliest.checkSeparator(m)
	likeliest.reject(m, "no column is named %s: the row has %s", text.Quote(likeliest.lacks(names)[0]), text.Quotes(likeliest.fields))
}

// column returns where a name stands in the header, and stops m if it is there twice.
func (h *header) column(m *halt.Meter, name string) int {
	column := slices.Index(h.fields, name)
	if slices.Contains(h.fields[column+1:], name) {
		h.reject(m, "two columns are named %s", text.Quote(name))
	}
	return column
}

// isFiller reports whether a column is empty, or numbers the rows as R and pandas do.
func isFiller(rows []row, column int) bool {
	seen := map[int]bool{}
	for _, r := range rows {
		if column >= len(r.fields) || r.fields[column] == "" {
			continue
		}
		n, err := strconv.Atoi(r.fields[column])
		if err != nil || seen[n] {
			return false
		}
		seen[n] = true
	}
	return len(seen) == 0 || len(seen) == len(rows) && column == 0
}

// check stops m unless a row has the fields that the table needs, and none beyond the header's.
func (h *header) check(m *halt.Meter, r row) {
	if len(r.fields) > len(h.fields) {
		r.reject(m, "there are %d fields, but the header has %d: a field with a comma needs quotes", len(r.fields), len(h.fields))
	}
	need := func(column int) {
		if column < len(r.fields) && r.fields[column] != "" {
			return
		}
		if len(r.fields) == 1 {
			r.checkSeparator(m)
		}
		r.reject(m, "column %s is empty", text.Quote(h.fields[column]))
	}
	for _, column := range h.axes {
		need(column)
	}
	if h.count >= 0 {
		need(h.count)
	}
}

// thousands matches a whole number that is a thousand times as large where points group digits.
var thousands = regexp.MustCompile(`^[+-]?[1-9][0-9]{0,2}\.000$`)

// weight returns how many a row stands for.
func (h *header) weight(m *halt.Meter, r row) num.Int {
	if h.count < 0 {
		return num.One
	}
	name, field := h.fields[h.count], r.fields[h.count]
	v, err := text.ParseInt(field)
	switch {
	case err != nil:
		m.Stop(fmt.Errorf("row %d: in column %s, %w", r.number, text.Quote(name), err))
	case strings.Contains(field, "/"):
		r.reject(m, "in column %s, %s may be a fraction or a date", text.Quote(name), text.Quote(field))
	case strings.HasSuffix(field, ".000") && thousands.MatchString(field):
		r.reject(m, "in column %s, the point in %s may mark decimals or thousands: write the count without it", text.Quote(name), text.Quote(field))
	}
	return num.FromBig(v)
}
