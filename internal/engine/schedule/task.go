package schedule

import (
	"cmp"
	"context"
	"errors"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
)

// A task is an entry while it runs. Each but the complete one has a goroutine, a meter and an
// incumbent of its own, from its first turn on.
type task[S any] struct {
	Entry[S]
	share float64 // for this round
	clock float64 // its work so far over its share, and its waits

	yield, favour float64 // see yield.go

	running, ended    bool
	work, from, until int64 // so far, and at the ends of its turn
	before            gap   // at the start of its turn

	own          fold.Incumbent[S]
	wake, paused chan struct{}
	cancel       context.CancelFunc
	err          error
	rethrow      func() // repeats its panic, if it has had one
}

func newTask[S any](e Entry[S]) *task[S] { return &task[S]{Entry: e, clock: e.Delay, favour: 1} }

func (t *task[S]) currentShare() float64 {
	share := t.Share * cmp.Or(t.Boost, 1) * t.favour
	if float64(t.work) < t.Trial {
		return max(share, 1)
	}
	return share
}

// begin starts a turn of that much work.
func (t *task[S]) begin(best *fold.Incumbent[S], work int64) {
	t.running, t.before, t.from, t.until = true, gapOf(best), t.work, t.work+work
}

// end ends a turn, and returns its work.
func (t *task[S]) end() int64 {
	t.running, t.clock = false, t.clock+float64(t.work-t.from)/t.share
	return t.work - t.from
}

// resume starts a turn on the task's own goroutine, which then knows all that best does.
func (t *task[S]) resume(m *halt.Meter, best *fold.Incumbent[S], work int64) {
	if t.wake == nil {
		var ctx context.Context
		ctx, t.cancel = context.WithCancel(m.Context())
		t.wake, t.paused = make(chan struct{}, 1), make(chan struct{}, 1)
		go t.live(ctx)
	}
	t.own = *best
	t.own.Changed = nil
	t.begin(best, work)
	t.wake <- struct{}{}
}

// live is the goroutine of a task.
func (t *task[S]) live(ctx context.Context) {
	defer func() {
		if r := recover(); r != nil {
			t.rethrow = func() { panic(r) }
		}
		t.ended = true
		close(t.paused)
	}()
	<-t.wake
	_, t.err = halt.Run(ctx, func(m *halt.Meter) (bool, error) {
		return m.While(t.goOn, func() { t.Search(m, &t.own) }), nil
	})
}

// goOn pauses the task once its turn is over. A task that has settled the program has no more to do.
func (t *task[S]) goOn(work int64) bool {
	t.work = work
	if t.own.Done() || work < t.until {
		return !t.own.Done()
	}
	t.paused <- struct{}{}
	_, wanted := <-t.wake
	return wanted
}

// collect waits for the end of the turn, and gives best what the task has found and may prove.
func (t *task[S]) collect(m *halt.Meter, best *fold.Incumbent[S]) {
	<-t.paused
	if t.rethrow != nil {
		t.rethrow()
	}
	if t.Role == Complete || !errors.Is(t.err, fault.ErrLimit) { // the others can be done without
		m.Stop(t.err)
	}
	if t.own.Found {
		best.Offer(t.own.Best, t.own.Cost)
	}
	if t.Role == Heuristic || best.Done() {
		return
	}
	if t.own.Refuted() {
		best.Explain = t.own.Explain
	}
	best.Ray = t.own.Ray
	best.Raise(t.own.Bound)
}

// stop ends the task's goroutine, if it has one, and waits for that.
func (t *task[S]) stop() {
	if t.wake == nil {
		return
	}
	t.cancel()
	close(t.wake)
	for range t.paused {
	}
}
