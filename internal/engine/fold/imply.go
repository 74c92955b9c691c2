package fold

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// Imply tightens Min and Max in place by what single equations of a imply, until
// no more of them become finite. The brick keeps all its real points.
func (b *Brick) Imply(m *halt.Meter, a *sparse.Matrix) {
	for closed := true; closed; {
		closed = false
		for i, row := range a.Rows {
			m.Spend(8 * len(row) * (1 + b.RHS[i].BitLen()/64))
			closed = b.imply(row, 1, b.RHS[i]) || closed
			closed = b.imply(row, -1, b.RHS[i]) || closed
		}
	}
}

// imply tightens the bounds of b by way * (row · x - rhs) <= 0, and reports
// whether it made an infinite one finite.
func (b *Brick) imply(row sparse.Vector[int], way int, rhs num.Int) (closed bool) {
	ends := func(e sparse.Entry[int]) (near, far *num.Int) {
		if way*e.Value > 0 {
			return &b.Min[e.At], &b.Max[e.At]
		}
		return &b.Max[e.At], &b.Min[e.At]
	}
	slack, open := rhs, 0 // with each term at its near end, where it is least
	for _, e := range row {
		if near, _ := ends(e); near.IsInf() {
			open++
		} else {
			slack = slack.AddSigned(-e.Value, *near)
		}
	}
	for _, e := range row {
		near, far := ends(e)
		var from num.Int
		switch {
		case open == 0:
			from = *near
		case open > 1 || !near.IsInf():
			continue
		}
		if bound := from.AddSigned(e.Value, slack); far.Cmp(bound) == way*e.Value {
			closed = closed || far.IsInf()
			*far = bound
		}
	}
	return closed
}
