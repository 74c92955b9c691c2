package multiway

import (
	"io"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/table/multiway/internal/records"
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
func FromRecords(rows [][]string, count string, axes ...string) (*Table, error) {
	return runNow(func(m *halt.Meter) (*Table, error) { return tabulate(m, records.From(m, rows, count, axes)), nil })
}

// ReadCSV is [FromRecords] for a file of comma-separated values. Its errors number the rows
// by their lines in the file.
func ReadCSV(r io.Reader, count string, axes ...string) (*Table, error) {
	return runNow(func(m *halt.Meter) (*Table, error) { return tabulate(m, records.Read(m, r, count, axes)), nil })
}

// tabulate adds up the rows of d by their levels.
func tabulate(m *halt.Meter, d *records.Data) *Table {
	t := &Table{}
	for _, c := range d.Columns {
		t.Axes = append(t.Axes, Axis{Name: c.Name, Levels: c.Levels})
	}
	cells := newFrame(m, t.Axes).zeros(m)
	for row, count := range d.Counts {
		cell := 0
		for _, c := range d.Columns {
			cell = cell*len(c.Levels) + int(c.Of[row])
		}
		cells[cell] = m.Made(cells[cell].Add(count))
	}
	t.Cells = bigs(m, cells)
	return t
}

// Records returns t in long form, for the WriteAll of a csv.Writer: a header, and a row for
// each cell. The cells go in a last column named count, with Inf for nil. [FromRecords] reads
// them back.
//
// If count is empty there is no such column, and each cell gets as many rows as it counts:
// one for each person. No cell may then be negative.
func (t *Table) Records(count string) ([][]string, error) {
	return runNow(func(m *halt.Meter) ([][]string, error) {
		t.checkWritable(m, count)
		return t.labelled().Records(m, count), nil
	})
}

// checkWritable stops m unless t has records with that count column, or with none.
func (t *Table) checkWritable(m *halt.Meter, count string) {
	if count != "" {
		if _, taken := t.frame(m).byName[count]; taken {
			m.Stop(fault.Invalid("count is %s, which is the name of an axis", text.Quote(count)))
		}
		return
	}
	f, cells := t.open(m)
	if i := slices.IndexFunc(cells, func(v num.Int) bool { return v.Sign() < 0 }); i >= 0 {
		m.Stop(fault.Invalid("cell %d, %s, is %s, and so cannot be a number of rows", i, f.label(i), number(cells[i])))
	}
}

// labelled returns t as package records has it. The two share their levels and cells.
func (t *Table) labelled() records.Table {
	axes := make([]records.Axis, len(t.Axes))
	for i, a := range t.Axes {
		axes[i] = records.Axis{Name: a.Name, Levels: a.Levels}
	}
	return records.Table{Axes: axes, Cells: t.Cells}
}
