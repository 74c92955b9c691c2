package shapes

import (
	"errors"
	"flag"
	"fmt"
	"strconv"
	"testing"
	"time"
)

var (
	firstSeed = flag.Uint64("shapes.seed", 1, "the first seed")
	seeds     = flag.Uint64("shapes.count", 3, "the number of seeds, each of which gives one problem of every shape")
	limit     = flag.Duration("shapes.limit", 50*time.Millisecond, "the deadline of each call")
	listSlow  = flag.Bool("shapes.slow", false, "list the calls that reach their deadline")
)

// grace is how long a call may outlast its deadline before it counts as hung. It is far more
// than the library promises, so that a busy machine or the race detector fails no test.
const grace = 30 * time.Second

// A tally counts what the sweep of one shape has run.
type tally struct {
	problems, calls int
	stopped         int // calls that reached their deadline
	empty           int // those of them that had no solution by then
	hung            bool
}

func TestSweep(t *testing.T) {
	for _, s := range shapes {
		var count tally
		t.Run(s.name, func(t *testing.T) {
			for seed := *firstSeed; seed < *firstSeed+*seeds && !count.hung; seed++ {
				count.check(t, s, seed)
			}
			t.Logf("%d problems in %d calls, of which %d reached the deadline, %d with nothing found", count.problems, count.calls, count.stopped, count.empty)
		})
		if count.hung {
			t.Fatal("the sweep ends here, as a call is still running")
		}
	}
}

// check solves one problem in all its forms, and holds each answer against those before it.
func (count *tally) check(t *testing.T, s shape, seed uint64) {
	p := s.problem(seed)
	count.problems++
	fail := func(name string, err error) {
		t.Errorf("seed %d (%s), %s: %v\nTo repeat it: go test ./internal/testkit/shapes -run %s -shapes.seed %d -shapes.count 1 -shapes.limit %v",
			seed, p.about, name, err, strconv.Quote("Sweep/^"+s.name+"$"), seed, *limit)
	}
	names, answers := []string{"the planted answer"}, []answer{p.planted}
	for _, form := range p.statements {
		start := time.Now()
		a, err := watch(t.Context(), form, *limit, grace)
		count.calls++
		if err != nil {
			count.hung = errors.Is(err, errHung)
			fail(form.name, err)
			return
		}
		if a.stopped {
			count.stopped++
			if !a.feasible {
				count.empty++
			}
			if *listSlow {
				t.Logf("seed %d (%s), %s: stopped after %v, solution %v", seed, p.about, form.name, time.Since(start).Round(time.Millisecond), a.feasible)
			}
		}
		names, answers = append(names, form.name), append(answers, a)
		for i, b := range answers {
			if err := a.contradicts(b); err != nil {
				fail(fmt.Sprintf("%s against %s", form.name, names[i]), err)
				return
			}
		}
	}
}
