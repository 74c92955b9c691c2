package halt

import (
	"context"
	"errors"
	"runtime/debug"
	"testing"
	"time"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/num"
)

func TestEndlessWorkStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Run(ctx, func(m *Meter) (int, error) {
		for cancel(); ; {
			m.Spend(1)
		}
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// This hangs on WebAssembly unless the meter yields.
func TestADeadlineStopsWorkThatNeverBlocks(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	_, err := Run(ctx, func(m *Meter) (int, error) {
		for {
			m.Spend(1)
		}
	})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

// Each number is harmless, and nothing says how many there will be.
func TestGrowthPastMemoryStops(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(64 << 20))
	for _, keep := range []bool{false, true} {
		_, err := Run(t.Context(), func(m *Meter) (kept []num.Int, err error) {
			for range 2000 {
				if v := m.Made(num.One.Lsh(1 << 19)); keep {
					kept = append(kept, v)
				}
			}
			return kept, nil
		})
		if errors.Is(err, fault.ErrLimit) != keep {
			t.Errorf("keep %v: got error %v", keep, err)
		}
	}
}

func TestOtherPanicsPassThrough(t *testing.T) {
	defer func() {
		if r := recover(); r != "mine" {
			t.Errorf("recovered %v", r)
		}
	}()
	_, err := Run(t.Context(), func(*Meter) (int, error) { panic("mine") })
	t.Errorf("Run returned %v", err)
}
