package shapes

import (
	"fmt"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/engine/schedule"
)

func TestEveryMethodCanComeToBeSwitchedOff(t *testing.T) {
	trace, want := new(schedule.Trace), schedule.Optional()
	if _, err := watch(t.Context(), shapes[0].problem(1).statements[0].traced(trace), *limit, grace); err != nil {
		t.Fatal(err)
	}
	got := toSwitchOff(trace, 1, 2*len(want))
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// BenchmarkTrace prints what each method spent and found on the problems that the flags select.
func BenchmarkTrace(b *testing.B) {
	for _, s := range shapes {
		for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
			b.Run(fmt.Sprintf("%s/%d", s.name, seed), func(b *testing.B) {
				p, trace, stopped := s.problem(seed), new(schedule.Trace), false
				for b.Loop() {
					trace = new(schedule.Trace)
					a, err := watch(b.Context(), p.statements[0].traced(trace), *limit, grace)
					if err != nil {
						b.Fatal(err)
					}
					stopped = a.stopped
				}
				fmt.Printf("\n%s; stopped by the deadline: %v\n%v", p.about, stopped, trace)
			})
		}
	}
}
