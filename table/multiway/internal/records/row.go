package records

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/text"
)

// A row is a record that is not blank.
type row struct {
	fields []string // trimmed, and without the empty ones at the end
	number int      // of its first line, for a message
	lines  int32    // that it takes up
	width  int32    // the number of fields, with the empty ones
	apart  bool     // a blank row comes before it
	quoted bool     // its first field is in quotes
	spaced bool     // a space follows a separator, as in prose
	broken bool     // its quotes do not pair up, and its one field is the whole line
}

// allocateRows returns room for so many rows and for their fields.
func allocateRows(m *halt.Meter, rows, fields int) ([]row, []string) {
	const rowBytes, fieldBytes = 48, 16
	m.ReserveBytes("reading the records", rowBytes*float64(rows)+fieldBytes*float64(fields))
	return make([]row, 0, rows), make([]string, 0, fields)
}

// appendRow trims the fields of r in place, and appends it unless it is blank.
func appendRow(m *halt.Meter, rows []row, r row) []row {
	r.width = int32(len(r.fields))
	for i, field := range r.fields {
		r.checkEncoding(m, field)
		r.spaced = r.spaced || i > 0 && strings.HasPrefix(field, " ")
		if strings.HasPrefix(field, text.ByteOrderMark+`"`) { // the mark hid the quotes from a csv.Reader
			field = strings.Trim(field, text.ByteOrderMark+`"`)
		}
		r.fields[i] = strings.TrimFunc(field, isInvisible)
	}
	for len(r.fields) > 0 && r.fields[len(r.fields)-1] == "" {
		r.fields = r.fields[:len(r.fields)-1]
	}
	if len(r.fields) == 0 {
		return rows
	}
	if last := len(rows) - 1; last >= 0 {
		r.apart = r.number > rows[last].number+int(rows[last].lines)
	}
	return append(rows, r)
}

func isInvisible(c rune) bool { return unicode.IsSpace(c) || c == '\uFEFF' || c == '\u200B' }

// field returns what r has in a column, which may lie beyond its end.
func (r row) field(at int) string {
	if at >= len(r.fields) {
		return ""
	}
	return r.fields[at]
}

// reject stops m with a fault of the row.
func (r row) reject(m *halt.Meter, format string, args ...any) {
	m.Stop(fault.Invalid("row %d: %s", r.number, fmt.Sprintf(format, args...)))
}

func (r row) checkEncoding(m *halt.Meter, field string) {
	switch {
	case strings.HasPrefix(field, "PK\x03\x04") || strings.HasPrefix(field, "\xd0\xcf\x11\xe0"):
		r.reject(m, "the file is a workbook or an archive: save it as CSV")
	case strings.HasPrefix(field, "\xff\xfe") || strings.HasPrefix(field, "\xfe\xff"):
		r.reject(m, "the encoding is UTF-16 or UTF-32: save the file as UTF-8")
	case strings.Contains(field, "\x00"):
		r.reject(m, "there is a zero byte, as in the encoding UTF-16: save the file as UTF-8")
	case !utf8.ValidString(field):
		r.reject(m, "the encoding of %s is not UTF-8: save the file as UTF-8", text.Quote(field))
	}
}
