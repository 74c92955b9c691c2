package mip

// A dive rounds one fraction after another, from the root, and backtracks a little. Its
// nodes are no part of the tree, and prove nothing.
//
// Dives take turns at two rules. One rounds up what is nearest to that, which in equations of 0s and 1s
// fixes most. The other makes the deepest cut. With costs that goes first, since it takes
// far fewer steps, and each step raises the cost.

import (
	"cmp"
	"math"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
)

const (
	// A dive ends after this many dead ends, or at a depth of divePatience for each fraction that it started with.
	deadEnds     = 10
	divePatience = 3

	// diveNoise is the random part of the choices of each dive but the first. More makes dives
	// more different from each other, and each of them worse.
	diveNoise = 0.3
)

// dive makes one dive after another, each from the latest root.
func dive(m *halt.Meter, latest **snapshot, best *incumbent) {
	var t *tree
	var root *simplex.Program
	for count := 0; !best.Done(); count++ {
		s := *latest
		if s.program != root {
			root, t = s.program, newTree(m, s.program, nil, best, s.settings)
			t.domain.orders = s.orders
		}
		d := diver{tree: t, noise: integrality, upward: (count%2 == 0) == (t.model.largestCost == 0)}
		if count > 1 {
			d.noise = diveNoise
		}
		start := t.child(t.root)
		start.basis = s.start
		d.descend(start)
	}
}

type diver struct {
	*tree
	noise  float64
	upward bool // the rule
}

// descend rounds the fraction with the most merit, again and again, until it has a solution or gives up.
func (d diver) descend(start *node) {
	cutoff, deepest, misses := d.best.Cost, 0, 0
	for open := []*node{start}; len(open) > 0 && misses <= deadEnds && d.best.Cost.Eq(cutoff); {
		n := open[len(open)-1]
		open = open[:len(open)-1]
		d.meter.Spend(stepWork)
		if d.enter(n); d.current == nil || !d.staysOpen(n, d.relax(math.MaxInt64)) {
			misses++
			continue
		}
		deepest = cmp.Or(deepest, divePatience*len(d.fractions)+deadEnds)
		if n.depth > deepest {
			return
		}
		if len(d.fractions) == 0 {
			open = append(open, n)
			continue
		}
		best := d.choose()
		other, taken := d.child(n, best.down()), d.child(n, best.up())
		if !d.upward && best.part < 0.5 {
			other, taken = taken, other
		}
		open = append(open, other, taken)
	}
}

func (d diver) choose() (best fraction) {
	d.meter.Spend(10 * len(d.fractions))
	most := math.Inf(-1)
	for _, f := range d.fractions {
		if merit := d.merit(f); merit > most {
			best, most = f, merit
		}
	}
	return best
}

// merit rates a fraction by the rule of the dive. The depth of a cut is the distance to the nearer
// integer, as the steepest edge measures it. It counts once for each row that the variable is in.
func (d diver) merit(f fraction) float64 {
	noise := d.noise * d.random.Float64()
	if d.upward {
		return f.part + noise
	}
	rows := 1
	if f.j < d.model.n {
		rows = len(d.model.cols[f.j])
	}
	return (1 + noise) * float64(rows) * min(f.part, 1-f.part) / d.lp.EdgeLength(f.j)
}
