// Package lenient decodes JSON for lp.ReadJSON: lenient about how a value is spelt, and
// strict about what it means.
package lenient

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/text"
)

// maxDepth is more nesting than any problem has. It stops a type that contains itself.
const maxDepth = 100

// Unmarshal sets target to the value in data, or leaves it alone and returns an error.
func Unmarshal(data string, target reflect.Value) error {
	const tokenCopies = 5 // that a json.Decoder makes of one token, which may be all of the text
	if err := cmp.Or(checkUTF8(data), limit.Memory("reading the text", tokenCopies*float64(len(data)))); err != nil {
		return err
	}
	d := &decoder{tokens: json.NewDecoder(strings.NewReader(data)), fields: map[reflect.Type][]reflect.StructField{}}
	d.memory.What = "reading on"
	d.tokens.UseNumber()
	v := reflect.New(target.Type()).Elem()
	if err := d.document(v); err != nil {
		line := lineOf(data, int(d.tokens.InputOffset()))
		return fault.In(fmt.Sprintf("line %d%s", line, d.where()), err)
	}
	target.Set(v)
	return nil
}

func checkUTF8(data string) error {
	for at, r := range data {
		if r == 0 || r == utf8.RuneError && !strings.HasPrefix(data[at:], string(utf8.RuneError)) {
			return fault.Invalid("line %d: the byte %#02x shows that the text is not in UTF-8; save it so", lineOf(data, at), data[at])
		}
	}
	return nil
}

// lineOf returns the number of the line that holds the byte at an offset.
func lineOf(data string, offset int) int { return 1 + strings.Count(data[:offset], "\n") }

type decoder struct {
	tokens *json.Decoder
	fields map[reflect.Type][]reflect.StructField // of each struct so far, named by their keys
	path   []step                                 // to the value at hand, and after an error to that
	memory limit.Budget
}

// A step leads to a field, or if there is no key, to an entry.
type step struct {
	key   string
	index int
}

func (d *decoder) where() string {
	var path string
	for _, s := range d.path {
		if s.key == "" {
			path += fmt.Sprintf("[%d]", s.index)
		} else {
			path += "." + s.key
		}
	}
	if path == "" {
		return ""
	}
	return ", " + strings.TrimPrefix(path, ".")
}

func (d *decoder) document(v reflect.Value) error {
	first, err := d.next()
	if err != nil {
		return err
	}
	if err := d.value(first, v, 0); err != nil {
		return err
	}
	if _, err := d.tokens.Token(); err != io.EOF {
		return fault.Invalid("more text follows the value")
	}
	return nil
}

// next returns a token that must be there.
func (d *decoder) next() (json.Token, error) {
	t, err := d.tokens.Token()
	if err == nil {
		return t, nil
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, fault.Invalid("the text ends too early")
	}
	ahead, _ := io.ReadAll(io.LimitReader(d.tokens.Buffered(), 16))
	advice := hint(string(ahead))
	switch {
	case bytes.IndexAny(ahead, "/#") == 0:
		advice = "; JSON has no comments"
	case bytes.IndexAny(ahead, "]}") == 0:
		advice = "; look for a comma too many or a missing value"
	}
	return nil, fault.Invalid("%v%s", err, advice)
}

// value reads into the zero v the value that starts with the token t.
func (d *decoder) value(t json.Token, v reflect.Value, depth int) error {
	if depth > maxDepth {
		return fault.Invalid("the value is nested too deeply")
	}
	optional := v.Kind() == reflect.Pointer || v.Kind() == reflect.Slice
	switch {
	case t == nil && optional:
		return nil
	case t == json.Delim('{') && optional && !d.tokens.More(): // R writes NULL so
		_, err := d.next()
		return err
	case t == json.Delim('['):
		return d.array(v, depth)
	case t == nil:
		return mismatch("null", v)
	case v.Kind() == reflect.Slice:
		return d.entry(t, v, depth)
	case v.Kind() == reflect.Pointer:
		if err := d.memory.Add(float64(v.Type().Elem().Size())); err != nil {
			return err
		}
		v.Set(reflect.New(v.Type().Elem()))
		return d.value(t, v.Elem(), depth+1)
	case t == json.Delim('{'):
		return d.object(v, depth)
	}
	return d.scalar(t, v)
}

// array reads the rest of an array, which may also be a single value in brackets.
func (d *decoder) array(v reflect.Value, depth int) error {
	list := v.Kind() == reflect.Slice
	if list {
		v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	}
	for count := 0; ; count++ {
		t, err := d.next()
		switch {
		case err != nil:
			return err
		case t == json.Delim(']') && (list || count == 1):
			return nil
		case list:
			err = d.entry(t, v, depth)
		case t == json.Delim(']') || t == json.Delim('[') || count > 0:
			return mismatch("a list", v)
		default:
			err = d.value(t, v, depth+1)
		}
		if err != nil {
			return err
		}
	}
}

// entry appends to a slice the value that starts with t.
func (d *decoder) entry(t json.Token, slice reflect.Value, depth int) error {
	n := slice.Len()
	if n == slice.Cap() {
		room := n + n/2 + 1
		if err := d.memory.Add(float64(room) * float64(slice.Type().Elem().Size())); err != nil {
			return err
		}
		longer := reflect.MakeSlice(slice.Type(), n, room)
		reflect.Copy(longer, slice)
		slice.Set(longer)
	}
	slice.SetLen(n + 1)
	d.path = append(d.path, step{index: n})
	if err := d.value(t, slice.Index(n), depth+1); err != nil {
		return err
	}
	d.path = d.path[:len(d.path)-1]
	return nil
}

// object reads the rest of an object.
func (d *decoder) object(v reflect.Value, depth int) error {
	fields := d.fieldsOf(v.Type())
	if len(fields) == 0 {
		return mismatch("an object", v)
	}
	for seen := make([]bool, len(fields)); ; {
		t, err := d.next()
		key, isKey := t.(string)
		if !isKey {
			return err
		}
		k := slices.IndexFunc(fields, func(f reflect.StructField) bool { return strings.EqualFold(f.Name, key) })
		if k < 0 {
			return fault.Invalid("the key %s is none of %s", text.Quote(key), keys(fields))
		}
		if seen[k] {
			return fault.Invalid("the key %s is given twice", text.Quote(key))
		}
		seen[k] = true
		if err := d.field(v, fields[k], depth); err != nil {
			return err
		}
	}
}

// field reads the value after a key. A null is as good as no key.
func (d *decoder) field(v reflect.Value, f reflect.StructField, depth int) error {
	d.path = append(d.path, step{key: f.Name})
	place, err := v.FieldByIndexErr(f.Index)
	if err != nil {
		return fault.Invalid("the field of an embedded pointer cannot be read")
	}
	t, err := d.next()
	if err == nil && t != nil {
		err = d.value(t, place, depth+1)
	}
	if err == nil {
		d.path = d.path[:len(d.path)-1]
	}
	return err
}

// fieldsOf returns the fields that JSON can set, if t is a struct.
func (d *decoder) fieldsOf(t reflect.Type) []reflect.StructField {
	fields, known := d.fields[t]
	if known || t.Kind() != reflect.Struct {
		return fields
	}
	for _, f := range reflect.VisibleFields(t) {
		key, _, _ := strings.Cut(f.Tag.Get("json"), ",")
		if f.IsExported() && key != "-" && (!f.Anonymous || key != "") {
			f.Name = cmp.Or(key, f.Name)
			fields = append(fields, f)
		}
	}
	d.fields[t] = fields
	return fields
}

func keys(fields []reflect.StructField) string {
	var names []string
	for _, f := range fields {
		names = append(names, f.Name)
	}
	return strings.Join(names, ", ")
}
