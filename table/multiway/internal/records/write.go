package records

import (
	"bytes"
	"encoding/csv"
	"errors"
	"math/big"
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
	return recordsOf(m, columnsOf(t.Axes), t.Cells, count)
}

func recordsOf(m *halt.Meter, columns []labelColumn, cells []*big.Int, count string) [][]string {
	if count == "" {
		return persons(m, columns, cells)
	}
	m.Reserve("the records", len(cells), 64+32*len(columns))
	records := append(make([][]string, 0, 1+len(cells)), append(namesOf(columns), count))
	for i, v := range cells {
		value := noBound
		if v != nil {
			value = v.String()
		}
		records = append(records, append(labelsOf(columns, i), value))
	}
	return records
}

func persons(m *halt.Meter, columns []labelColumn, cells []*big.Int) [][]string {
	rows := 0.0
	for _, v := range cells {
		n, _ := v.Float64()
		rows += n
	}
	m.ReserveBytes("a row for each person", rows*float64(64+16*len(columns)))
	records := [][]string{namesOf(columns)}
	for i, v := range cells {
		for range v.Int64() {
			records = append(records, labelsOf(columns, i))
		}
	}
	return records
}

// CSV returns the file of the Records of t. It stops m unless that reads back row for row.
func (t Table) CSV(m *halt.Meter, count string) []byte {
	if i := slices.Index(t.Cells, nil); i >= 0 {
		m.Stop(fault.Invalid("Cells[%d] is nil, and %s would not read back as a count: give it a number, or use Records", i, noBound))
	}
	marked := columnsOf(t.Axes)
	names := namesOf(marked)
	for k, c := range marked {
		labels := make([]string, len(c.Of))
		for i, label := range c.Of {
			labels[i] = writable(m, label, "a level of the axis "+text.Quote(c.Name))
		}
		marked[k].Grouping = Grouping{writable(m, c.Name, "the name of an axis"), labels}
	}
	layout, heading := Layout{Count: count}, ""
	if count != "" {
		heading = writable(m, count, "the name of the count")
	}
	if count == "" || len(names) > len(t.Axes) { // a reader must name these columns
		layout.Axes = names
	}
	rows := recordsOf(m, marked, t.Cells, heading)
	file := encode(m, rows)
	d, err := halt.Run(m.Context(), func(m *halt.Meter) (*Data, error) { return layout.Read(m, bytes.NewReader(file)), nil })
	switch {
	case errors.Is(err, fault.ErrInvalid):
		m.Stop(fault.Invalid("the file would not read back, so use Records to write it: %v", err))
	case err != nil:
		m.Stop(err)
	}
	d.checkSame(m, names, rows[1:])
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

// checkSame stops m unless d has the columns and the rows that were written.
func (d *Data) checkSame(m *halt.Meter, names []string, rows [][]string) {
	for k, name := range names {
		if k >= len(d.Columns) || d.Columns[k].Name != name {
			m.Stop(fault.Invalid("the column %s would not read back as an axis: rename it, or use Records", text.Quote(name)))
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
