package records

import (
	"slices"
	"strings"
	"unicode"
)

// A wording is how much a label sounds like that of a total.
type wording int

const (
	neutral    wording = iota
	suggestive         // such as "T", "All" or "Total loss"
	explicit           // such as "Total:", "Both sexes" or a blank
)

var (
	totalWords = strings.Fields(`total totals subtotal subtotals sum totalt totaal totale totalen totaux summa summe
		insgesamt gesamt zusammen gesamtergebnis ensemble yhteensä ogółem razem celkem összesen всего итого 合計 合计 総数 计`)
	totalPhrases    = []string{"", "grand total", "sub total", "both sexes", "all ages", "all persons", "i alt", "total général"}
	suggestiveWords = strings.Fields(`all both overall combined tot persons everyone alle begge tous toutes todos ambos tutti`)
)

// wordings returns that of each level of a column. The one label that it shares with other
// columns is suggestive in any language, as in the row "North, Kokku, Kokku".
func (s *sheet) wordings(c *column) []wording {
	const mostLevels = 1000 // of a column in which shared labels are sought
	wordings, shared := make([]wording, len(c.Levels)), []int(nil)
	for level, label := range c.Levels {
		wordings[level] = wordingOf(label)
		if label == "" && !c.isAxis { // it may be a missing answer
			wordings[level] = suggestive
		}
		has := func(other *column) bool {
			return other != c && len(other.Levels) <= mostLevels && slices.Contains(other.Levels, label)
		}
		if len(c.Levels) <= mostLevels && !isFigure(label) && slices.ContainsFunc(s.columns, has) {
			shared = append(shared, level)
		}
	}
	if len(shared) == 1 {
		wordings[shared[0]] = max(wordings[shared[0]], suggestive)
	}
	return wordings
}

func wordingOf(label string) wording {
	words := strings.FieldsFunc(strings.ToLower(label), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	phrase := strings.Join(words, " ")
	hints := func(word string) bool {
		return slices.Contains(totalWords, word) || slices.Contains(suggestiveWords, word)
	}
	switch {
	case phrase == "" && label != "": // such as "-" or "*"
		return suggestive
	case slices.Contains(totalWords, phrase) || slices.Contains(totalPhrases, phrase):
		return explicit
	case strings.Contains(phrase, "other"): // "All other countries" is a remainder
		return neutral
	case phrase == "t" || slices.ContainsFunc(words, hints):
		return suggestive
	}
	return neutral
}
