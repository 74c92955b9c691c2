package calltest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
)

// JSON returns the JSON form of v, by which tests compare values and notice changes.
func JSON[T any](v T) string {
	text, err := json.Marshal(v)
	if err != nil {
		return err.Error()
	}
	return string(text)
}

// Stored reads a file into v, and returns an error unless v holds all of it and
// writes back as the same text, spaces aside.
func Stored[T any](path string, v *T) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var want bytes.Buffer
	if err := errors.Join(json.Unmarshal(text, v), json.Compact(&want, text)); err != nil {
		return err
	}
	if got := JSON(v); got != want.String() {
		return fmt.Errorf("%s writes back as %s", path, got)
	}
	return nil
}
