package configuration

import (
	"cmp"
	"iter"
	"slices"

	"github.com/unimod/unimod/internal/engine/brick/knapsack"
)

// timeSlice is the work between two changes of task. Less overshoots less, and changes
// more often.
const timeSlice = 50_000

// slicesPerReport is the number of time slices between two reports of progress.
const slicesPerReport = 256

// A task is a search that runs as a coroutine. The one that has had the least of its
// share goes next, by work and not by the clock, so that every run is the same.
type task struct {
	*solver
	share int64
	used  int64 // the work so far, divided by the share
	until int64 // the reading of the meter at which this time slice ends

	helper   *task // one that ends with this one, or nil
	searcher knapsack.Searcher

	resume func() (struct{}, bool)
	yield  func(struct{}) bool
	cancel func()
}

// abandoned is the panic that unwinds a task which is no longer wanted.
type abandoned struct{}

// start adds a task, level with those that are running.
func (s *solver) start(share int64, search func(*task)) *task {
	t := &task{solver: s, share: share}
	if len(s.tasks) > 0 {
		t.used = s.next().used
	}
	t.resume, t.cancel = iter.Pull(func(yield func(struct{}) bool) {
		defer func() {
			if r := recover(); r != nil && r != (abandoned{}) {
				panic(r)
			}
		}()
		t.yield = yield
		search(t)
	})
	s.tasks = append(s.tasks, t)
	return t
}

// delay puts a task back as if it had done that much work.
func (t *task) delay(work int64) { t.used += work / t.share }

// stop ends a task, which must not be the one that is running.
func (t *task) stop() {
	t.dismiss()
	t.cancel()
	t.tasks = slices.DeleteFunc(t.tasks, func(other *task) bool { return other == t })
}

// dismiss stops the task's helper.
func (t *task) dismiss() {
	if t.helper != nil {
		t.helper.stop()
		t.helper = nil
	}
}

func (s *solver) next() *task {
	return slices.MinFunc(s.tasks, func(a, b *task) int { return cmp.Compare(a.used, b.used) })
}

// over reports whether nothing is left to search for.
func (s *solver) over() bool { return s.best.Done() || s.ray != nil }

// runTasks runs the tasks until the search is over.
func (s *solver) runTasks() {
	defer func() {
		for len(s.tasks) > 0 {
			s.tasks[0].stop()
		}
	}()
	for count := 0; !s.over() && len(s.tasks) > 0; count++ {
		if count%slicesPerReport == 0 {
			s.report(s.phase, count/slicesPerReport, 0)
		}
		t, before := s.next(), s.meter.Spent()
		t.until = before + timeSlice
		_, running := t.resume()
		t.used += 1 + (s.meter.Spent()-before)/t.share
		if !running {
			t.stop()
		}
	}
}

// pause gives way if the time slice is used up. It does not return once the search is over.
func (t *task) pause() {
	if t.meter.Spent() >= t.until || t.over() {
		t.giveWay()
	}
}

// giveWay ends the time slice.
func (t *task) giveWay() {
	wanted := t.yield(struct{}{})
	if !wanted {
		panic(abandoned{})
	}
}

// wait lets the other tasks have a time slice.
func (t *task) wait() {
	t.delay(timeSlice)
	t.giveWay()
}
