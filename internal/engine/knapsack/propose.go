package knapsack

import "math"

// BranchNodes is the effort that Propose gives to each first item. More finds
// better packings, and less returns sooner.
var BranchNodes int64 = 200

// Propose passes on several good packings whose value is at least the floor: for
// each item, the best that a short search finds among those that begin with it.
// If it passes on none, there is none.
func (s *Searcher) Propose(floor int64, found func(x Packing)) {
	var best Packing
	var better bool
	keep := func(x Packing, value int64) int64 {
		best, better = append(best[:0], x...), true
		return value + 1
	}
	if floor <= 0 {
		found(nil)
	}
	for effort := BranchNodes; ; effort = min(8*effort, math.MaxInt64/16) {
		proposed, complete := floor <= 0, true
		for k := range s.items {
			s.floor, s.visit, s.deadline, better = floor, keep, s.nodes+effort, false
			if !s.promising(k, s.capacity, 0) {
				break
			}
			s.branch(k, s.capacity, 0)
			complete = complete && s.nodes < s.deadline
			if better {
				proposed = true
				found(best)
			}
		}
		if proposed || complete {
			return
		}
	}
}
