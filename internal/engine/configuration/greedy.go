package configuration

import "github.com/unimod/unimod/internal/num"

// fill packs the root greedily, where the fewest bricks of a packing are sought: it takes
// the heaviest item with what best fills the rest, as often as that fits, and so on. That
// gives a first solution, and columns to start from.
func (m *master) fill() {
	worth, _ := m.objective(m.meter, m.proof.prices, 0)
	n := m.root
	for steps := 0; !n.solved() && steps < depthPerRow*m.rows(); steps++ {
		p := m.knapsackPricer(m.sets[0], m.limits(n, 0), worth)
		if p == nil {
			return
		}
		c, copies := m.newColumn(m.meter, 0, p.brick(p.searcher.Fill()), false), num.Inf
		for _, e := range c.image {
			if e.At < n.links && m.monotone[e.At] && !n.hi[e.At].IsInf() {
				copies = num.Min(copies, n.hi[e.At].FloorDiv(e.Value))
			}
		}
		if copies.IsInf() || copies.IsZero() {
			return
		}
		m.add(c)
		n = m.take(m.meter, n, use{c, copies})
	}
	m.offer(n.uses())
	m.pause()
}
