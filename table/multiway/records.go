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
// Titles, notes below the table, blank rows, spaces around a field, the case of the header and
// a column of row numbers make no difference. A count may be spelled 1e+05, 3.0 or 1 200 000.
// Rows of totals and subtotals are left out: they are known by their labels and their figures.
// Whatever would take a guess is an [lp.ErrInvalid] that names the row, counting from 1, and
// the way out. Among these are an empty level, a count such as NA or 1.200, a column of
// percentages, and a level that may be a total. [Layout] can keep such a level, and reads
// groupings, sparse and wide tables, and fractional weights.
func FromRecords(records [][]string, count string, axes ...string) (*Table, error) {
	return Layout{Count: count, Axes: axes}.FromRecords(records)
}

// ReadCSV is [FromRecords] for a file in UTF-8, or in UTF-16 with a byte-order mark. The header
// shows whether commas, semicolons, tabs or bars separate the fields. Errors number the rows by
// their lines in the file.
func ReadCSV(r io.Reader, count string, axes ...string) (*Table, error) {
	return Layout{Count: count, Axes: axes}.ReadCSV(r)
}

// Records returns t in long form, for the WriteAll of a csv.Writer: a header, and a row for
// each cell. The cells go in a last column named count, with Inf for nil. [FromRecords] reads
// them back. Each grouping has a column after that of its axis, and a [Layout] with Groups or
// Sparse reads those back as groupings.
//
// If count is empty there is no such column, and each cell gets as many rows as it counts:
// one for each person. No cell may then be negative.
func (t *Table) Records(count string) ([][]string, error) {
	return runNow(func(m *halt.Meter) ([][]string, error) {
		t.checkWritable(m, count)
		return t.labelled().Records(m, count), nil
	})
}

// WriteCSV writes the rows of [Table.Records] as a file for a spreadsheet. A label that would be
// taken for a formula or a date, or lose digits, such as =1+1, 5-9 or 007, gets an apostrophe
// before it, which [ReadCSV] takes off. A file that is not all ASCII starts with a byte-order mark.
//
// ReadCSV gives the same table back, or else nothing is written and the error is an
// [lp.ErrInvalid]: for a nil cell, a label that is empty or has space at an end, or a level that
// would be read as a total. If count is empty, it gives the same people back, and so only the
// levels that have some.
func (t *Table) WriteCSV(w io.Writer, count string) error {
	_, err := runNow(func(m *halt.Meter) (int, error) {
		if w == nil {
			return 0, fault.Invalid("the writer is nil")
		}
		t.checkWritable(m, count)
		return w.Write(t.labelled().CSV(m, count))
	})
	return err
}

// checkWritable stops m unless t has records with that count column, or with none.
func (t *Table) checkWritable(m *halt.Meter, count string) {
	if count != "" {
		if _, taken := t.frame(m).byName[count]; taken {
			m.Stop(fault.Invalid("count is %s, which is the name of an axis or a grouping", text.Quote(count)))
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
		for _, g := range a.Groups {
			axes[i].Groups = append(axes[i].Groups, records.Grouping(g))
		}
	}
	return records.Table{Axes: axes, Cells: t.Cells}
}
