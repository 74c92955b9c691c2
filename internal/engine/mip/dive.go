package mip

// A dive rounds one fraction up after another, from the root, and backtracks a little. Its
// nodes are no part of the tree, and prove nothing.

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
}

func (t *tree) startDive() {
	t.dive = &dive{deepest: divePatience*len(t.fractions) + deadEnds, noise: integrality}
	if t.started > 2 {
		t.dive.noise = diveNoise
	}
	start := t.child(t.root)
	start.basis = t.rootBasis
	t.enter(start)
}

// descend rounds up the fraction that is nearest to that.
func (t *tree) descend(n *node) {
	if n.depth > t.dive.deepest {
		t.dive, t.current = nil, nil
		return
	}
	var best fraction
	most := math.Inf(-1)
	t.meter.Spend(10 * len(t.fractions))
	for _, f := range t.fractions {
		part := f.part + t.dive.noise*t.random.Float64()
		if part > most {
			best, most = f, part
		}
	}
	down, up := t.children(n, best)
	t.dive.siblings = append(t.dive.siblings, down)
	t.enter(up)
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
