package records

import (
	"regexp"
	"slices"
	"strings"

	"github.com/unimod/unimod/internal/text"
)

// splitCount matches two fields that may be one number, such as 1,200 without quotes.
var splitCount = regexp.MustCompile(`^[+-]?[1-9]\d{0,2},\d{3}$`)

// alignFields makes sure that each field stands under its own name in the header.
func (s *sheet) alignFields() {
	h := s.header
	isSplit := func(r row) bool {
		return h.count >= 0 && splitCount.MatchString(r.field(h.count)+","+r.field(h.count+1))
	}
	allSplit := s.all(isSplit)
	lacksName := func(r row) bool { return r.width == h.width+1 && (r.quoted || isWhole(r.fields[0])) }
	if !allSplit && s.all(lacksName) && !s.all(func(r row) bool { return len(r.fields) <= len(h.fields) }) {
		// R's write.table has no field above its row names.
		h.fields, h.width = slices.Insert(h.fields, 0, ""), h.width+1
		h.count = h.find(s.Count)
	}

	// A stray separator may push a field into a last column that is otherwise empty.
	even := s.all(func(r row) bool { return r.width == s.rows[0].width })
	lastUnused := s.all(func(r row) bool { return r.width > h.width || len(r.fields) < len(h.fields) })
	for _, r := range s.rows {
		if r.broken {
			s.checkSplit(r)
		}
		pushed := r.width > h.width && (allSplit || !even && (isSplit(r) || lastUnused && len(r.fields) == len(h.fields)))
		if pushed || len(r.fields) > len(h.fields) {
			r.reject(s.m, "there are %d fields, but the header has %d: a field with a separator in it needs quotes", r.width, len(h.fields))
		}
	}
}

// all reports whether something holds for each row.
func (s *sheet) all(holds func(row) bool) bool {
	return !slices.ContainsFunc(s.rows, func(r row) bool { return !holds(r) })
}

// checkSplit stops the work if r has not been split into its fields.
func (s *sheet) checkSplit(r row) {
	at := strings.IndexAny(r.fields[0], ",;\t|")
	switch {
	case r.broken:
		r.reject(s.m, `extraneous or missing " in a quoted field: close the quotes, and double any inside them`)
	case len(r.fields) > 1 || at < 0 || r.fields[0][at] == s.separator:
	case s.separator == 0:
		r.reject(s.m, "the separator seems to be %q: make that the Comma of the csv.Reader, or use ReadCSV", r.fields[0][at])
	default:
		r.reject(s.m, "the separator seems to be %q, but elsewhere it is %q: use one throughout", r.fields[0][at], s.separator)
	}
}

func (s *sheet) rejectEmpty(r row, column int) {
	s.checkSplit(r)
	advice := "fill it in, or remove the row"
	if len(s.Axes) == 0 && column != s.header.count {
		advice = "fill it in, remove the row, or name the columns that are axes"
	}
	r.reject(s.m, "column %s is empty: %s", text.Quote(s.header.fields[column]), advice)
}
