package multiway

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// A printed table has no more rows than this, and no more levels across.
const maxRows, maxAcross = 60, 12

// noBound stands for a nil cell, which the upper end of [Bounds] may have.
const noBound = "Inf"

// Records returns t in long form, for the WriteAll of a csv.Writer: a header, and a row for
// each cell. The cells go in a last column named count, with Inf for nil. [FromRecords] reads
// them back.
//
// If count is empty there is no such column, and each cell gets as many rows as it counts:
// one for each person. No cell may then be negative.
func (t *Table) Records(count string) ([][]string, error) {
	return runNow(func(m *halt.Meter) ([][]string, error) {
		if count == "" {
			return t.persons(m)
		}
		f := t.frame(m)
		if _, taken := f.byName[count]; taken {
			return nil, fault.Invalid("count is %s, which is the name of an axis", text.Quote(count))
		}
		m.Reserve("the records", f.size, 64+32*len(t.Axes))
		records := append(make([][]string, 0, 1+f.size), append(namesOf(t.Axes), count))
		for i, levels := range Labels(t.Axes) {
			value := noBound
			if t.Cells[i] != nil {
				value = t.Cells[i].String()
			}
			records = append(records, append(levels, value))
		}
		return records, nil
	})
}

func (t *Table) persons(m *halt.Meter) ([][]string, error) {
	f, cells := t.open(m)
	if i := slices.IndexFunc(cells, func(v num.Int) bool { return v.Sign() < 0 }); i >= 0 {
		return nil, fault.Invalid("cell %d, %s, is %s, and so cannot be a number of rows", i, f.label(i), number(cells[i]))
	}
	m.ReserveBytes("a row for each person", num.Sum(cells).Float()*float64(48+16*len(t.Axes)))
	records := [][]string{namesOf(t.Axes)}
	for i, levels := range Labels(t.Axes) {
		for range t.Cells[i].Int64() {
			records = append(records, slices.Clone(levels))
		}
	}
	return records, nil
}

// String shows t with its labels: the last axis across, unless it is long, and the others down.
// Of a large table it shows the beginning, and says how much it leaves out.
func (t Table) String() string {
	_, err := runNow(func(m *halt.Meter) (*frame, error) { return t.frame(m), nil })
	if err != nil {
		return "<" + err.Error() + ">"
	}
	down, across := t.Axes, Axis{Levels: []string{""}}
	if last := len(down) - 1; last > 0 && len(down[last].Levels) <= maxAcross {
		down, across = down[:last], down[last]
	}
	width := len(across.Levels)
	lines := [][]string{append(namesOf(down), across.Levels...)}
	var above []string
	for i, levels := range Labels(down) {
		if i == maxRows {
			break
		}
		line := slices.Clone(levels)
		for a := 0; a < len(above) && above[a] == levels[a]; a++ {
			line[a] = ""
		}
		for _, v := range t.Cells[i*width:][:width] {
			line = append(line, showCell(v))
		}
		lines, above = append(lines, line), levels
	}
	shown := layOut(lines, len(down), across.Name)
	if hidden := len(t.Cells)/width - maxRows; hidden > 0 {
		shown += "\n... and " + text.Plural(fmt.Sprint(hidden), "more row")
	}
	return shown
}

func showCell(v *big.Int) string {
	if v == nil {
		return noBound
	}
	return text.Number(num.FromBig(v))
}

// layOut aligns so many columns of labels on the left, and the rest on the right under a title.
func layOut(lines [][]string, labels int, title string) string {
	const gap = 2
	widths, indent := make([]int, len(lines[0])), 0
	for _, line := range lines {
		for j, field := range line {
			widths[j] = max(widths[j], utf8.RuneCountInString(field))
		}
	}
	for _, width := range widths[:labels] {
		indent += width + gap
	}
	shown := []string{strings.TrimRight(strings.Repeat(" ", indent)+title, " ")}
	for _, line := range lines {
		padded := make([]string, len(line))
		for j, field := range line {
			room := strings.Repeat(" ", widths[j]-utf8.RuneCountInString(field))
			if j < labels {
				padded[j] = field + room
			} else {
				padded[j] = room + field
			}
		}
		shown = append(shown, strings.TrimRight(strings.Join(padded, strings.Repeat(" ", gap)), " "))
	}
	return strings.TrimLeft(strings.Join(shown, "\n"), "\n")
}

// String shows the table, its cost unless that is 0, and the bound if there is one.
func (s *Solution) String() string {
	if s == nil {
		return "<nil>"
	}
	shown := s.Table.String()
	if s.Cost != nil && (s.Cost.Sign() != 0 || s.Bound != nil) {
		shown += "\ncost " + fraction(s.Cost)
		if s.Bound != nil {
			shown += ", and no table costs less than " + fraction(s.Bound)
		}
	}
	return shown
}

// fraction returns v as a decimal if that is short and exact, and otherwise as a quotient.
func fraction(v *big.Rat) string {
	const longest = 64 // bits
	above := num.FromBig(v.Num())
	if v.IsInt() {
		return text.Number(above)
	}
	if above.BitLen()+v.Denom().BitLen() <= longest {
		if digits, exact := v.FloatPrec(); exact {
			return v.FloatString(digits)
		}
	}
	return text.Number(above) + "/" + text.Number(num.FromBig(v.Denom()))
}
