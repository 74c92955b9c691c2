package text

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Block is so many copies of a matrix.
type Block struct {
	Count  *big.Int
	Matrix [][]*big.Int
}

// A listing shows no more than this of a solution.
const maxLines, maxBlocks, maxRows, maxCols = 40, 4, 8, 8

// Listing returns the first few blocks of the first few types as aligned
// matrices, and says what it leaves out. The noun is what a block counts.
func Listing[T any](types [][]T, block func(T) Block, noun string, cost, bound *big.Int) string {
	var lines []string
	for k, blocks := range types {
		if len(lines) >= maxLines {
			lines = append(lines, "... and "+more(len(types)-k, "type"))
			break
		}
		if len(blocks) == 0 {
			lines = append(lines, fmt.Sprintf("type %d, no %ss", k, noun))
		}
		for i, b := range blocks {
			if i == maxBlocks || i > 0 && len(lines) >= maxLines {
				lines = append(lines, fmt.Sprintf("... and %s of type %d", more(len(blocks)-i, "pattern"), k))
				break
			}
			b := block(b)
			lines = append(lines, fmt.Sprintf("type %d, %s:", k, Plural(short(b.Count), noun)))
			lines = append(lines, grid(b.Matrix)...)
		}
	}
	if len(types) == 0 {
		lines = append(lines, "no "+noun+"s")
	}
	if bound != nil {
		lines = append(lines, "cost "+short(cost)+", and none below "+short(bound))
	} else if cost != nil && cost.Sign() != 0 {
		lines = append(lines, "cost "+short(cost))
	}
	return strings.Join(lines, "\n")
}

func more(n int, noun string) string { return Plural(strconv.Itoa(n), "more "+noun) }

// short returns v in at most about 24 characters, and exactly if it is round.
func short(v *big.Int) string {
	if v == nil {
		return "nil"
	}
	all := v.String()
	if lead := strings.TrimRight(all, "0"); len(all) > 24 && len(lead) <= 12 {
		return strings.TrimPrefix(fmt.Sprintf("%s×10^%d", lead, len(all)-len(lead)), "1×")
	}
	return abridge(all, 24, 4)
}

// grid returns the top left corner of a matrix, with its columns aligned.
func grid(matrix [][]*big.Int) (lines []string) {
	cells := make([][]string, min(len(matrix), maxRows))
	var widths [maxCols]int
	for i := range cells {
		for j, v := range matrix[i][:min(len(matrix[i]), maxCols)] {
			cells[i] = append(cells[i], short(v))
			widths[j] = max(widths[j], utf8.RuneCountInString(cells[i][j]))
		}
	}
	for i, row := range cells {
		line := ""
		for j, cell := range row {
			line += fmt.Sprintf("  %*s", widths[j], cell)
		}
		if hidden := len(matrix[i]) - len(row); hidden > 0 {
			line += "  ... " + more(hidden, "column")
		}
		lines = append(lines, line)
	}
	if hidden := len(matrix) - len(cells); hidden > 0 {
		lines = append(lines, "  ... "+more(hidden, "row"))
	}
	return lines
}
