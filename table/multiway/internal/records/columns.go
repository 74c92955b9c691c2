package records

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

var (
	// noName matches what pandas and readr call a column that had no name.
	noName = regexp.MustCompile(`^(|Unnamed: \d+(\.\d+)?|\.\.\.\d+)$`)

	indexName = regexp.MustCompile(`(?i)^(x(\.?\d+)?|_?id|index|level_0|row ?(id|names?|num(ber)?|no\.?)?|line|n[or]\.?|obs|#)$`)
	shareName = regexp.MustCompile(`(?i)%|per ?cent|\b(pct|share|prop(ortion)?)\b`)
)

// A column is a column of labels.
type column struct {
	Column
	at     int // in the header
	isAxis bool
}

// key returns a hash of the label of a row. The key of several columns is the sum of theirs.
func (c *column) key(row int) uint64 {
	return num.Scatter(int(c.Of[row])) * (num.Scatter(-1-c.at) | 1)
}

// code returns the column at a place in the header.
func (s *sheet) code(name string, at int, isAxis bool) *column {
	const levelBytes = 128
	s.m.Reserve("reading the labels", len(s.rows), 4)
	c := &column{Column{Axis{Name: name}, make([]int32, len(s.rows))}, at, isAxis}
	positions := map[string]int32{}
	for i, r := range s.rows {
		level, seen := positions[r.field(at)]
		if !seen {
			level = int32(len(c.Levels))
			if level&(level-1) == 0 { // look ahead to the next power of two
				s.m.Reserve("reading the labels", len(c.Levels), 2*levelBytes)
			}
			positions[r.field(at)], c.Levels = level, append(c.Levels, r.field(at))
		}
		c.Of[i] = level
	}
	return c
}

func (s *sheet) firstRow(c *column, level int) row { return s.rows[slices.Index(c.Of, int32(level))] }

// keys returns the key of each row in some columns.
func (s *sheet) keys(columns []*column) []uint64 {
	s.m.Reserve("reading the labels", len(s.rows), 3*8) // and two copies
	keys := make([]uint64, len(s.rows))
	for _, c := range columns {
		for i := range keys {
			keys[i] += c.key(i)
		}
	}
	return keys
}

// combinations returns how many different rows some columns make.
func (s *sheet) combinations(columns []*column) int { return countDistinct(s.keys(columns)) }

func countDistinct(keys []uint64) int {
	slices.Sort(keys)
	return len(slices.Compact(keys))
}

// without returns the columns other than c.
func (s *sheet) without(c *column) []*column {
	return slices.DeleteFunc(slices.Clone(s.columns), func(other *column) bool { return other == c })
}

// isRedundant reports whether the other columns tell as many rows apart without c.
func (s *sheet) isRedundant(c *column) bool {
	return s.combinations(s.without(c)) == s.combinations(s.columns)
}

// chooseColumns sets the columns of labels.
func (s *sheet) chooseColumns() {
	if len(s.Axes) == 0 {
		for at, name := range s.header.fields {
			c := s.code(name, at, true)
			unused := slices.Equal(c.Levels, []string{""}) && (name == "" || at > s.header.count)
			if at != s.header.count && !unused {
				s.columns = append(s.columns, c)
			}
		}
		s.screenAxes()
		return
	}
	taken := map[int]bool{s.header.count: true}
	for _, name := range s.Axes {
		at := s.columnOf(name)
		if taken[at] {
			s.header.reject(s.m, "the column %s is asked for twice", text.Quote(s.header.fields[at]))
		}
		taken[at], s.columns = true, append(s.columns, s.code(name, at, true))
	}
	if s.Count == "" || s.combinations(s.columns) == len(s.rows) {
		return
	}
	// The table adds up over other columns, and those may have totals too.
	for at, name := range s.header.fields {
		if taken[at] {
			continue
		}
		c := s.code(name, at, false)
		if len(c.Levels) < len(s.rows) || countFigures(c.Levels) < len(s.rows) && len(s.rows) <= fewRows {
			s.columns = append(s.columns, c)
		}
	}
	s.dropRedundant()
}

// fewRows is the size up to which a column whose labels all differ may still be a classification.
const fewRows = 200

// dropRedundant leaves out the columns that are no axes and tell no rows apart, such as flags
// and percentages. Those with the most levels go first, and those that name a total last.
func (s *sheet) dropRedundant() {
	others, rank := slices.Clone(s.columns[len(s.Axes):]), map[*column]int{}
	for _, c := range others {
		if !slices.ContainsFunc(c.Levels, func(label string) bool { return label != "" && wordingOf(label) != neutral }) {
			rank[c] = len(c.Levels)
		}
	}
	slices.SortStableFunc(others, func(a, b *column) int { return rank[a] - rank[b] })
	keys, all := s.keys(s.columns), s.combinations(s.columns)
	for _, c := range slices.Backward(others) {
		rest := slices.Clone(keys)
		for i := range rest {
			rest[i] -= c.key(i)
		}
		if countDistinct(slices.Clone(rest)) == all {
			keys, s.columns = rest, s.without(c)
		}
	}
}

// screenAxes leaves out the columns that only number the rows, and stops the work at one that
// is likelier to hold figures than labels. It is for axes that the caller has not named.
func (s *sheet) screenAxes() {
	h := s.header
	reject := func(c *column, content string) {
		h.reject(s.m, "column %s seems to hold %s: name the columns that are axes", text.Quote(c.Name), content)
	}
	for _, c := range s.columns {
		runs := numberingRuns(c)
		distinct := len(c.Levels) == len(s.rows) && !slices.ContainsFunc(c.Levels, func(level string) bool { return !isWhole(level) })
		switch {
		case noName.MatchString(c.Name):
			if runs == 0 && !distinct && !s.isRedundant(c) {
				h.reject(s.m, "column %d has no name: give it one, or name the columns that are axes", c.at+1)
			}
			s.columns = s.without(c)
		case runs == 0 && !distinct || !s.hasRival(c):
		case indexName.MatchString(c.Name) && s.isRedundant(c):
			s.columns = s.without(c)
		case runs == 1 && (indexName.MatchString(c.Name) || len(s.rows) > 2 && s.isRedundant(c)):
			reject(c, "row numbers")
		}
	}
	summed := s.all(func(r row) bool { return endsInSum(r.fields[:h.count+1]) })
	for _, c := range slices.Backward(s.columns) {
		s.columnOf(c.Name)
		if len(c.Levels) > 1 && s.hasRival(c) && (s.holdsFigures(c) || summed && c.at == h.count-1 && s.isRedundant(c)) {
			reject(c, "percentages or other figures, as in a wide table")
		}
	}
}

// endsInSum reports whether the last field is the sum of two or more just before it.
func endsInSum(fields []string) bool {
	left, err := strconv.ParseInt(fields[len(fields)-1], 10, 64)
	for parts := 1; err == nil && parts < len(fields); parts++ {
		var part int64
		part, err = strconv.ParseInt(fields[len(fields)-1-parts], 10, 64)
		if left -= part; err == nil && left == 0 && parts > 1 {
			return true
		}
	}
	return false
}

// hasRival reports whether a column other than c has several levels.
func (s *sheet) hasRival(c *column) bool {
	return slices.ContainsFunc(s.without(c), func(other *column) bool { return len(other.Levels) > 1 })
}

// numberingRuns returns how many times a column counts its rows, from 0 or from 1. It returns 0
// if the column does anything else.
func numberingRuns(c *column) (runs int) {
	if c.Levels[0] != "0" && c.Levels[0] != "1" {
		return 0
	}
	first := int(c.Levels[0][0] - '0')
	for i, level := range c.Levels {
		if level != strconv.Itoa(first+i) {
			return 0
		}
	}
	previous := int32(-1)
	for _, level := range c.Of {
		switch {
		case level == 0 && previous != 0:
			runs++
		case level != previous+1:
			return 0
		}
		previous = level
	}
	return runs
}

// holdsFigures reports whether c is likelier to measure the rows than to classify them. A
// classification has labels that recur, and is needed to tell the rows apart.
func (s *sheet) holdsFigures(c *column) bool {
	figures, fractions, share := 0, false, shareName.MatchString(strings.ReplaceAll(c.Name, "_", " "))
	for _, level := range c.Levels {
		number, percent := strings.CutSuffix(level, "%")
		if isFigure(strings.TrimSpace(number)) {
			figures, fractions, share = figures+1, fractions || strings.ContainsAny(number, ".,"), share || percent
		}
	}
	afterCount := c.at > s.header.count && s.columns[0].at < s.header.count
	switch {
	case 2*figures <= len(c.Levels):
		return false
	case share && 2*len(c.Levels) > len(s.rows):
		return true
	}
	return (share || afterCount || fractions && 2*len(c.Levels) > len(s.rows)) && s.isRedundant(c)
}
