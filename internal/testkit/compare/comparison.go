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

	named, series []row
}

// A row holds the result of each solver on one case.
type row struct {
	recipe
	results []result
}

func newComparison(seed uint64, limit time.Duration) *comparison {
	peers, missing := findPeers()
	return &comparison{solvers: append([]solver{library}, peers...), missing: missing, seed: seed, limit: limit}
}

// measure runs the solvers on a case, one after another. It leaves out those that
// timed out on one of the easier cases.
func (c *comparison) measure(r recipe, easier []row) row {
	p := r.generate(rand.New(rand.NewPCG(c.seed, 0)))
	answers := make([]answer, len(c.solvers))
	for i, s := range c.solvers {
		if slices.ContainsFunc(easier, func(e row) bool { return e.results[i].outcome == timeout }) {
			answers[i].err = errNotRun
		} else {
			answers[i] = s.fastest(p, c.limit)
		}
	}
	return row{r, judge(answers, r.feasible)}
}
