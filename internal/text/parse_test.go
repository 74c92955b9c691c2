package text

import (
	"errors"
	"strings"
	"testing"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/limit"
)

func TestEverySpellingGivesTheExactValue(t *testing.T) {
	for s, want := range map[string]string{
		"1e+05": "100000", "3.0": "3", " +7 ": "7", "-0": "0", "010": "10", "1.50E1": "15", "1200e-2": "12",
		"5.": "5", "0e999999999": "0", "9007199254740993.0": "9007199254740993", "1e20": "100000000000000000000",
		"6/3": "2", "-.5": "-1/2", "0.1": "1/10", "25e-3": "1/40", "010/3": "10/3", "1 / -4": "-1/4", "1.5/2": "3/4",
	} {
		if r, err := ParseRat(s); err != nil || r.RatString() != want {
			t.Errorf("ParseRat(%q) = %v, %v, want %s", s, r, err, want)
		}
		v, err := ParseInt(s)
		if whole := !strings.Contains(want, "/"); whole && v.String() != want || !whole && !errors.Is(err, fault.ErrInvalid) {
			t.Errorf("ParseInt(%q) = %v, %v for the value %s", s, v, err, want)
		}
	}
}

func TestOtherTextIsRefused(t *testing.T) {
	for _, s := range []string{
		"", " ", "NA", "NaN", "Inf", ".", "-", "e5", "1e", "1e+", "1e1.5", "1.2.3", "--1", "1,000", "1 000", "1_000",
		"0x10", "1p3", "1/0", "1/", "/2", "1/2/3", "1-2", ".-5", "\xff",
	} {
		if r, err := ParseRat(s); !errors.Is(err, fault.ErrInvalid) {
			t.Errorf("ParseRat(%q) = %v, %v", s, r, err)
		}
	}
}

func TestTheLimitOnDigitsIsOnTheValue(t *testing.T) {
	zeros := strings.Repeat("0", limit.Digits)
	for s, fits := range map[string]bool{
		"1e199999": true, "1e-199999": true, zeros + "1." + zeros: true,
		"1e200000": false, "1" + zeros: false, "1e999999999": false, "1e-999999999": false,
		"1e" + strings.Repeat("9", 30): false, "1e150000/1e-150000": false,
	} {
		if _, err := ParseRat(s); fits && err != nil || !fits && !errors.Is(err, fault.ErrLimit) {
			t.Errorf("ParseRat(%s): %v", Quote(s), err)
		}
	}
}
