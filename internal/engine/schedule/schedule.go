// Package schedule runs the methods of the engine. methods.go has their table.
//
// A method is a plain function that offers solutions to an incumbent and raises its bound. No one of
// them is always the quickest, so [Run] runs a portfolio side by side, in rounds. In each round a
// method gets work by its share and by what it has yielded, and its meter pauses it once that is spent.
// Between rounds, while all are paused, they learn what the others have found. Work is counted and
// not timed, so the result is the same on any number of cores.
package schedule

import (
	"fmt"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
)

// A turn is one part in turnShare of the work so far, within these limits. Short turns spread news
// sooner, and long ones spare the cores the wait for each other.
const (
	turnShare                 = 8
	shortestTurn, longestTurn = 1 << 16, 1 << 21
)

// An Entry is a method, set up for one program.
type Entry[S any] struct {
	*Method

	// Search must heed no meter and no incumbent but those that it is given.
	Search func(*halt.Meter, *fold.Incumbent[S])

	// Delay is how long it waits before its first turn, in the work of a method with a share of 1.
	Delay float64

	// Boost, unless it is 0, multiplies its share for this program.
	Boost float64

	// Trial is the work for which its share is at least 1.
	Trial float64

	// Ready, unless it is nil, says whether it can have a turn. It is asked between rounds, and that is
	// the only time at which one method may read what another writes.
	Ready func() bool
}

// Once runs a step, if it applies, and reports whether it did.
func Once[S any](m *halt.Meter, best *fold.Incumbent[S], traits Traits, step *Method, run func()) bool {
	if best.Done() || !step.Applies(m, traits) {
		return false
	}
	before, start := gapOf(best), m.Spent()
	defer func() { traceOf(m).add(step, m.Spent()-start, before, gapOf(best)) }()
	run()
	return true
}

// Run runs the complete method, and beside it those of the others that apply, until best is done
// or the complete method returns. That one runs on the caller's goroutine, with m and best themselves.
func Run[S any](m *halt.Meter, best *fold.Incumbent[S], traits Traits, complete Entry[S], others ...Entry[S]) {
	if complete.Role != Complete || complete.Ready != nil {
		m.Stop(fmt.Errorf("internal error: a portfolio rests on %s, which need not end", complete.Name))
	}
	p := &portfolio[S]{meter: m, best: best, trace: traceOf(m), complete: newTask(complete)}
	p.tasks = append(p.tasks, p.complete)
	for _, e := range others {
		if e.Applies(m, traits) {
			p.tasks = append(p.tasks, newTask(e))
		}
	}
	defer p.close()
	if p.nextTurn() && m.While(p.goOn, func() { complete.Search(m, best) }) && !best.Done() {
		p.endRound()
	}
}

type portfolio[S any] struct {
	meter    *halt.Meter
	best     *fold.Incumbent[S]
	trace    *Trace
	complete *task[S]
	tasks    []*task[S] // that have not ended, the complete one first
	work     int64      // of all turns that have ended
}

// goOn is asked while the complete method works. Once its turn is over, it holds that up until the next.
func (p *portfolio[S]) goOn(work int64) bool {
	p.complete.work = work
	if p.best.Done() || work < p.complete.until {
		return !p.best.Done()
	}
	p.endRound()
	return p.nextTurn()
}

// nextTurn runs rounds until one has a turn for the complete method. It reports false if best is done first.
func (p *portfolio[S]) nextTurn() bool {
	for !p.best.Done() {
		p.beginRound()
		if p.complete.running {
			return true
		}
		p.endRound()
	}
	return false
}

// beginRound starts the tasks that are behind the others. There is always one, since the complete
// method is always ready.
func (p *portfolio[S]) beginRound() {
	ready := slices.DeleteFunc(slices.Clone(p.tasks), func(t *task[S]) bool { return t.Ready != nil && !t.Ready() })
	now, top := math.Inf(1), 0.0
	for _, t := range ready {
		now, t.share = min(now, t.clock), t.currentShare()
	}
	turn := float64(min(max(p.work/turnShare, shortestTurn), longestTurn))
	for _, t := range ready {
		if t.clock < now+turn {
			top = max(top, t.share)
		}
	}
	for _, t := range p.tasks {
		work := 1 + int64((now-t.clock)*t.share+turn*t.share/top)
		switch {
		case !slices.Contains(ready, t): // it saves up no turns
			t.clock = max(t.clock, now+turn/top)
		case work <= 0:
		case t == p.complete:
			t.begin(p.best, work)
		default:
			t.resume(p.meter, p.best, work)
		}
	}
}

// endRound waits for the tasks, and takes over what they have found, in a fixed order.
func (p *portfolio[S]) endRound() {
	from, beside := p.work, int64(0)
	for _, t := range p.tasks {
		if !t.running {
			continue
		}
		before, after := t.before, gapOf(p.best)
		if t != p.complete {
			before = gapOf(p.best)
			t.collect(p.meter, p.best)
			beside, after = beside+t.work-t.from, gapOf(&t.own)
		}
		t.yield += t.before.closedBy(after) / t.favour
		work := t.end()
		p.work += work
		p.trace.add(t.Method, work, before, gapOf(p.best))
	}
	p.tasks = slices.DeleteFunc(p.tasks, func(t *task[S]) bool {
		if t.ended {
			t.stop()
		}
		return t.ended
	})
	p.favour(from)
	p.meter.Beside(beside) // which polls the context
}

// close ends all goroutines. What they have found in this round is lost, as it depends on their speed.
func (p *portfolio[S]) close() {
	if t := p.complete; t.running {
		p.trace.add(t.Method, t.end(), t.before, gapOf(p.best))
	}
	for _, t := range p.tasks[1:] {
		t.stop()
	}
}
