package knapsack

import (
	"math"
	"slices"
)

// The effort, in nodes, that each first item gets. More finds better packings, and less
// returns sooner.
const (
	proposeNodes = 3000
	fillNodes    = 300
)

// effortGrowth multiplies the effort after a fruitless round. More repeats less work, and overshoots further.
const effortGrowth = 8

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
	for effort := int64(proposeNodes); ; effort = min(effortGrowth*effort, math.MaxInt64/(2*effortGrowth)) {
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

// Limit lowers the most copies of item j, in the problem that is loaded.
func (s *Searcher) Limit(j int, most int64) {
	s.Meter.Spend(len(s.items))
	k := slices.IndexFunc(s.items, func(it item) bool { return it.index == j })
	switch {
	case k < 0:
	case most > 0:
		s.items[k].most = min(s.items[k].most, most)
	default:
		s.items, s.table.width = slices.Delete(s.items, k, k+1), 0
		s.report()
		s.nodes, s.reported = 0, 0
	}
}

// Fill returns the best packing that a short search finds among those that begin with
// the first item. It is empty if no item has a value.
func (s *Searcher) Fill() (best Packing) {
	s.floor, s.deadline = 1, s.nodes+fillNodes
	s.visit = func(x Packing, value int64) int64 {
		best = append(best[:0], x...)
		return value + 1
	}
	if len(s.items) > 0 {
		s.branch(0, s.capacity, 0)
	}
	return best
}
