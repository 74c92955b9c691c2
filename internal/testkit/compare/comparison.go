package compare

import (
	"math/rand/v2"
	"slices"
	"time"
)

// A comparison holds the results of some solvers, of which the library is the first.
type comparison struct {
	solvers []solver
	missing []string // the peers that are not installed
	seed    uint64
	limit   time.Duration

	named, series []record
}

// A record holds the result of each solver on one case.
type record struct {
	recipe
	results []result
}

func newComparison(seed uint64, limit time.Duration) *comparison {
	peers, missing := findPeers()
	return &comparison{solvers: append([]solver{library}, peers...), missing: missing, seed: seed, limit: limit}
}

// measure runs the solvers on a case, one after another. It leaves out those that
// timed out on one of the easier cases, and those that are not for its kind.
func (c *comparison) measure(r recipe, easier []record) record {
	j := r.generate(rand.New(rand.NewPCG(c.seed, 0)))
	answers := make([]answer, len(c.solvers))
	for i, s := range c.solvers {
		if s.onlyLong && r.traits&long == 0 || slices.ContainsFunc(easier, func(e record) bool { return e.results[i].outcome == timeout }) {
			answers[i].err = errNotRun
		} else {
			answers[i] = s.fastest(j, c.limit)
		}
	}
	return record{r, judge(answers, r.traits&infeasible == 0)}
}
