package records

import (
	"slices"
	"strconv"
	"strings"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/text"
)

// GroupedBy returns c with other columns as its groupings, and stops m if a level is in two groups.
func (c Column) GroupedBy(m *halt.Meter, columns []Column) Column {
	for _, by := range columns {
		m.Reserve("the groupings", len(c.Levels), 16)
		of := make([]string, len(c.Levels)) // no label is empty
		for row, level := range c.Of {
			group := by.Levels[by.Of[row]]
			if of[level] != "" && of[level] != group {
				m.Stop(fault.Invalid("%s %s is in both %s %s and %s%s", c.Name, text.Quote(c.Levels[level]),
					by.Name, text.Quote(of[level]), text.Quote(group), Lookalike([]string{of[level]}, []string{group})))
			}
			of[level] = group
		}
		c.Groups = append(c.Groups, Grouping{by.Name, of})
	}
	return c
}

// Combinations returns the column whose levels are the combinations of labels that the rows have.
// Each column of d is a grouping of it.
func (d *Data) Combinations(m *halt.Meter, name string) Column {
	m.Reserve("the combinations", len(d.Counts), 64+16*len(d.Columns))
	c, positions := Column{Axis{Name: name}, make([]int32, len(d.Counts))}, map[string]int32{}
	labels := make([]string, len(d.Columns))
	for row := range c.Of {
		for i, column := range d.Columns {
			labels[i] = column.Levels[column.Of[row]]
		}
		combination := join(labels)
		level, seen := positions[combination]
		if !seen {
			level = int32(len(c.Levels))
			positions[combination], c.Levels = level, append(c.Levels, combination)
		}
		c.Of[row] = level
	}
	return c.GroupedBy(m, d.Columns)
}

// join returns the label of a combination, such as "old/f". No two combinations get the same. It changes the slice.
func join(labels []string) string {
	for i, label := range labels {
		if strings.ContainsAny(label, `/"`) {
			labels[i] = strconv.Quote(label)
		}
	}
	return strings.Join(labels, "/")
}

// columnsOf returns the columns of labels for some axes: each axis, and then its groupings. An
// axis of combinations has no column of its own, which would say the same again.
func columnsOf(axes []Axis) (columns []labelColumn) {
	stride := 1
	for _, a := range slices.Backward(axes) {
		for _, g := range slices.Backward(a.Groups) {
			columns = append(columns, labelColumn{g, stride})
		}
		if !a.isCombined() {
			columns = append(columns, labelColumn{Grouping{a.Name, a.Levels}, stride})
		}
		stride *= len(a.Levels)
	}
	slices.Reverse(columns)
	return columns
}

// isCombined reports whether the levels of a are the combinations of several groupings.
func (a Axis) isCombined() bool {
	labels := make([]string, len(a.Groups))
	for level, label := range a.Levels {
		for i, g := range a.Groups {
			labels[i] = g.Of[level]
		}
		if len(labels) < 2 || join(labels) != label {
			return false
		}
	}
	return true
}

// A labelColumn is an axis or a grouping in a table that is written.
type labelColumn struct {
	Grouping
	stride int // the cells from one level of the axis to the next
}

// labelsOf returns those of a cell, with room for one more.
func labelsOf(columns []labelColumn, cell int) []string {
	labels := make([]string, len(columns), len(columns)+1)
	for i, c := range columns {
		labels[i] = c.Of[cell/c.stride%len(c.Of)]
	}
	return labels
}

func namesOf(columns []labelColumn) (names []string) {
	for _, c := range columns {
		names = append(names, c.Name)
	}
	return names
}
