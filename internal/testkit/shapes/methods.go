package shapes

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/unimod/unimod/internal/engine/schedule"
)

// traced returns s under a trace, which its calls heed and fill.
func (s statement) traced(trace *schedule.Trace) statement {
	return statement{s.name, func(ctx context.Context) (answer, error) { return s.call(schedule.WithTrace(ctx, trace)) }}
}

// without returns s with one optional method or pass switched off.
func (s statement) without(method string) statement {
	return statement{"without " + method, s.traced(&schedule.Trace{Off: []string{method}}).call}
}

// toSwitchOff returns up to n of the optional methods, which vary with the seed. It takes two
// that are in the trace for each that is not. Most of the latter did not apply, but some, such
// as the passes, keep no record.
func toSwitchOff(trace *schedule.Trace, seed uint64, n int) []string {
	var ran, others []string
	optional, recorded := schedule.Optional(), strings.Fields(trace.String())
	for _, method := range permuted(optional, rand.New(rand.NewPCG(seed, 0)).Perm(len(optional))) {
		if slices.Contains(recorded, method) {
			ran = append(ran, method)
		} else {
			others = append(others, method)
		}
	}
	var methods []string
	for pair := range slices.Chunk(ran, 2) {
		methods = append(methods, pair...)
		if len(others) > 0 {
			methods, others = append(methods, others[0]), others[1:]
		}
	}
	return append(methods, others...)[:min(n, len(optional))]
}
