package records

import (
	"bytes"
	"encoding/csv"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/text"
)

// noBound stands for a nil cell.
const noBound = "Inf"

// Records returns a header and a row for each cell, which goes in a last column named count.
// If count is empty, each cell gets as many rows as it counts, and must not be nil or negative.
func (t Table) Records(m *halt.Meter, count string) [][]string {
	if count == "" {
		return t.persons(m)
	}
	m.Reserve("the records", len(t.Cells), 64+32*len(t.Axes))
	records := append(make([][]string, 0, 1+len(t.Cells)), append(namesOf(t.Axes), count))
	for i, levels := range Labels(t.Axes) {
		value := noBound
		if t.Cells[i] != nil {
			value = t.Cells[i].String()
		}
		records = append(records, append(levels, value))
	}
	return records
}

func (t Table) persons(m *halt.Meter) [][]string {
	rows := 0.0
	for _, v := range t.Cells {
		n, _ := v.Float64()
		rows += n
	}
	m.ReserveBytes("a row for each person", rows*float64(48+16*len(t.Axes)))
	records := [][]string{namesOf(t.Axes)}
	for i, levels := range Labels(t.Axes) {
		for range t.Cells[i].Int64() {
			records = append(records, slices.Clone(levels))
		}
	}
	return records
}

// CSV returns the file of the Records of t. It stops m unless that reads back row for row.
func (t Table) CSV(m *halt.Meter, count string) []byte {
	if i := slices.Index(t.Cells, nil); i >= 0 {
		m.Stop(fault.Invalid("Cells[%d] is nil, and %s would not read back as a count: give it a number, or use Records", i, noBound))
	}
	marked := Table{Cells: t.Cells}
	for _, a := range t.Axes {
		levels := make([]string, len(a.Levels))
		for i, level := range a.Levels {
			levels[i] = writable(m, level, "a level of the axis "+text.Quote(a.Name))
		}
		marked.Axes = append(marked.Axes, Axis{writable(m, a.Name, "the name of an axis"), levels})
	}
	layout, heading := Layout{Axes: namesOf(t.Axes)}, ""
	if count != "" {
		layout, heading = Layout{Count: count}, writable(m, count, "the name of the count")
	}
	rows := marked.Records(m, heading)
	file := encode(m, rows)
	d, err := halt.Run(m.Context(), func(m *halt.Meter) (*Data, error) { return layout.Read(m, bytes.NewReader(file)), nil })
	switch {
	case errors.Is(err, fault.ErrInvalid):
		m.Stop(fault.Invalid("the file would not read back, so use Records to write it: %v", err))
	case err != nil:
		m.Stop(err)
	}
	d.checkSame(m, t.Axes, rows[1:])
	return file
}

// writable returns a label as it is written, and stops m if reading would change it.
func writable(m *halt.Meter, label, role string) string {
	if label == "" || label != strings.TrimFunc(label, isInvisible) || strings.Contains(label, "\r\n") {
		m.Stop(fault.Invalid("%s is %s, but a file cannot keep a label that is empty, has space at an end, or has CRLF in it: rename it", role, text.Quote(label)))
	}
	return mark(label)
}

// encode returns some rows as a file. That starts with a byte-order mark unless it is all ASCII,
// since Excel would otherwise read it in a legacy code page.
func encode(m *halt.Meter, rows [][]string) []byte {
	size := 0.0
	for _, row := range rows {
		for _, field := range row {
			size += float64(len(field) + len(`"",`))
		}
	}
	m.ReserveBytes("the file", size)
	file := bytes.NewBuffer(append(make([]byte, 0, int(size)), text.ByteOrderMark...))
	m.Stop(csv.NewWriter(file).WriteAll(rows))
	if plain := file.Bytes()[len(text.ByteOrderMark):]; utf8.RuneCount(plain) == len(plain) {
		return plain
	}
	return file.Bytes()
}

// checkSame stops m unless d has the axes and the rows that were written.
func (d *Data) checkSame(m *halt.Meter, axes []Axis, rows [][]string) {
	for k, a := range axes {
		if k >= len(d.Columns) || d.Columns[k].Name != a.Name {
			m.Stop(fault.Invalid("the column %s would not read back as an axis: rename it, or use Records", text.Quote(a.Name)))
		}
	}
	for i, row := range rows {
		for k, c := range d.Columns {
			if i >= len(c.Of) || c.Levels[c.Of[i]] != unmark(row[k]) {
				m.Stop(fault.Invalid("the row %s would read back as a total or a note: rename its level, or use Records", text.Quotes(row)))
			}
		}
	}
}
