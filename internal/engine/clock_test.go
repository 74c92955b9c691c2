package engine

import (
	"context"
	"errors"
	"math/big"
	"testing"
	"time"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

// overdue is a context that has a deadline in the past, and yet ends only when it is cancelled.
type overdue struct{ context.Context }

func (overdue) Deadline() (time.Time, bool) { return time.Now(), true }

// pair has two bricks of one entry that add up to 10. The first costs 3 a unit and the second -1.
func pair() *fold.Huge {
	brick := func(cost int) fold.Type {
		return fold.Type{Count: num.One, Min: []num.Int{{}}, Max: []num.Int{num.Inf}, Cost: []num.Int{num.Of(cost)}}
	}
	return &fold.Huge{A: sparsetest.FromDense(nil, 1), Unimodular: true, Total: []num.Int{num.Of(10)}, Types: []fold.Type{brick(3), brick(-1)}}
}

func TestASearchWithASolutionStopsAheadOfTheDeadline(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	h, last := pair(), Progress{}
	h.Offset, h.Scale = num.Of(5), num.Of(2)
	endless := func(m *halt.Meter, _ *fold.Program, best *fold.Incumbent[[]num.Int], report fold.Reporter) {
		report("sweep", 0, 0)
		time.Sleep(10 * time.Millisecond)
		m.Poll() // nothing stops a search that has no solution
		best.Offer([]num.Int{num.Of(4), num.Of(6)}, num.Of(6))
		<-m.Context().Done()
		m.Poll()
	}
	s, err := halt.Run(overdue{ctx}, func(m *halt.Meter) (*Solution, error) {
		o := Options{Graver: endless, Progress: func(at Progress) { last = at }}
		return Solve(m, h, o, func(m *halt.Meter, s *Solution) (*Solution, error) {
			time.Sleep(2 * grace)
			m.Poll()
			defer cancel()
			return s, nil
		})
	})
	if !errors.Is(err, context.Canceled) || s == nil || !s.Cost.Eq(num.Of(11)) || !s.Bound.Eq(num.Of(-5)) {
		t.Fatalf("got %+v and %v, want cost 11, bound -5 and the context's error", s, err)
	}
	if last.Cost.Cmp(big.NewRat(11, 2)) != 0 || last.Bound.Cmp(big.NewRat(-5, 2)) != 0 {
		t.Errorf("the last progress is %+v", last)
	}
}

func TestFinishingIsCutShortAfterACancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, err := halt.Run(ctx, func(m *halt.Meter) (*Solution, error) {
		return Solve(m, pair(), Options{}, func(m *halt.Meter, s *Solution) (*Solution, error) {
			cancel()
			<-m.Context().Done()
			return s, nil
		})
	})
	if s != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v and %v, want the error alone", s, err)
	}
}
