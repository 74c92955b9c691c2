package configuration

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/num"
)

const (
	// priceBits is the precision to which prices are truncated. A column must gain
	// 2^-gainBits to count as improving, which is well above the errors of the simplex method.
	priceBits = 36
	gainBits  = 25

	// mostDual keeps a truncated price within a word.
	mostDual = 1 << (60 - priceBits)

	// Smoothed prices lie 2^-smoothingBits of the way from the certificate to the dual
	// solution. More gives columns that suit the optimum, but fewer that improve the master.
	smoothingBits = 3
)

// optimize generates columns for a node until the relaxation costs no more than goal,
// or no column improves it. It reports whether that seems to leave room for a solution
// which is better than the incumbent.
func (m *master) optimize(n *node, goal num.Int) bool {
	m.moveTo(n)
	for {
		if !m.solve() {
			return false
		}
		reached := m.resolves() && !goal.Less(m.estimate(n)) || m.free()
		if reached && m.feasible() {
			return true
		}
		added := m.price(n)
		if !added {
			return m.feasible() && m.estimate(n).Less(m.best.Cost)
		}
	}
}

// prices returns the dual solution, truncated to integers.
func (m *master) prices(n *node) prices {
	longest := max(slices.Max(m.rowShift)-m.costShift, 0)
	y := prices{make([]num.Int, m.rows()), num.One.Lsh(priceBits + longest)}
	for i, dual := range m.lp.Reduced()[len(m.artificials)+len(m.columns):] {
		m.meter.Spend(10)
		if dual > 0 && !n.lo[i].IsInf() || dual < 0 && !m.ceiling(n, i).IsInf() {
			price := math.Ldexp(min(max(dual, -mostDual), mostDual), priceBits)
			y.row[i] = num.Of(int64(price)).Lsh(longest + m.costShift - m.rowShift[i])
		}
	}
	return y
}

// price adds columns that improve the solution, and reports whether it found any. The
// dual solution swings widely at first, so it is smoothed until that finds nothing
// (Wentges, 1997).
func (m *master) price(n *node) bool {
	dual := m.prices(n)
	if added, complete := m.plunge(n, dual); added || complete && n != m.root {
		return added
	}
	if m.smoothed && n == m.root && m.proof != nil {
		y := prices{make([]num.Int, len(dual.row)), dual.scale}
		for i, center := range m.proof.row {
			center = m.meter.Made(center.Mul(y.scale).FloorDiv(m.proof.scale))
			y.row[i] = center.Add(dual.row[i].Sub(center).Rsh(smoothingBits))
		}
		if m.priceAt(n, y, dual) {
			return true
		}
		m.smoothed = false
	}
	return m.priceAt(n, dual, dual)
}

// priceAt seeks columns at the prices y, and adds those that improve the dual solution.
func (m *master) priceAt(n *node, y, dual prices) (added bool) {
	most, gain := make([]num.Int, len(m.sets)), m.leastGain(y)
	for k := range m.sets {
		if !n.needs(k) {
			continue
		}
		worth, par := m.objective(m.meter, y, k)
		most[k] = m.pricer(n, k, worth).propose(par.Add(gain), func(x vector, ray bool) {
			if c := m.newColumn(m.meter, k, x, ray); dual.reduced(c).Sign() < 0 {
				added = m.add(c) || added
			}
		})
	}
	if n == m.root {
		m.prove(m.certify(m.meter, n, y, most))
	}
	return added
}

// leastGain returns by how much a column must beat par to count as improving.
func (m *master) leastGain(y prices) num.Int { return y.scale.Lsh(m.costShift).Rsh(gainBits) }
