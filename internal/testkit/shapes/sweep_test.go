package shapes

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/unimod/unimod/internal/engine/schedule"
)

var (
	firstSeed = flag.Uint64("shapes.seed", 1, "the first seed")
	seeds     = flag.Uint64("shapes.count", 3, "the number of seeds, each of which gives one problem of every shape")
	limit     = flag.Duration("shapes.limit", 30*time.Millisecond, "the deadline of each call")
	mostOff   = flag.Int("shapes.off", 1, "the number of optional methods to switch off for each problem, one at a time")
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
	if *mostOff < 0 {
		t.Fatalf("-shapes.off is %d, and must not be negative", *mostOff)
	}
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

// check solves one problem in all its forms, and then with some methods off.
func (count *tally) check(t *testing.T, s shape, seed uint64) {
	count.problems++
	p, trace := s.problem(seed), new(schedule.Trace)
	names, answers := []string{"the planted answer"}, []answer{p.planted}

	// agrees solves one form, and holds its answer against all so far, itself included.
	agrees := func(form statement) bool {
		a, err := count.call(t, form, fmt.Sprintf("seed %d (%s)", seed, p.about))
		names, answers = append(names, form.name), append(answers, a)
		for i := 0; err == nil && i < len(answers); i++ {
			if conflict := a.contradicts(answers[i]); conflict != nil {
				err = fmt.Errorf("against %s, %w", names[i], conflict)
			}
		}
		if err != nil {
			t.Errorf("seed %d (%s), %s: %v\nTo repeat it: go test ./internal/testkit/shapes -run 'Sweep/^%s$' -shapes.seed %d -shapes.count 1 -shapes.limit %v -shapes.off %d",
				seed, p.about, form.name, err, s.name, seed, *limit, *mostOff)
		}
		return err == nil
	}
	if !agrees(p.statements[0].traced(trace)) {
		return
	}
	forms := slices.Clone(p.statements[1:])
	if first := answers[1]; trace.String() != "" && (first.feasible || first.infeasible) { // the engine ran, and gave something to compare
		for _, method := range toSwitchOff(trace, seed, *mostOff) {
			forms = append(forms, p.statements[0].without(method))
		}
	}
	for _, form := range forms {
		if !agrees(form) {
			return
		}
	}
}

// call solves one form of a problem under the watchdog, and counts how that ended.
func (count *tally) call(t *testing.T, form statement, about string) (answer, error) {
	start := time.Now()
	a, err := watch(t.Context(), form, *limit, grace)
	count.calls, count.hung = count.calls+1, errors.Is(err, errHung)
	if a.stopped {
		count.stopped++
		if !a.feasible {
			count.empty++
		}
		if *listSlow {
			t.Logf("%s, %s: stopped after %v, solution %v", about, form.name, time.Since(start).Round(time.Millisecond), a.feasible)
		}
	}
	return a, err
}
