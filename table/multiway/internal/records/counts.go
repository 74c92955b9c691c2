package records

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// spacers stand between groups of digits in any notation: spaces of four widths, and apostrophes.
const spacers = " \u00a0\u2009\u202f'’"

// A notation is a way to write numbers: 1,234.5 or 1.234,5.
type notation struct {
	pattern *regexp.Regexp
	plain   *strings.Replacer // makes a number that matches into one that package text reads
}

var decimalPoint, decimalComma = newNotation(",", "."), newNotation(".", ",")

func newNotation(group, point string) *notation {
	// Groups have three digits, or in India two before the last three.
	grouped := fmt.Sprintf(`[1-9]\d{0,2}(([%[1]s]\d{3})+|([%[1]s]\d\d)+[%[1]s]\d{3}|([%[2]s]\d{3})+)`, group, spacers)
	pattern := fmt.Sprintf(`^[-+−]?(%[1]s([%[2]s]\d*)?|(\d+[%[2]s]?\d*|[%[2]s]\d+)([eE][-+]?\d+)?)$`, grouped, point)
	pairs := []string{group, "", point, ".", "−", "-"}
	for _, spacer := range spacers {
		pairs = append(pairs, string(spacer), "")
	}
	return &notation{regexp.MustCompile(pattern), strings.NewReplacer(pairs...)}
}

func isWhole(field string) bool { return field != "" && strings.Trim(field, "0123456789") == "" }

// isFigure reports whether a field is a number in some notation.
func isFigure(field string) bool {
	return isWhole(field) || decimalPoint.pattern.MatchString(field) || decimalComma.pattern.MatchString(field)
}

func countFigures(fields []string) (n int) {
	for _, field := range fields {
		if isFigure(field) {
			n++
		}
	}
	return n
}

// readCounts sets how many each row stands for.
func (s *sheet) readCounts() {
	switch {
	case s.Across.Name != "":
		s.lengthen()
	case s.Count != "":
		s.counts = s.readColumn(s.columnOf(s.Count))
	default:
		s.m.Reserve("reading the counts", len(s.rows), num.Bytes)
		s.counts = num.Repeat(num.One, len(s.rows))
	}
	if len(s.decimals) == 0 {
		return
	}
	most := slices.Max(s.decimals)
	for i, decimals := range s.decimals {
		s.counts[i] = s.m.Made(s.counts[i].Mul(num.FromBig(powerOfTen(int(most - decimals)))))
	}
}

func powerOfTen(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }

// readColumn returns the counts in a column without their decimal marks, and notes where those stood.
func (s *sheet) readColumn(at int) []num.Int {
	s.m.Reserve("reading the counts", len(s.rows), 2*num.Bytes)
	counts, n := make([]num.Int, len(s.rows)), s.notationOf(at)
	for i, r := range s.rows {
		digits, decimals := s.readCount(r, at, n)
		counts[i] = s.m.Made(digits)
		if s.Fractions {
			s.decimals = append(s.decimals, int32(decimals))
		}
	}
	return counts
}

// notationOf returns the notation of a column, or nil if its numbers leave that open. One
// number can settle it, such as 1,000,000 or 3,0.
func (s *sheet) notationOf(at int) *notation {
	var short, long bool // there are plain numbers of up to three digits, and of more
	for _, r := range s.rows {
		field := r.field(at)
		if isWhole(field) {
			short, long = short || len(field) <= 3, long || len(field) > 3
			continue
		}
		point, comma := decimalPoint.pattern.MatchString(field), decimalComma.pattern.MatchString(field)
		switch {
		case point && !comma:
			return decimalPoint
		case comma && !point:
			return decimalComma
		}
	}
	lacks := func(mark string) bool { return s.all(func(r row) bool { return !strings.Contains(r.field(at), mark) }) }
	switch {
	case s.separator == ',' && short && !long && lacks("."): // no decimals on the small counts, and no large count without a mark
		return decimalPoint
	case s.Fractions && lacks(","): // the one mark that there is has been said to be for decimals
		return decimalPoint
	case s.Fractions && lacks("."):
		return decimalComma
	}
	return nil
}

// readCount returns a count as digits / 10^decimals.
func (s *sheet) readCount(r row, at int, n *notation) (digits num.Int, decimals int) {
	field := r.field(at)
	if v, err := strconv.ParseInt(field, 10, 64); err == nil {
		return num.Of(v), 0
	}
	reject := func(cause string) {
		r.reject(s.m, "in column %s, %s %s", text.Quote(s.header.fields[at]), text.Quote(field), cause)
	}
	switch {
	case field == "":
		s.rejectEmpty(r, at)
	case strings.Contains(field, "/") && isWhole(strings.ReplaceAll(field, "/", "")):
		reject("may be a fraction or a date: write the count in digits")
	case !isFigure(field):
		reject("is not a number: give the count, or remove the row if it is 0")
	case n == nil && strings.ContainsAny(field, ".,"):
		reject("has a mark for decimals or for thousands, and no other count shows which: write the counts without it, or read weights with Layout.Fractions")
	case n == nil:
		n = decimalPoint
	case !n.pattern.MatchString(field):
		reject("marks decimals or thousands otherwise than the counts above it: write the counts without marks")
	}
	plain := n.plain.Replace(field)
	v, err := text.ParseRat(plain)
	switch {
	case err != nil:
		s.m.Stop(fmt.Errorf("row %d: in column %s, %w", r.number, text.Quote(s.header.fields[at]), err))
	case s.Fractions:
		decimals, _ = v.FloatPrec()
		v.Mul(v, new(big.Rat).SetInt(powerOfTen(decimals)))
	case !v.IsInt():
		reject("is not an integer: round the counts, or read weights with Layout.Fractions")
	case isRounded(plain):
		reject("seems to have been rounded for display: save the counts with all their digits")
	}
	return num.FromBig(v.Num()), decimals
}

// isRounded reports whether a number leaves out digits in the way of a spreadsheet (1.23E+05,
// 1.2E+11) or of printf (1.23457e+06). R writes 1.2e+07 only where that is exact.
func isRounded(number string) bool {
	const (
		printfDecimals = 5
		sheetDecimals  = 2  // of the format Scientific
		sheetExponent  = 11 // from which the format General has no room for all digits
	)
	mantissa, power, _ := strings.Cut(strings.ToLower(number), "e")
	_, decimals, _ := strings.Cut(mantissa, ".")
	exponent, _ := strconv.Atoi(power)
	if decimals == "" || exponent <= len(decimals) {
		return false
	}
	bySheet := strings.Contains(number, "E+") && (len(decimals) >= sheetDecimals || exponent >= sheetExponent)
	return bySheet || len(decimals) >= printfDecimals
}
