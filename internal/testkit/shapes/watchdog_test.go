package shapes

import (
	"context"
	"errors"
	"strings"
	"testing"
)

func TestWatchCatchesAnIgnoredContext(t *testing.T) {
	deaf := statement{call: func(context.Context) (answer, error) {
		<-t.Context().Done()
		return answer{}, nil
	}}
	if _, err := watch(t.Context(), deaf, 0, 0); !errors.Is(err, errHung) {
		t.Errorf("got %v, want %v", err, errHung)
	}
}

func TestWatchAcceptsAHeededDeadline(t *testing.T) {
	slow := statement{call: func(ctx context.Context) (answer, error) {
		<-ctx.Done()
		return unsolved(ctx.Err())
	}}
	if a, err := watch(t.Context(), slow, 0, grace); err != nil || !a.stopped {
		t.Errorf("got %+v and %v, want a stopped call", a, err)
	}
}

func TestWatchReportsAPanic(t *testing.T) {
	broken := statement{call: func(context.Context) (answer, error) { panic("out of range") }}
	if _, err := watch(t.Context(), broken, 0, grace); err == nil || !strings.Contains(err.Error(), "out of range") {
		t.Errorf("got %v, want the panic", err)
	}
}
