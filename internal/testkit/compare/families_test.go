package compare

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

// The library and the peers get different programs, so their costs agree only if both state the model.
func TestEveryFamilyHasOneOptimum(t *testing.T) {
	peers, _ := findPeers()
	solvers := append(slices.DeleteFunc(peers, func(s solver) bool { return s.onlyLong }), library)
	for _, f := range families {
		tiny := f.at(f.tiny)
		j := tiny.generate(rand.New(rand.NewPCG(1, 0)))
		var answers []answer
		for _, s := range solvers {
			answers = append(answers, s.solve(j, time.Minute))
		}
		for i, r := range judge(answers, true) {
			if r.outcome != right {
				t.Errorf("%s on %s: %v: %v", solvers[i].name, tiny.name, r, r.why)
			}
		}
	}
}
