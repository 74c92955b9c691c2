// Package records reads, writes and prints labelled counts for package multiway. It knows
// files and the people who save them, and nothing of margins or of solving.
//
// Reading goes in steps, a file for each: split the text into rows (scan.go), find the header
// (header.go), cut off the notes (notes.go), check the rows' fields (fields.go), read the counts
// (counts.go), choose the axes (columns.go), and leave out the totals (totals.go). A step that
// would have to guess stops the meter with an ErrInvalid that names the row and the way out.
package records

import (
	"math/big"

	"github.com/unimod/unimod/internal/num"
)

// An Axis is a way to classify, with its levels.
type Axis struct {
	Name   string
	Levels []string
	Groups []Grouping
}

// A Grouping has a coarser label for each level of an axis.
type Grouping struct {
	Name string
	Of   []string
}

// A Layout says what to read from some records.
type Layout struct {
	Count string   // the column of counts; if empty, each row stands for one
	Axes  []string // the columns of labels; if empty, all but the count
	Keep  []string // labels that are levels, whatever they look like

	Across    Axis // if it has a name, the columns of counts of a wide table; by default, all but Axes
	Fractions bool // counts may have decimals, and are all scaled by a power of ten to lose them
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
