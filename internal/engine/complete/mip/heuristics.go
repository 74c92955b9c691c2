package mip

// Two heuristics look for solutions, in turns with the tree: dives and neighbourhoods.

import "github.com/unimod/unimod/internal/num"

const (
	// The heuristics get as much work as the tree at first. Those that fail to improve on
	// an incumbent lower their share, down to one part in leastShare.
	leastShare = 8
	// heuristicPause is the work that the tree does before any heuristic but the first. Most trees end sooner.
	heuristicPause = 1 << 19
	// Once there is an incumbent, one heuristic in diveEvery is a dive.
	diveEvery = 4
)

type heuristics struct {
	started, dives int
	failures       int     // since the cutoff last fell
	cutoff         num.Int // when the last one started
	heuristicWork  int64
	waived         int64 // the work of the first, which does not count toward the share

	dive          *dive
	neighbourhood *neighbourhood
	breadth       float64 // see startNeighbourhood
}

// heuristicIsDue reports whether a heuristic should start at the current node. The first
// starts at the root, and so does the first dive if there is no solution yet. The others wait for the root's cuts.
func (t *tree) heuristicIsDue() bool {
	hasCosts := t.model.largestCost > 0
	switch {
	case t.model.partial || hasCosts && (t.heuristic || t.model.n < leastPresolved && t.work < heuristicPause):
		return false // the tree's own plunges do as well
	case t.started == 0 && !t.restarted, t.dives == 0 && t.started <= 1 && t.best.Best == nil:
		return true
	case t.current == t.root && !t.cutting.over:
		return false
	}
	share := int64(min(1+t.failures/2, leastShare))
	return t.work-t.heuristicWork >= share*(t.heuristicWork-t.waived)+heuristicPause
}

// startHeuristic starts a dive or a neighbourhood. The last relaxation must be that of a node of the tree.
func (t *tree) startHeuristic() {
	t.failures++
	if t.best.Cost.Less(t.cutoff) || t.best.Best == nil {
		t.failures = 0
	}
	t.cutoff = t.best.Cost
	t.started++

	// Costs keep a relaxation near the best solutions, so its neighbourhood comes first.
	dives := t.started%diveEvery == 0
	if t.best.Best == nil {
		dives = (t.started%2 == 0) == (t.model.largestCost > 0)
	}
	if dives || t.heuristic || t.least.IsInf() {
		t.startDive()
	} else {
		t.startNeighbourhood()
	}
}
