package records

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// From returns the data in some records.
func From(m *halt.Meter, records [][]string, count string, axes []string) *Data {
	rows := make([]row, len(records))
	for i, fields := range records {
		rows[i] = newRow(m, i+1, slices.Clone(fields))
	}
	return tabulate(m, rows, count, axes)
}

// Read returns the data in a file.
func Read(m *halt.Meter, r io.Reader, count string, axes []string) *Data {
	if r == nil {
		m.Stop(fault.Invalid("the reader is nil"))
	}
	data, err := io.ReadAll(r)
	m.Stop(err)
	return tabulate(m, parseCSV(m, data), count, axes)
}

const byteOrderMark = '\uFEFF'

// A row is a record, and its number for a message.
type row struct {
	number int
	fields []string
}

// reject stops m with a fault of the row.
func (r row) reject(m *halt.Meter, format string, args ...any) {
	m.Stop(fault.Invalid("row %d: %s", r.number, fmt.Sprintf(format, args...)))
}

func parseCSV(m *halt.Meter, data []byte) (rows []row) {
	data = bytes.TrimPrefix(data, []byte(string(byteOrderMark)))
	if !bytes.Contains(data, []byte("\n")) {
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n")) // as Excel saves it on a Mac
	}
	m.Reserve("the records", bytes.Count(data, []byte("\n"))+bytes.Count(data, []byte(",")), 48)
	reader := csv.NewReader(bytes.NewReader(data))
	reader.FieldsPerRecord, reader.TrimLeadingSpace = -1, true
	for {
		fields, err := reader.Read()
		var bad *csv.ParseError
		if errors.As(err, &bad) {
			line := strings.SplitN(string(data), "\n", bad.StartLine+1)[bad.StartLine-1]
			r := newRow(m, bad.StartLine, []string{line})
			if !strings.Contains(line, `",`) && !strings.Contains(line, `,"`) {
				r.checkSeparator(m)
			}
			r.reject(m, "%v", bad.Err)
		}
		if err != nil {
			return rows
		}
		line, _ := reader.FieldPos(0)
		rows = append(rows, newRow(m, line, fields))
	}
}

// tabulate returns the data in some rows.
func tabulate(m *halt.Meter, rows []row, count string, axes []string) *Data {
	rows = slices.DeleteFunc(rows, func(r row) bool { return len(r.fields) == 0 })
	h, rows := findHeader(m, rows, count, axes)
	d := &Data{}
	for _, r := range rows {
		h.check(m, r)
	}
	for _, r := range rows {
		d.Counts = append(d.Counts, h.weight(m, r))
	}
	for _, column := range h.axes {
		c, positions := Column{Axis: Axis{Name: strings.Clone(h.fields[column])}}, map[string]int32{}
		for _, r := range rows {
			level := r.fields[column]
			if _, seen := positions[level]; !seen {
				positions[level] = int32(len(c.Levels))
				c.Levels = append(c.Levels, strings.Clone(level))
			}
			c.Of = append(c.Of, positions[level])
		}
		if level := totalAmong(c, d.Counts); level >= 0 {
			rows[slices.Index(c.Of, int32(level))].reject(m, "in column %s, %s is the sum of the other levels: leave such rows out", text.Quote(c.Name), text.Quote(c.Levels[level]))
		}
		d.Columns = append(d.Columns, c)
	}
	return d
}

// totalAmong returns a level that has the name and the size of a total, or -1.
// Taken as a level, it would count everyone twice.
func totalAmong(c Column, counts []num.Int) int {
	sums := make([]num.Int, len(c.Levels))
	for i, level := range c.Of {
		sums[level] = sums[level].Add(counts[i])
	}
	for i, level := range c.Levels {
		named := slices.Contains([]string{"total", "grand total", "sum", "all"}, strings.ToLower(level))
		if named && !sums[i].IsZero() && sums[i].Add(sums[i]).Eq(num.Sum(sums)) {
			return i
		}
	}
	return -1
}

// newRow returns a row without what cannot be seen around each field, and without empty
// fields at the end. It changes the slice.
func newRow(m *halt.Meter, number int, fields []string) row {
	r := row{number, fields}
	r.checkEncoding(m)
	for i, field := range r.fields {
		if strings.HasPrefix(field, string(byteOrderMark)+`"`) { // the mark hid the quotes from the reader
			field = strings.Trim(field, string(byteOrderMark)+`"`)
		}
		r.fields[i] = strings.TrimFunc(field, func(c rune) bool { return unicode.IsSpace(c) || c == byteOrderMark || c == '\u200B' })
	}
	for len(r.fields) > 0 && r.fields[len(r.fields)-1] == "" {
		r.fields = r.fields[:len(r.fields)-1]
	}
	return r
}

func (r row) checkEncoding(m *halt.Meter) {
	for _, field := range r.fields {
		switch {
		case strings.HasPrefix(field, "PK\x03\x04"):
			r.reject(m, "the file is a workbook or an archive: save it as CSV")
		case strings.HasPrefix(field, "\xff\xfe") || strings.HasPrefix(field, "\xfe\xff"):
			r.reject(m, "the encoding is UTF-16 or UTF-32: save the file as UTF-8")
		case strings.Contains(field, "\x00"):
			r.reject(m, "there is a zero byte, as in the encoding UTF-16: save the file as UTF-8")
		case !utf8.ValidString(field):
			r.reject(m, "the encoding of %s is not UTF-8: save the file as UTF-8", text.Quote(field))
		}
	}
}

// checkSeparator stops m if a field looks like several, with another separator between them.
func (r row) checkSeparator(m *halt.Meter) {
	for _, field := range r.fields {
		if i := strings.IndexAny(field, ";\t|"); i >= 0 {
			r.reject(m, "the separator seems to be %q: make that the Comma of a csv.Reader, and use FromRecords", field[i])
		}
	}
}
