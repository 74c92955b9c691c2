// Package limit states, in one place, how large an input or a result may be.
package limit

import (
	"math/big"
	"math/bits"

	"github.com/unimod/unimod/internal/fault"
)

const (
	// Cells is the most entries of a compressed table, a matrix or a tableau.
	Cells = 1 << 30

	// Digits is the length, in decimal, up to which every number is accepted. TooLong counts
	// whole words, and so lets up to 19 more digits pass.
	Digits = 200_000

	// Bits is that length in binary, rounded up.
	Bits = Digits * 3322 / 1000

	// WordBytes is the size of one digit of a big.Int.
	WordBytes = bits.UintSize / 8

	// maxWords holds so many bits, and the same number of them on any target.
	maxWords = (Bits + 63) / 64 * (64 / bits.UintSize)
)

// TooLong reports whether v is past the limit on digits. A nil v is not.
func TooLong(v *big.Int) bool { return v != nil && len(v.Bits()) > maxWords }

// Long returns the ErrLimit for the named number that is TooLong.
func Long(name string) error {
	return fault.Limit("%s has more than %d digits", name, Digits)
}

// Size returns an ErrLimit if the product of the sides is more than Cells.
func Size(what string, sides ...int) error {
	cells := 1.0
	for _, n := range sides {
		cells *= float64(n)
	}
	if cells > Cells {
		return fault.Limit("%s has %.12g cells, and the limit is %d", what, cells, Cells)
	}
	return nil
}
