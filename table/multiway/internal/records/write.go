package records

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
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
