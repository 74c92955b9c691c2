package records

import (
	"regexp"
	"strings"
)

// textMark, before a field, makes a spreadsheet take it as text.
const textMark = "'"

// altered matches the labels that a spreadsheet would not show as they are, marked or not.
var altered = regexp.MustCompile(`^'*(` +
	`[-=+@]` + // a formula
	`|(0\d+|\d{12,}|\d+[eE]\d+|\d*\.\d*0)$` + // a code that is spelled otherwise as a number
	`|((0?[1-9]|1[0-2])[-/]\d+|[1-9]\d*[-/](0?[1-9]|1[0-2]))$` + // a range that passes for a date, such as 5-9
	`)`)

// mark returns a label as it is written to a file.
func mark(label string) string {
	if altered.MatchString(label) {
		return textMark + label
	}
	return label
}

// unmark undoes mark. Any other apostrophe belongs to its label, as in 's-Hertogenbosch.
func unmark(field string) string {
	if label, marked := strings.CutPrefix(field, textMark); marked && altered.MatchString(label) {
		return label
	}
	return field
}
