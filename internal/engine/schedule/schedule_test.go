package schedule

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

type incumbent = fold.Incumbent[int]

var (
	complete  = &Method{"complete", 0, 1, Complete}
	bounding  = &Method{"bounding", 0, 1, Bounding}
	heuristic = &Method{"heuristic", 0, 1, Heuristic}
)

func forever(m *halt.Meter, _ *incumbent) {
	for {
		m.Spend(100)
	}
}

// after returns a search that does so much work, and then acts.
func after(work int, act func(*incumbent)) func(*halt.Meter, *incumbent) {
	return func(m *halt.Meter, best *incumbent) {
		for range work / 100 {
			m.Spend(100)
		}
		act(best)
	}
}

func solveAt(solution, cost int) func(*incumbent) {
	return func(best *incumbent) {
		best.Offer(solution, num.Of(cost))
		best.Raise(num.Inf)
	}
}

func run(ctx context.Context, first Entry[int], others ...Entry[int]) (*incumbent, error) {
	return halt.Run(ctx, func(m *halt.Meter) (*incumbent, error) {
		best := fold.NewIncumbent[int](num.Inf)
		Run(m, best, 0, first, others...)
		return best, nil
	})
}

func TestAPortfolioNeedsACompleteMethod(t *testing.T) {
	if _, err := run(t.Context(), Entry[int]{Method: bounding, Search: forever}); err == nil {
		t.Error("a portfolio runs without a complete method")
	}
}

func TestAHeadStartForNobodyIsSkipped(t *testing.T) {
	never := Entry[int]{Method: bounding, Search: forever, Ready: func() bool { return false }}
	ends := Entry[int]{Method: bounding, Search: func(*halt.Meter, *incumbent) {}}
	for _, others := range [][]Entry[int]{nil, {never}, {ends}} {
		best, err := run(t.Context(), Entry[int]{Method: complete, Delay: 1e18, Search: after(1e6, solveAt(1, 7))}, others...)
		if err != nil || !best.Done() || best.Best != 1 {
			t.Errorf("with %d others: %+v, %v", len(others), best, err)
		}
	}
}

func TestASearchThatEndsProvesNothing(t *testing.T) {
	best, err := run(t.Context(), Entry[int]{Method: complete, Search: after(1e6, func(*incumbent) {})})
	if err != nil || best.Done() || best.Refuted() {
		t.Errorf("%+v, %v", best, err)
	}
}

func TestAHeuristicCannotRaiseTheBound(t *testing.T) {
	best, err := run(t.Context(), Entry[int]{Method: complete, Search: after(1e7, solveAt(1, 5))}, Entry[int]{Method: heuristic, Search: after(0, solveAt(2, 9))})
	if err != nil || !best.Cost.Eq(num.Of(5)) {
		t.Errorf("%+v, %v", best, err)
	}
}

func TestTheFirstVerdictStopsAllTheOthers(t *testing.T) {
	before := runtime.NumGoroutine()
	for _, cores := range []int{1, 4} {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		best, err := run(t.Context(), Entry[int]{Method: complete, Search: forever},
			Entry[int]{Method: heuristic, Search: forever},
			Entry[int]{Method: bounding, Search: after(9e6, solveAt(1, 3))},
			Entry[int]{Method: bounding, Search: after(3e6, solveAt(2, 3))})
		if err != nil || best.Best != 2 {
			t.Errorf("on %d cores: %+v, %v", cores, best, err)
		}
	}
	for range 1000 {
		if runtime.NumGoroutine() > before {
			time.Sleep(time.Millisecond)
		}
	}
	if left := runtime.NumGoroutine() - before; left > 0 {
		t.Errorf("%d goroutines stay behind", left)
	}
}

func TestTheContextIsHeededWhileTheCompleteMethodWaits(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancelling := func(m *halt.Meter, best *incumbent) {
		cancel()
		forever(m, best)
	}
	_, err := run(ctx, Entry[int]{Method: complete, Delay: 1e18, Search: forever}, Entry[int]{Method: heuristic, Search: cancelling})
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestATraceSwitchesOffAndCounts(t *testing.T) {
	for off, want := range map[string]int{"bounding": 1, "complete": 2} {
		trace := &Trace{Off: []string{off}}
		best, err := run(WithTrace(t.Context(), trace), Entry[int]{Method: complete, Search: after(1e7, solveAt(1, 3))}, Entry[int]{Method: bounding, Search: after(1e6, solveAt(2, 3))})
		if err != nil || best.Best != want || strings.Contains(trace.String(), "bounding") != (want == 2) {
			t.Errorf("without %s: %+v, %v\n%v", off, best, err, trace)
		}
	}
}
