package records

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// The evidence, in bits, that decides about a level.
const (
	likelyBits  = 6  // a level with a suggestive label is a total
	doubtBits   = 10 // any level may be one
	certainBits = 24 // any level is one
)

// A total may miss the sum of its parts by one part in so many.
const (
	closeParts  = 20 // if it was rounded on its own
	nearParts   = 8  // if it covers some whom the table leaves out
	coarseParts = 3  // if the counts are small beside the base of their rounding
)

// A verdict says what a level is.
type verdict int

const (
	category verdict = iota
	doubtful
	total
)

// A suspect is a level that may be a total.
type suspect struct {
	finding
	column  *column
	level   int
	wording wording
	largest bool // no level of its column adds up to more
	half    bool // and it makes up about half of the column
}

// dropTotals leaves out the rows that are totals of others, and stops the work at one that may be.
// Suspects are found by their wording, or else by making up half of their column.
func (s *sheet) dropTotals() {
	for s.Count != "" {
		byWording := s.suspects(func(p suspect) bool { return p.wording != neutral })
		if s.drop(byWording) {
			continue
		}
		bySize := s.suspects(func(p suspect) bool { return p.half && len(p.column.Levels) > 2 })
		if s.drop(bySize) {
			continue
		}
		for _, p := range slices.Concat(byWording, bySize) {
			if p.verdict() == doubtful {
				s.rejectTotal(p.column, p.level)
			}
		}
		s.checkSubtotals()
		return
	}
}

// suspects returns the levels that are picked, each with the findings of its rows.
func (s *sheet) suspects(pick func(suspect) bool) (suspects []*suspect) {
	const suspectBytes = 512
	byLevel := make([][]*suspect, len(s.columns))
	for k, c := range s.columns {
		sums := s.sumsBy(c)
		all, most := num.Sum(sums), slices.MaxFunc(sums, num.Int.Cmp)
		byLevel[k] = make([]*suspect, len(c.Levels))
		for level, w := range s.wordings(c) {
			p := suspect{column: c, level: level, wording: w, largest: sums[level].Eq(most)}
			p.half = p.largest && most.Lsh(1).Sub(all).Abs().Mul(num.Of(closeParts)).Less(all)
			if len(c.Levels) > 1 && pick(p) && !slices.Contains(s.Keep, c.Levels[level]) {
				s.m.Stop(s.memory.Add(suspectBytes))
				picked := p
				byLevel[k][level], suspects = &picked, append(suspects, &picked)
			}
		}
	}
	if len(suspects) > 0 {
		s.compareRows(byLevel)
	}
	return suspects
}

// sumsBy returns the sum of the counts at each level of a column.
func (s *sheet) sumsBy(c *column) []num.Int {
	s.m.Reserve("the search for totals", len(c.Levels), 4*num.Bytes)
	sums := make([]num.Int, len(c.Levels))
	for i, level := range c.Of {
		sums[level] = s.m.Made(sums[level].Add(s.counts[i]))
	}
	return sums
}

// verdict weighs the wording and the figures: the plainer the one, the less it takes of the other.
func (p *suspect) verdict() verdict {
	label := p.column.Levels[p.level]
	fits := p.fitting == p.rows && p.several && p.within(closeParts)
	enough := [...]float64{neutral: certainBits, suggestive: likelyBits, explicit: 0}[p.wording]
	switch {
	case fits && p.bits() >= enough && (p.wording != neutral || p.rows > 1):
		return total
	case label == "" && p.column.isAxis: // it is refused for being empty
		return category
	case 4*p.fitting >= 3*p.rows && p.bits() >= doubtBits:
		return doubtful
	case p.wording == neutral || p.total.IsZero():
		return category
	}
	exact := p.miss.IsZero() && (p.bits() > 0 || p.column.isAxis && len(label) > 1) // T is also the opposite of F
	near := p.within(nearParts) || p.fitting == p.rows && p.rows > 2 && p.within(coarseParts)
	tooLarge := p.wording == explicit && (p.largest || !p.parts.IsZero() && p.parts.Less(p.total))
	if exact || tooLarge || near && (p.wording == explicit || p.column.isAxis && p.several) {
		return doubtful
	}
	return category
}

// drop leaves out the rows of those suspects that are totals, and reports whether there are any.
func (s *sheet) drop(suspects []*suspect) bool {
	totals, first := map[*column]map[int32]bool{}, (*suspect)(nil)
	for _, p := range suspects {
		if p.verdict() == total {
			if totals[p.column] == nil {
				totals[p.column] = map[int32]bool{}
			}
			totals[p.column][int32(p.level)], first = true, cmp.Or(first, p)
		}
	}
	if first == nil {
		return false
	}
	kept := 0
	for i := range s.rows {
		if !slices.ContainsFunc(s.columns, func(c *column) bool { return totals[c][c.Of[i]] }) {
			s.rows[kept], s.counts[kept] = s.rows[i], s.counts[i]
			kept++
		}
	}
	if kept == 0 {
		s.rejectTotal(first.column, first.level)
	}
	s.rows, s.counts = s.rows[:kept], s.counts[:kept]
	for k, c := range s.columns {
		s.columns[k] = s.code(c.Name, c.at, c.isAxis)
	}
	return true
}

func (s *sheet) rejectTotal(c *column, level int) {
	s.firstRow(c, level).reject(s.m, "in column %s, %s seems to be the sum of other levels: remove the totals, or put the label in Layout.Keep if it is none",
		text.Quote(c.Name), text.Quote(c.Levels[level]))
}
