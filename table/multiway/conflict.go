package multiway

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// conflict returns a clause that names the entries on which the Farkas certificate of a verdict
// rests, or "" if it has none. No table has them all, within the bounds on its cells.
func (r *reduction) conflict(m *halt.Meter, no *fold.Infeasible) string {
	if no.Duals == nil || no.Cause != fold.EmptyBrick && no.Cause != fold.NoRealPoint {
		return ""
	}
	margins, y := slices.Concat(r.own, r.linking), r.multipliers(m, no)
	for i, a := range margins {
		for _, b := range margins[:i] {
			if a.exact != nil && b.exact != nil && a.weight == b.weight {
				thin(m, a.grid, b.grid, y[a], y[b])
			}
		}
	}
	type entry struct {
		*span
		index int
		end   num.Int // of its range, that the certificate uses
	}
	var floors, ceilings []entry
	for _, b := range margins {
		for e := 0; e < b.size && b.stated != nil; e++ {
			m.Spend(2)
			switch y[b][e].Sign() {
			case 1:
				floors = append(floors, entry{b.stated, e, num.NegInf})
			case -1:
				ceilings = append(ceilings, entry{b.stated, e, num.Inf})
			}
		}
	}
	if len(floors)+len(ceilings) == 0 {
		return ""
	}
	return ": the conflict involves " + list(slices.Concat(floors, ceilings), func(e entry) string {
		return "(" + e.label(e.index) + ") with " + nearestEnd(e.end, e.lo[e.index], e.hi[e.index])
	})
}

// multipliers returns those of a certificate for each entry of each margin, as if all were stated
// as sums of cells. A positive one uses the entry's lower end, and a negative one its upper end.
func (r *reduction) multipliers(m *halt.Meter, no *fold.Infeasible) map[*block][]num.Int {
	margins, y := slices.Concat(r.own, r.linking), map[*block][]num.Int{}
	for _, b := range margins {
		y[b] = b.zeros(m)
		for e := 0; e < b.size && b.linking && no.Prices != nil; e++ {
			y[b][e] = no.Prices[b.rows[e]]
		}
	}
	for k := range r.bricks.size {
		if no.Cause == fold.EmptyBrick && k != no.Brick {
			continue
		}
		duals := no.Duals(m, k)
		for _, b := range r.own {
			for _, e := range b.in(k) {
				y[b][e] = m.Made(duals[b.rows[e]].Neg())
			}
		}
	}
	// An entry also stands in the equations of coarser margins. Those come later, so their own
	// multipliers are still those of their equations.
	for _, b := range margins {
		for part := range y[b.parts] {
			share := y[b][b.toEntry.at(part)].Mul(num.Of(b.coefficient(m, part)))
			y[b.parts][part] = m.Made(y[b.parts][part].Sub(share))
		}
	}
	return y
}

// thin makes many multipliers of two exact margins 0. The margins agree on each sum that they
// share, so the certificate stands if a constant moves from the one's entries in it to the other's.
func thin(m *halt.Meter, a, b grid, ya, yb []num.Int) {
	shared := a.only(m, b.set)
	lines := make([]sparse.Vector[int], shared.size)
	for e, sum := range slices.Concat(a.index(m, shared), b.index(m, shared)) {
		lines[sum].Append(e, 1)
	}
	y := slices.Concat(ya, b.zeros(m), []num.Int{num.One}) // the 1 keeps Thin from changing their scale
	num.SubFrom(y[a.size:][:b.size], yb)
	y = front.Proof{Prices: y}.Thin(m, lines).Prices
	copy(ya, y)
	clear(yb)
	num.SubFrom(yb, y[a.size:][:b.size])
}
