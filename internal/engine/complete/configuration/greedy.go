package configuration

import (
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// fill packs the root greedily, where the fewest bricks of a packing are sought: it takes
// the heaviest item with what best fills the rest, as often as that fits, and so on. That
// gives a first solution, and columns to start from.
func (m *master) fill() {
	worth, _ := m.objective(m.meter, m.proof.prices, 0)
	p := m.knapsackPricer(m.sets[0], m.limits(m.root, 0), worth)
	if p == nil || len(p.offset) > 0 {
		return
	}
	var uses []use
	for left := slices.Clone(m.root.hi); len(uses) < depthPerRow*m.rows(); {
		c, copies := m.newColumn(m.meter, 0, p.brick(p.searcher.Fill()), false), num.Inf
		image := c.image[:len(c.image)-1]
		for _, e := range image {
			if m.monotone[e.At] && !left[e.At].IsInf() {
				copies = num.Min(copies, left[e.At].FloorDiv(e.Value))
			}
		}
		if copies.IsInf() || copies.Sign() <= 0 {
			break
		}
		for _, e := range image {
			left[e.At] = m.meter.Made(left[e.At].Sub(e.Value.Mul(copies)))
			if most, short := left[e.At].Word(); short && m.covering[e.At] {
				p.searcher.Limit(m.sets[0].link.Rows[e.At][0].At, most)
			}
		}
		m.add(c)
		uses = append(uses, use{c, copies})
	}
	m.offer(uses)
}
