package configuration

import (
	"cmp"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// Diving takes a column that the relaxation nearly uses a whole number of times, and
// generates columns for what is left. It backtracks by limited discrepancy: a path may
// pass over the first choice only so many times, and never takes a column that it has
// passed over (Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa, 2019).

const (
	// depthPerRow limits a dive, which could go on for ever where columns cancel.
	depthPerRow = 8

	// mostKeptBits limits the copies that are held back. More leave more freedom, and a longer dive.
	mostKeptBits = 8

	// jitter breaks ties between choices at random, so that dives differ.
	jitter = 1e-3
)

// diveFrom dives for ever, with more and more held back and more discrepancies.
func (m *master) diveFrom(x *relaxation) {
	for round := 0; ; round++ {
		// Each number of discrepancies gets three dives, which hold back 0, 1 and 2 times an
		// amount that grows slowly. The very first dive takes all that it can at once.
		keep, discrepancies := (round%3)<<min(round/6, mostKeptBits), min(round, 1)+round/3
		taken := m.roundDown(x, keep)
		for k, u := range taken {
			if u.isIdle() { // any of the columns that are left might be of its type
				taken[k].count = num.Max(u.count.Sub(num.Of((keep+1)*(m.links()+1))), num.Int{})
			}
		}
		m.dive(m.take(m.meter, m.root, taken...), discrepancies)
	}
}

func (m *master) dive(n *node, discrepancies int) {
	d := diver{master: m, tabu: map[*column]bool{}}
	d.descend(n, m.best.Bound, discrepancies, depthPerRow*(m.links()+1))
}

type diver struct {
	*master
	tabu map[*column]bool
}

// A choice is a column to take, and how far the relaxation is from doing so.
type choice struct {
	use
	distance float64
}

// descend dives from a node, for a solution that costs goal if there seems to be one.
func (d *diver) descend(n *node, goal num.Int, discrepancies, depth int) {
	if n.solved() {
		d.offer(n.uses())
		return
	}
	if depth == 0 || !d.optimize(n, goal) || !d.resolves() {
		return
	}
	goal = num.Max(goal, d.estimate(n))
	whole, choices := d.choices()
	if len(choices) == 0 {
		d.offer(n.uses(whole...))
		return
	}
	whole = slices.DeleteFunc(whole, func(u use) bool { return u.isIdle() || d.tabu[u.column] })
	if discrepancies == 0 && len(whole) > 0 {
		d.descend(d.take(d.meter, n, whole...), goal, 0, depth-1)
		return
	}
	choices = choices[:min(len(choices), discrepancies+1)]
	for passed, c := range choices {
		d.descend(d.take(d.meter, n, c.use), goal, discrepancies-passed, depth-1)
		d.tabu[c.column] = true
	}
	for _, c := range choices {
		delete(d.tabu, c.column)
	}
}

// choices returns the solution rounded down, and the best ways to round one of its
// fractions instead.
func (d *diver) choices() (whole []use, choices []choice) {
	d.meter.Spend(len(d.columns))
	for j, v := range d.lp.Values()[len(d.artificials):][:len(d.columns)] {
		if !(epsilon < v && v < 1<<(2*rangeBits)) {
			continue
		}
		c, down, near := d.columns[j], math.Floor(v+epsilon), max(math.Round(v), 1)
		if down > 0 {
			whole = append(whole, use{c, num.Of(int64(down))})
		}
		if distance := math.Abs(v - near); distance > epsilon && !d.tabu[c] && !c.isIdle() {
			choices = append(choices, choice{use{c, num.Of(int64(near))}, distance + jitter*d.random.Float64()})
		}
	}
	slices.SortFunc(choices, func(a, b choice) int { return cmp.Compare(a.distance, b.distance) })
	return whole, choices
}
