// Package records reads, writes and prints labelled counts for package multiway. It knows
// files and the people who save them, and nothing of margins or of solving.
//
// Reading goes in steps, a file for each: split the text into rows (scan.go), find the header
// (header.go), cut off the notes (notes.go), check the rows' fields (fields.go), read the counts
// (counts.go), choose the axes (columns.go), and leave out the totals (totals.go). A step that
// would have to guess stops the meter with an ErrInvalid that names the row and the way out.
package records

import (
	"iter"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// An Axis is a way to classify, with its levels.
type Axis struct {
	Name   string
	Levels []string
}

// A Layout says what to read from some records.
type Layout struct {
	Count string   // the column of counts; if empty, each row stands for one
	Axes  []string // the columns of labels; if empty, all but the count
	Keep  []string // labels that are levels, whatever they look like
}

// Data is what was read, a row at a time. It takes no memory for a combination of levels
// that has no row.
type Data struct {
	Columns []Column
	Counts  []num.Int // by row
}

// A Column is an axis, with its levels in the order in which they first appear.
type Column struct {
	Axis
	Of []int32 // the level of each row
}

// A Table is what is written or printed. It has a cell for each combination of levels, the
// last axis varying fastest. A nil cell has no bound.
type Table struct {
	Axes  []Axis
	Cells []*big.Int
}

// Labels yields the index of each cell of a table with the given axes, and its level on each.
func Labels(axes []Axis) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		if slices.ContainsFunc(axes, func(a Axis) bool { return len(a.Levels) == 0 }) {
			return
		}
		for cell := 0; ; cell++ {
			levels, rest := make([]string, len(axes)), cell
			for i, a := range slices.Backward(axes) {
				levels[i], rest = a.Levels[rest%len(a.Levels)], rest/len(a.Levels)
			}
			if rest > 0 || !yield(cell, levels) {
				return
			}
		}
	}
}

func namesOf(axes []Axis) (names []string) {
	for _, a := range axes {
		names = append(names, a.Name)
	}
	return names
}
