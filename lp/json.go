package lp

import (
	"io"
	"reflect"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/lp/internal/lenient"
)

// ReadJSON reads all of r into a problem or solution of any package of this module,
// or into a struct or slice of them. It reads what [encoding/json] writes, and also
// JSON as R, Python, JavaScript and people write it:
//
//   - any exact spelling of a number, with or without quotes, such as 1e+05, 3.0 or
//     "12", and for a rational also 0.25 or "1/4";
//   - [5] for 5, 5 for [5], and {} for null;
//   - a byte-order mark, of UTF-8 or UTF-16.
//
// It guesses nothing. A fraction or the string "12.000" where an integer belongs, an
// unknown or repeated key and any other fault of the text is an [ErrInvalid] that gives
// the line and the path, such as Types[2].Count. A number of too many digits, or a
// value that does not fit in memory, is an [ErrLimit].
//
// The value that into points to is replaced as a whole, or after an error left as it was.
func ReadJSON(r io.Reader, into any) error {
	target := reflect.ValueOf(into)
	if r == nil || target.Kind() != reflect.Pointer || target.IsNil() {
		return fault.Invalid("lp: ReadJSON needs a reader and a pointer, neither nil, and got %T and %T", r, into)
	}
	data, err := text.Read(r)
	if err == nil {
		err = lenient.Unmarshal(data, target.Elem())
	}
	return fault.In("lp", err)
}
