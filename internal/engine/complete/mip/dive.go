package mip

// A dive rounds one fraction after another, from the root, and backtracks a little. Its
// nodes are no part of the tree, and prove nothing.
//
// Dives take turns at two rules. One rounds up what is nearest to that, which in equations of 0s and 1s
// fixes most. The other makes the deepest cut. With costs that goes first, since it takes
// far fewer steps, and each step raises the cost.

import "math"

const (
	// A dive ends after this many dead ends, or at a depth of divePatience for each fraction that it started with.
	deadEnds     = 10
	divePatience = 3

	// diveNoise is the random part of the choices of each dive but the first. More makes dives
	// more different from each other, and each of them worse.
	diveNoise = 0.3
)

type dive struct {
	siblings          []*node
	deadEnds, deepest int
	noise             float64
	upward            bool // the rule
}

func (t *tree) startDive() {
	t.dive = &dive{deepest: divePatience*len(t.fractions) + deadEnds, noise: integrality}
	t.dive.upward = (t.dives%2 == 0) == (t.model.largestCost == 0)
	t.dives++
	if t.started > 2 {
		t.dive.noise = diveNoise
	}
	start := t.child(t.root)
	start.basis = t.rootBasis
	t.enter(start)
}

// descend rounds the fraction with the most merit.
func (t *tree) descend(n *node) {
	if n.depth > t.dive.deepest {
		t.dive, t.current = nil, nil
		return
	}
	var best fraction
	most := math.Inf(-1)
	t.meter.Spend(10 * len(t.fractions))
	for _, f := range t.fractions {
		if merit := t.merit(f); merit > most {
			best, most = f, merit
		}
	}
	other, taken := t.children(n, best)
	if !t.dive.upward && best.part < 0.5 {
		other, taken = taken, other
	}
	t.dive.siblings = append(t.dive.siblings, other)
	t.enter(taken)
}

// merit rates a fraction by the rule of the dive. The depth of a cut is the distance to the nearer
// integer, as the steepest edge measures it. It counts once for each row that the variable is in.
func (t *tree) merit(f fraction) float64 {
	noise := t.dive.noise * t.random.Float64()
	if t.dive.upward {
		return f.part + noise
	}
	rows := 1
	if f.j < t.model.n {
		rows = len(t.model.cols[f.j])
	}
	return (1 + noise) * float64(rows) * min(f.part, 1-f.part) / t.lp.EdgeLength(f.j)
}

// backtrack goes on with a dive whose last node is closed, or ends it.
func (t *tree) backtrack() {
	d := t.dive
	last := len(d.siblings) - 1
	if last < 0 || d.deadEnds == deadEnds || t.best.Cost.Less(t.cutoff) {
		t.dive = nil
		return
	}
	n := d.siblings[last]
	d.siblings = d.siblings[:last]
	d.deadEnds++
	t.enter(n)
}
