package records

import (
	"regexp"
	"slices"
	"strings"

	"github.com/unimod/unimod/internal/text"
)

// noteWords introduce a note, in some of the languages of statistics offices.
const noteWords = `(data )?(sources?|(foot)?notes?|nb|n\.b\.|copyright|(last |latest )?updated?|published|extracted|` +
	`quellen?|anmerkung(en)?|stand|champ|lecture|fuentes?|font[ei]|notas?|bron|kilde|källa|lähde|źródło)( \d+)?`

var (
	noteHeading = regexp.MustCompile(`(?i)^"?` + noteWords + `\s*:`)

	// noteSign matches what may start a note, but may also be a label or start one.
	noteSign = regexp.MustCompile(`(?i)^([#*†©¹²³]|[(\[]?\w[)\]] |` + noteWords + `$)`)

	year = regexp.MustCompile(`^(19|20)\d\d$`)
)

// cutNotes leaves out the notes below the table. A row that may be faulty data stays, to be refused.
func (s *sheet) cutNotes() {
	end := len(s.rows)
	for end > 0 && (!s.isComplete(s.rows[end-1]) || s.isNote(end-1)) {
		end--
	}
	for end < len(s.rows) && !s.isNote(end) {
		end++
	}
	s.rows = s.rows[:end]
	if end == 0 {
		s.header.reject(s.m, "there are no rows below the header")
	}
	if last := s.rows[end-1]; end > 1 && s.mayBeNote(last) && !s.isLevel(end-1) {
		last.reject(s.m, "%s may be a level or a note: remove the row, or put the label in Layout.Keep", text.Quote(last.fields[0]))
	}
}

// mayBeNote reports whether the last row, which could be data, has some sign of being none.
func (s *sheet) mayBeNote(last row) bool {
	switch {
	case s.starts(last, noteHeading) || last.apart && s.isProse(last):
		return true
	case s.Count == "": // the rows above may have been counted, as in "Total, 40"
		return last.fields[0] != "" && wordingOf(last.fields[0]) == explicit && countFigures(last.fields) > 0
	}
	onlyGap := last.apart && !slices.ContainsFunc(s.rows[:len(s.rows)-1], func(r row) bool { return r.apart })
	return s.isDated(last) && (onlyGap || s.isProse(last) || s.starts(last, noteSign))
}

// isNote reports whether row i is a note, given that no data follow it. A row that could be data
// needs more than one sign of that.
func (s *sheet) isNote(i int) bool {
	r := s.rows[i]
	headed, prose := s.starts(r, noteHeading), s.isProse(r)
	signed := headed || s.starts(r, noteSign)
	ended := strings.HasSuffix(r.fields[0], ".")
	sentence := len(r.fields) == 1 && strings.Contains(r.fields[0], " ") && (ended || len(s.header.fields) > 1)
	var looks bool
	switch {
	case headed && (r.apart || prose || s.isDated(r) || s.Count == "" || !s.isComplete(r)):
		return !slices.Contains(s.Keep, r.fields[0])
	case s.isComplete(r) && s.Count == "":
		looks = (sentence || prose) && (r.apart || signed)
	case s.isComplete(r):
		looks = s.isDated(r) && (signed && (r.apart || prose) || r.apart && prose)
	case r.apart:
		looks = signed || prose || len(r.fields) < len(s.header.fields)
	default: // but "New York," lacks only its count
		looks = signed || sentence && !r.broken && (r.width == 1 || len(s.header.fields) > 2 || ended)
	}
	return looks && !s.isLevel(i)
}

// starts reports whether r starts in a certain way, as the first row of data does not.
func (s *sheet) starts(r row, way *regexp.Regexp) bool {
	return way.MatchString(r.fields[0]) && !way.MatchString(s.rows[0].fields[0])
}

func (s *sheet) isProse(r row) bool { return r.spaced && !s.rows[0].spaced }

// isComplete reports whether r has what a row of data needs most: a count, or else all labels.
func (s *sheet) isComplete(r row) bool {
	if s.Count != "" {
		return s.header.heads(r)
	}
	return !slices.ContainsFunc(s.Axes, func(name string) bool { return r.field(s.header.find(name)) == "" })
}

// isDated reports whether the count of r may be a year.
func (s *sheet) isDated(r row) bool {
	return s.header.count > 0 && year.MatchString(r.field(s.header.count))
}

// isLevel reports whether row i starts with a label that is kept, or that starts a row not far above.
func (s *sheet) isLevel(i int) bool {
	const reach = 1000
	label := s.rows[i].fields[0]
	return label != "" && (slices.Contains(s.Keep, label) ||
		slices.ContainsFunc(s.rows[max(0, i-reach):i], func(r row) bool { return r.fields[0] == label }))
}
