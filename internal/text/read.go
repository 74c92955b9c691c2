package text

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"unicode/utf16"

	"github.com/unimod/unimod/internal/limit"
)

// ByteOrderMark is the character with which Windows starts a file of Unicode text.
const ByteOrderMark = "\uFEFF"

// Read returns all of r without a byte-order mark, or an ErrLimit if it does not fit in memory.
// It turns UTF-16 that has the mark into UTF-8. Any other encoding would be a guess, so it
// leaves the bytes as they are for the caller to refuse.
func Read(r io.Reader) (string, error) {
	var data []byte
	for {
		if len(data) == cap(data) {
			// The longer buffer, and the string that is made of it.
			if err := limit.Memory("the text", 3*float64(len(data))); err != nil {
				return "", err
			}
			data = slices.Grow(data, len(data)/2+bytes.MinRead)
		}
		n, err := r.Read(data[len(data):cap(data)])
		data = data[:len(data)+n]
		if err == io.EOF {
			return decode(data)
		}
		if err != nil {
			return "", err
		}
	}
}

func decode(data []byte) (string, error) {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(data) < 2 || len(data)%2 != 0 || order.Uint16(data) != '\uFEFF' {
			continue
		}
		const copies = 8 // as units, as runes that grow by appending, and as a string
		if err := limit.Memory("the text", copies*float64(len(data))); err != nil {
			return "", err
		}
		units := make([]uint16, len(data)/2-1)
		for i := range units {
			units[i] = order.Uint16(data[2+2*i:])
		}
		return string(utf16.Decode(units)), nil
	}
	return string(bytes.TrimLeft(data, ByteOrderMark)), nil
}
