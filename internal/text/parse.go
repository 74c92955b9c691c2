package text

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/limit"
)

// ParseInt is [ParseRat] for a number that must be an integer, such as 3.0 or 1e+05.
func ParseInt(s string) (*big.Int, error) {
	if v, err := strconv.ParseInt(s, 10, 64); err == nil {
		return big.NewInt(v), nil
	}
	r, err := ParseRat(s)
	if err != nil {
		return nil, err
	}
	if !r.IsInt() {
		return nil, fault.Invalid("%s is not an integer", Quote(s))
	}
	return r.Num(), nil
}

// ParseRat returns the exact value of a decimal number, such as -12, 0.25 or 1e+05, or of
// a quotient of two, such as 3/4. Spaces may surround each.
//
// An error is an ErrInvalid, or an ErrLimit for a number of too many digits, which is
// never computed. It begins with s in quotes, and the caller adds where s stands.
func ParseRat(s string) (*big.Rat, error) {
	above, below, isQuotient := strings.Cut(s, "/")
	r, err := parseDecimal(above, s)
	if err != nil || !isQuotient {
		return r, err
	}
	divisor, err := parseDecimal(below, s)
	if err != nil {
		return nil, err
	}
	if divisor.Sign() == 0 {
		return nil, fault.Invalid("%s divides by zero", Quote(s))
	}
	r.Quo(r, divisor)
	if limit.TooLong(r.Num()) || limit.TooLong(r.Denom()) {
		return nil, limit.Long(Quote(s))
	}
	return r, nil
}

// parseDecimal reads a part of the number s that has no slash.
func parseDecimal(part, s string) (*big.Rat, error) {
	mantissa, exponent, hasExponent := strings.Cut(strings.ToLower(strings.TrimSpace(part)), "e")
	whole, fraction, _ := strings.Cut(unsigned(mantissa), ".")
	if !isDigits(whole+fraction) || hasExponent && !isDigits(unsigned(exponent)) {
		return nil, fault.Invalid("%s is not a number", Quote(s))
	}
	padded := strings.TrimLeft(whole+fraction, "0")
	digits := strings.TrimRight(padded, "0")
	if digits == "" {
		return new(big.Rat), nil
	}

	// The value is digits × 10^shift. A missing exponent parses as 0, and a vast one as ±2^47.
	shift, _ := strconv.ParseInt(exponent, 10, 48)
	shift += int64(len(padded) - len(digits) - len(fraction))
	if int64(len(digits))+max(shift, 0) > limit.Digits || -shift >= limit.Digits {
		return nil, limit.Long(Quote(s))
	}
	v, _ := new(big.Int).SetString(digits, 10)
	if mantissa[0] == '-' {
		v.Neg(v)
	}
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(max(shift, -shift)), nil)
	if shift < 0 {
		return new(big.Rat).SetFrac(v, power), nil
	}
	return new(big.Rat).SetInt(v.Mul(v, power)), nil
}

// unsigned returns s without its sign, if it has one.
func unsigned(s string) string {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		return s[1:]
	}
	return s
}

func isDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// Quote returns the start of a piece of input, in quotes, for an error message.
func Quote(s string) string {
	const shown = 40
	if len(s) <= shown {
		return strconv.Quote(s)
	}
	return strconv.Quote(strings.ToValidUTF8(s[:shown], "") + "...")
}
