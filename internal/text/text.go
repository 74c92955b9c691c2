// Package text writes numbers, lists and solutions for people to read.
package text

import (
	"fmt"
	"strings"

	"github.com/unimod/unimod/internal/num"
)

// Number returns v in decimal for an error message. It leaves out the middle of
// a number that would run over several lines.
func Number(v num.Int) string { return abridge(v.String(), 128, 20) }

// abridge returns a number in full if it has at most limit digits, and otherwise only
// that many ends digits from either end.
func abridge(all string, limit, ends int) string {
	digits := strings.TrimPrefix(all, "-")
	if len(digits) <= limit {
		return all
	}
	return fmt.Sprintf("%s...%s (%d digits)", all[:len(all)-len(digits)+ends], digits[len(digits)-ends:], len(digits))
}

// Bound returns "at most 40" for a bound of 40 on a value that needs to be
// larger, and "at least 40" for one that needs to be smaller.
func Bound(need, bound num.Int) string {
	if bound.Less(need) {
		return "at most " + Number(bound)
	}
	return "at least " + Number(bound)
}

// List returns "a", "a and b" or "a, b and c" for the names of some items, of
// which there is at least one. It cuts a long list short.
func List[T any](items []T, name func(T) string) string {
	const mostNames = 10
	var names []string
	for i, item := range items {
		if i == mostNames {
			names = append(names, fmt.Sprintf("%d more", len(items)-i))
			break
		}
		names = append(names, name(item))
	}
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// Quotes is List for pieces of input, each in quotes.
func Quotes(pieces []string) string { return List(pieces, Quote) }

// Plural returns "1 layer" or "2 layers" for a number and "layer".
func Plural(number, noun string) string {
	if number != "1" {
		noun += "s"
	}
	return number + " " + noun
}
