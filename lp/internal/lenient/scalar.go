package lenient

import (
	"encoding/json"
	"fmt"
	"math/big"
	"reflect"
	"regexp"
	"strings"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/text"
)

var intType, ratType = reflect.TypeFor[big.Int](), reflect.TypeFor[big.Rat]()

// thousands matches a whole number that is a thousand times as large where points group digits.
// In a number of JSON they never do, but a string may have been formatted for people.
var thousands = regexp.MustCompile(`^\s*[+-]?[1-9]\d{0,2}\.000\s*$`)

// scalar reads a number, a string or a truth value, with or without quotes.
func (d *decoder) scalar(t json.Token, v reflect.Value) error {
	var s string
	switch t := t.(type) {
	case json.Number:
		s = string(t)
	case string:
		s = t
		if (v.Type() == intType || v.CanInt()) && thousands.MatchString(s) {
			return fault.Invalid("the point in %s may mark decimals or thousands; write the integer without it", text.Quote(s))
		}
	case bool:
		s = fmt.Sprint(t)
	}
	switch {
	case v.Kind() == reflect.String:
		v.SetString(s)
		return d.memory.Add(float64(len(s)))
	case v.Kind() == reflect.Bool && (s == "true" || s == "false"):
		v.SetBool(s == "true")
	case v.Type() == ratType:
		r, err := text.ParseRat(s)
		if err != nil {
			return fmt.Errorf("%w%s", err, hint(s))
		}
		v.Set(reflect.ValueOf(r).Elem())
		return d.memory.Add(digitBytes(r.Num()) + digitBytes(r.Denom()))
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
	return d.memory.Add(digitBytes(n))
}

// digitBytes returns the memory behind v. A few bytes of text, such as 1e99999, can stand for many.
func digitBytes(v *big.Int) float64 { return float64(cap(v.Bits()) * limit.WordBytes) }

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
