package records

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Lookalike returns the end of a message, on a label of ours that differs from one of theirs only
// in case, in spacing or in how an accent is encoded. It spells out what cannot be seen. If there
// is no such label it returns "".
func Lookalike(ours, theirs []string) string {
	const mostTried = 8 // of the labels with one outline
	byOutline := map[string][]string{}
	for _, label := range theirs {
		if key := Outline(label); len(byOutline[key]) < mostTried {
			byOutline[key] = append(byOutline[key], label)
		}
	}
	for _, a := range ours {
		for _, b := range byOutline[Outline(a)] {
			if how := difference(a, b); how != "" {
				return fmt.Sprintf("; %s and %s differ only in %s", strconv.QuoteToASCII(a), strconv.QuoteToASCII(b), how)
			}
		}
	}
	return ""
}

// difference says in what two labels with one outline differ, or returns "" if it is in a letter.
func difference(a, b string) string {
	switch {
	case strings.EqualFold(a, b):
		return "case"
	case unspaced(a) == unspaced(b):
		return "spacing"
	case strings.EqualFold(unspaced(a), unspaced(b)):
		return "case and spacing"
	case strings.ContainsFunc(a, isAccent) != strings.ContainsFunc(b, isAccent):
		return "accents, which one of them has as combining characters"
	}
	return ""
}

// Outline returns a label in lower case, without spaces, and with ? for each letter that is not
// plain ASCII. The standard library cannot join a letter and its accent, but this hides both forms.
func Outline(label string) string {
	var letters []rune
	for _, c := range strings.ToLower(unspaced(label)) {
		switch {
		case isAccent(c) && len(letters) > 0:
			letters[len(letters)-1] = '?'
		case c > unicode.MaxASCII:
			letters = append(letters, '?')
		default:
			letters = append(letters, c)
		}
	}
	return string(letters)
}

func unspaced(label string) string { return strings.Join(strings.FieldsFunc(label, isInvisible), "") }

func isAccent(c rune) bool { return unicode.Is(unicode.Mn, c) }
