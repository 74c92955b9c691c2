package lenient

import (
	"encoding/json"
	"fmt"
	"math/big"
	"reflect"
	"strings"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/text"
)

var intType, ratType = reflect.TypeFor[big.Int](), reflect.TypeFor[big.Rat]()

// scalar reads a number, a string or a truth value. Quotes make no difference.
func (d *decoder) scalar(t json.Token, v reflect.Value) error {
	var s string
	switch t := t.(type) {
	case json.Number:
		s = string(t)
	case string:
		s = t
	case bool:
		s = fmt.Sprint(t)
	}
	switch {
	case v.Kind() == reflect.String:
		v.SetString(s)
	case v.Kind() == reflect.Bool && (s == "true" || s == "false"):
		v.SetBool(s == "true")
	case v.Type() == ratType:
		r, err := text.ParseRat(s)
		if err != nil {
			return fmt.Errorf("%w%s", err, hint(s))
		}
		v.Set(reflect.ValueOf(r).Elem())
		return d.numbers.add(r.Num().BitLen() + r.Denom().BitLen())
	case v.Type() == intType || v.CanInt():
		return d.integer(s, v)
	default:
		return mismatch(text.Quote(s), v)
	}
	return nil
}

func (d *decoder) integer(s string, v reflect.Value) error {
	n, err := text.ParseInt(s)
	switch {
	case err != nil:
		return fmt.Errorf("%w%s", err, hint(s))
	case v.Type() == intType:
		v.Set(reflect.ValueOf(n).Elem())
	case !n.IsInt64() || v.OverflowInt(n.Int64()):
		return fault.Invalid("%s does not fit in an %v", text.Quote(s), v.Kind())
	default:
		v.SetInt(n.Int64())
	}
	return d.numbers.add(n.BitLen())
}

// hint returns advice for text that starts as R and Python spell a missing or infinite number.
func hint(s string) string {
	for _, word := range []string{"NA", "NaN", "None", "Inf"} {
		if strings.HasPrefix(strings.TrimLeft(s, " \t\r\n:,+-"), word) {
			return "; for no bound, write null"
		}
	}
	return ""
}

// mismatch returns the error for finding something that v cannot hold.
func mismatch(found string, v reflect.Value) error {
	t := v.Type()
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	want := "a " + t.String()
	switch {
	case t == ratType:
		want = "a number"
	case t == intType || t.Kind() == reflect.Int:
		want = "an integer"
	case t.Kind() == reflect.Struct:
		want = "an object"
	case t.Kind() == reflect.Slice:
		want = "a list"
	case t.Kind() == reflect.Bool:
		want = "true or false"
	}
	return fault.Invalid("%s stands where %s belongs", found, want)
}

// A budget watches the memory of the numbers read. A few bytes, such as 1e99999, can
// stand for many, so the length of the text is no guide.
type budget struct{ used, granted float64 }

// add counts a number of that many bits, and returns an ErrLimit if the numbers so far
// cannot grow by half.
func (b *budget) add(bits int) error {
	const header = 56 // a pointer, a big.Int and its least allocation
	b.used += float64(header + bits/8)
	if b.used <= b.granted {
		return nil
	}
	b.granted = 1.5 * b.used
	return limit.Memory("reading on", b.granted-b.used)
}
