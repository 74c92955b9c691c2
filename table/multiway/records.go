package multiway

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

// FromRecords returns the table of some records in long form, as package encoding/csv reads
// them: a header, and then rows that each give a level of every axis.
//
// The column named count says how many a row stands for. If count is empty, each row stands
// for one. The axes are the named columns, which must be given if count is empty, and are
// otherwise all the rest by default. Levels come in the order in which they first appear.
// Rows with the same levels add up, and a combination without a row is 0.
//
// A byte-order mark, spaces around a field, blank rows, rows above the header, repeats of
// the header and an unnamed column of row numbers make no difference. A count may be spelled
// 1e+05 or 3.0. Whatever would take a guess is an [lp.ErrInvalid] that names the row,
// counting from 1: an empty level, a count that is NA or a fraction, a row of totals, a
// separator other than the one that was read, or an encoding other than UTF-8.
func FromRecords(records [][]string, count string, axes ...string) (*Table, error) {
	return runNow(func(m *halt.Meter) (*Table, error) {
		rows := make([]row, len(records))
		for i, fields := range records {
			rows[i] = newRow(m, i+1, slices.Clone(fields))
		}
		return tabulate(m, rows, count, axes), nil
	})
}

// ReadCSV is [FromRecords] for a file of comma-separated values. Its errors number the rows
// by their lines in the file.
func ReadCSV(r io.Reader, count string, axes ...string) (*Table, error) {
	return runNow(func(m *halt.Meter) (*Table, error) {
		if r == nil {
			return nil, fault.Invalid("the reader is nil")
		}
		data, err := io.ReadAll(r)
		if err != nil {
			return nil, err
		}
		return tabulate(m, parseCSV(m, data), count, axes), nil
	})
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

// tabulate returns the table of some rows.
func tabulate(m *halt.Meter, rows []row, count string, axes []string) *Table {
	rows = slices.DeleteFunc(rows, func(r row) bool { return len(r.fields) == 0 })
	h, rows := findHeader(m, rows, count, axes)

	t := &Table{Axes: make([]Axis, len(h.axes))}
	positions := make([]map[string]int, len(h.axes))
	for a, column := range h.axes {
		t.Axes[a].Name, positions[a] = strings.Clone(h.fields[column]), map[string]int{}
	}
	for _, r := range rows {
		h.check(m, r)
		for a, column := range h.axes {
			axis, level := &t.Axes[a], r.fields[column]
			if _, seen := positions[a][level]; !seen {
				positions[a][level] = len(axis.Levels)
				axis.Levels = append(axis.Levels, strings.Clone(level))
			}
		}
	}
	f := newFrame(m, t.Axes)
	cells := f.zeros(m)
	for _, r := range rows {
		cell := 0
		for a, column := range h.axes {
			cell = cell*len(positions[a]) + positions[a][r.fields[column]]
		}
		cells[cell] = m.Made(cells[cell].Add(h.weight(m, r)))
	}
	for a, column := range h.axes {
		if level := totalAmong(m, f, cells, &t.Axes[a]); level != "" {
			r := rows[slices.IndexFunc(rows, func(r row) bool { return r.fields[column] == level })]
			r.reject(m, "in column %s, %s is the sum of the other levels: leave such rows out", text.Quote(t.Axes[a].Name), text.Quote(level))
		}
	}
	t.Cells = bigs(m, cells)
	return t
}

// totalAmong returns a level of an axis that has the name and the size of a total, or "".
// Taken as a level, it would count everyone twice.
func totalAmong(m *halt.Meter, f *frame, cells []num.Int, a *Axis) string {
	for i, level := range a.Levels {
		if slices.Contains([]string{"total", "grand total", "sum", "all"}, strings.ToLower(level)) {
			sums := f.sum(m, cells, f.only(f.byName[a.Name].bit))
			if !sums[i].IsZero() && sums[i].Add(sums[i]).Eq(num.Sum(sums)) {
				return level
			}
		}
	}
	return ""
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
