package oracle

import (
	"fmt"

	"github.com/unimod/unimod/internal/num"
)

// LeastCount returns the least n >= 1 with a/n in p, which is Lemma 2.1. If
// there is none, it says why instead.
//
// The paper optimises along the ray through a. Here each row that rejects a/n
// gives a bound on n, and the next n is the least that the bounds allow. So no
// row comes twice, however large n is.
func (p *Polyhedron) LeastCount(a []num.Int) (n num.Int, whyNot string) {
	n, most, sum := num.One, num.Inf, Join(a, num.Int{})
	floorRow, ceilingRow := -1, -1
	for seen := len(p.halves); !p.Contains(Join(a, n)); seen = len(p.halves) {
		row := len(p.Rows) - 1
		for _, h := range p.halves[seen:] {
			// The half-space is value + slope*n >= 0.
			switch value, slope := p.sum.Dot(h, sum), h[len(h)-1].Value; {
			case slope.Sign() <= 0 && value.Add(slope).Sign() < 0:
				return n, fmt.Sprintf("no number of summands meets the row %s", p.LastRow())
			case slope.Sign() > 0:
				if least := p.meter.Made(value.Neg().CeilDiv(slope)); n.Less(least) {
					n, floorRow = least, row
				}
			case slope.Sign() < 0:
				if limit := p.meter.Made(value.FloorDiv(slope.Neg())); limit.Less(most) {
					most, ceilingRow = limit, row
				}
			}
		}
		if most.Less(n) {
			return n, fmt.Sprintf("the row %s needs at least %s summands, but the row %s allows at most %s",
				p.showRow(p.Rows[floorRow]), p.fraction(n, num.One), p.showRow(p.Rows[ceilingRow]), p.fraction(most, num.One))
		}
	}
	return n, ""
}
