package records

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// A printed table has no more rows than this, and no more levels across.
const maxRows, maxAcross = 60, 12

// String shows t with its labels: the last axis across, unless it is long or has groupings, and the others down.
// Of a large table it shows the beginning, and says how much it leaves out.
func (t Table) String() string {
	down, across := t.Axes, Axis{Levels: []string{""}}
	if last := len(down) - 1; last > 0 && len(down[last].Levels) <= maxAcross && len(down[last].Groups) == 0 {
		down, across = down[:last], down[last]
	}
	columns, width := columnsOf(down), len(across.Levels)
	lines := [][]string{append(namesOf(columns), across.Levels...)}
	var above []string
	for i := range min(len(t.Cells)/width, maxRows) {
		levels := labelsOf(columns, i)
		line := slices.Clone(levels)
		for a := 0; a < len(above) && above[a] == levels[a]; a++ {
			line[a] = ""
		}
		for _, v := range t.Cells[i*width:][:width] {
			line = append(line, showCell(v))
		}
		lines, above = append(lines, line), levels
	}
	shown := layOut(lines, len(columns), across.Name)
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
