package lenient

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/unimod/unimod/internal/fault"
)

// toUTF8 returns text in UTF-8 with no byte-order mark. It decodes UTF-16 that has the
// mark, as Windows writes it. Any other encoding would be a guess, and is an error.
func toUTF8(data []byte) ([]byte, error) {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(data) >= 2 && len(data)%2 == 0 && order.Uint16(data) == '\uFEFF' {
			units := make([]uint16, len(data)/2)
			for i := range units {
				units[i] = order.Uint16(data[2*i:])
			}
			data = []byte(string(utf16.Decode(units)))
		}
	}
	data = bytes.TrimLeft(data, "\uFEFF")
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if r == 0 || r == utf8.RuneError && size == 1 {
			return nil, fault.Invalid("line %d: the byte %#02x shows that the text is not in UTF-8; save it so", lineOf(data, at), data[at])
		}
		at += size
	}
	return data, nil
}

// lineOf returns the number of the line that holds the byte at an offset.
func lineOf(data []byte, offset int) int { return 1 + bytes.Count(data[:offset], []byte("\n")) }
