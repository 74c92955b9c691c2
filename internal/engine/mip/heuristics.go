package mip

// Two heuristics look for solutions, in turns with the tree. A dive rounds one fraction after
// another from the root, and backtracks a little. A neighbourhood is the program with
// most variables fixed where the relaxation has them (RENS: Berthold, 2014), or where it
// agrees with the incumbent (RINS: Danna, Rothberg and Le Pape, 2005).

import (
	"cmp"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/num"
)

var (
	// The heuristics get as much work as the tree at first. Each that fails to improve on
	// an incumbent lowers their share, down to one part in leastShare.
	leastShare = 8
	// heuristicPause is the least work of the tree between two heuristics.
	heuristicPause int64 = 1 << 19

	// A dive ends after this many dead ends.
	deadEnds = 10
	// A neighbourhood may take the work of this many nodes of the tree.
	neighbourhoodNodes int64 = 100
)

type heuristics struct {
	started       int
	failures      int     // since the cutoff last fell
	cutoff        num.Int // when the last one started
	heuristicWork int64
	waived        int64 // the work of the first dive, which does not count toward the share

	dive *dive

	neighbourhood *Search
	workLeft      int64
	breadth       float64 // the share of the variables that a neighbourhood frees beyond the necessary ones
}

type dive struct {
	siblings []*node
	deadEnds int
	deepest  int
	bias     float64 // fractions above this are rounded up
	noise    float64
}

func (t *tree) heuristicIsDue() bool {
	if t.model.partial {
		return false
	}
	if t.heuristic && firstDive < 2 && t.best.Best != nil {
		return false
	}
	if t.started == 0 && (!t.restarted || t.best.Best == nil) && !(t.heuristic && firstDive == 0) {
		return true
	}
	if t.started == 1 {
		t.waived = t.heuristicWork
	}
	share := int64(min(1+t.failures/2, leastShare))
	return t.work-t.heuristicWork >= share*(t.heuristicWork-t.waived)+heuristicPause && !(t.current == t.root && !t.cutting.over)
}

// startHeuristic starts a dive or a neighbourhood. The last relaxation must be that of a node of the tree.
func (t *tree) startHeuristic() {
	t.failures++
	if t.best.Cost.Less(t.cutoff) || t.best.Best == nil {
		t.failures = 0
	}
	t.cutoff = t.best.Cost
	t.started++
	if (t.started%2 == 0 && firstDive > 0 || t.started%2 == 1 && firstDive == 0 || t.best.Best != nil && t.started%diveEvery != 1) && !t.heuristic && !t.least.IsInf() {
		t.startNeighbourhood()
		return
	}
	t.dive = &dive{deadEnds: deadEnds, deepest: 2*len(t.fractions) + 30, bias: diveBias}
	if t.started > 1 {
		t.dive.noise = 0.3
	}
	start := t.child(t.root)
	if t.path[len(t.path)-1] != t.root {
		start.basis = t.rootBasis
	}
	t.enter(start)
}

var diveBias = 0.0

// descend rounds the fraction that is nearest to an integer.
func (t *tree) descend(n *node) {
	var best fraction
	up, least := false, math.Inf(1)
	t.meter.Spend(10 * len(t.fractions))
	for _, f := range t.fractions {
		rises, distance := f.part > t.dive.bias, f.part
		if rises {
			distance = 1 - f.part
		}
		distance += (t.dive.noise + 1e-6) * t.random.Float64()
		if distance < least {
			best, up, least = f, rises, distance
		}
	}
	near, far := t.children(n, best, up)
	t.dive.siblings = append(t.dive.siblings, far)
	t.enter(near)
	if n.depth > t.dive.deepest {
		t.dive.deadEnds, t.current = 0, nil
	}
}

// backtrack goes on with a dive whose last node is closed, or ends it.
func (t *tree) backtrack() {
	d := t.dive
	last := len(d.siblings) - 1
	if last < 0 || d.deadEnds == 0 || t.best.Cost.Less(t.cutoff) {
		t.dive = nil
		return
	}
	n := d.siblings[last]
	d.siblings = d.siblings[:last]
	d.deadEnds--
	t.enter(n)
}

// startNeighbourhood fixes all variables but those that the relaxation leaves fractional or
// sets against the incumbent, and a share of the others with the least reduced costs. If
// the breadth is negative, it fixes a share of the first kind too.
func (t *tree) startNeighbourhood() {
	t.retreat(t.root)
	type choice struct {
		j     int
		value int64
		key   float64
	}
	var agreed, disputed []choice
	d := t.domain
	for j := range t.model.n {
		x := t.value(j)
		value := int64(math.RoundToEven(x))
		if t.best.Best != nil {
			value, _ = t.best.Best[j].Word()
		}
		switch {
		case d.lo[j] == d.hi[j] || value < d.lo[j] || value > d.hi[j] || !d.inReach(bound{j: j, value: value}):
		case math.Abs(x-float64(value)) < integrality:
			agreed = append(agreed, choice{j, value, (math.Abs(t.lp.Reduced()[j]) + integrality) * t.random.ExpFloat64()})
		default:
			disputed = append(disputed, choice{j, value, t.random.Float64() - math.Abs(x-float64(value))})
		}
	}
	t.meter.Spend(150 * t.model.n)
	byKey := func(a, b choice) int { return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.j, b.j)) }
	slices.SortFunc(agreed, byKey)
	slices.SortFunc(disputed, byKey)
	all := append(disputed, agreed...)
	free := min(len(all)*3/4, int(math.Exp2(t.breadth)*float64(len(disputed)+1)))
	p := t.restricted()
	for _, c := range all[free:] {
		p.Min[c.j], p.Max[c.j] = num.Of(c.value), num.Of(c.value)
	}
	found := &incumbent{Best: t.best.Best, Cost: t.best.Cost, Bound: num.NegInf}
	found.Changed = func() {
		if found.Found {
			t.best.Offer(found.Best, found.Cost)
		}
	}
	s := &Search{meter: t.meter, best: found, settings: t.settings}
	s.program, s.start = t.withoutSlackCuts(p, t.lp.Basis())
	t.neighbourhood, s.heuristic = s, true
	t.workLeft = neighbourhoodNodes*min(t.work/int64(t.nodes), 20*int64(len(t.model.lo)+entries(t.program.Rows))) + t.heuristicWork/8
}

// searchNeighbourhood goes on with the neighbourhood. The next is wider if this one is
// searched to the end, and narrower if it is not.
func (t *tree) searchNeighbourhood(work int64) {
	before := t.meter.Spent()
	over := t.neighbourhood.Run(min(work, t.workLeft))
	t.workLeft -= t.meter.Spent() - before
	switch {
	case over:
		t.neighbourhood, t.breadth = nil, min(t.breadth+0.4, 6)
	case t.workLeft <= 0:
		t.neighbourhood, t.breadth = nil, t.breadth-0.4
	}
}
