package calltest

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
)

func TestCancelThroughoutRejectsWrongCalls(t *testing.T) {
	// call looks so many times, and answers an ended context with stop.
	call := func(looks int, stop error) func(context.Context) error {
		return func(ctx context.Context) error {
			for range looks {
				if ctx.Err() != nil {
					return stop
				}
			}
			return nil
		}
	}
	for name, call := range map[string]func(context.Context) error{
		"right":         call(20, context.Canceled),
		"seldom looks":  call(1, context.Canceled),
		"no error":      call(20, nil),
		"another error": call(20, errors.New("infeasible")),
	} {
		if err := CancelThroughout(call); (err == nil) != (name == "right") {
			t.Errorf("%s: got error %v", name, err)
		}
		if err := CancelEverywhere(call); (err == nil) != (name == "right") {
			t.Errorf("%s, everywhere: got error %v", name, err)
		}
	}
	late := func(ctx context.Context) error { return errors.Join(call(20, context.Canceled)(ctx), ctx.Err()) }
	if loose, strict := CancelThroughout(late), CancelEverywhere(late); loose != nil || strict == nil {
		t.Errorf("a call that stops late: got %v and %v", loose, strict)
	}
}

func TestSideBySideRejectsVaryingResults(t *testing.T) {
	var calls atomic.Int64
	if SideBySide(func() (int64, error) { return calls.Add(1), nil }) == nil {
		t.Error("a counter passed")
	}
}

func TestStoredRejectsAnotherForm(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sample.json")
	for text, want := range map[string]bool{`{"A": 1}`: true, `{"A": 1, "B": 2}`: false, `{"a": 1}`: false, `{}`: false, `{`: false} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := Stored(path, new(struct{ A int })); (err == nil) != want {
			t.Errorf("%s: got error %v", text, err)
		}
	}
}
