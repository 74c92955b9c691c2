package multiway

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A layer is the cells, or one margin, with a curve for each entry.
type layer struct {
	grid
	weight  *weight
	name    marginName
	curve   func(entry int, c *curve)
	uniform bool      // all entries have one curve, whose anchor is 0
	exact   []num.Int // the values of a margin that fixes them all; it then needs no curve
	stated  *span     // the ranges of a margin that must hold
	isSoft  bool      // it is a margin with a penalty
	isAsked bool      // it is no margin, and is there only to have its bounds found
}

// A model is what Solve, Round and Bounds each ask for: the cheapest integer table, when
// each cell and each entry of some margins has a curve.
type model struct {
	cells   *layer
	margins []*layer
	settled [][2]span // each margin with a penalty that is left out, and the exact one that fixes it
	offset  num.Int   // is added to the cost
	scale   num.Int   // costs are counted in units of 1/scale
	tables  string    // the kind of table that is wanted, for a verdict
}

// model returns p as a model, and stops m if its numbers plainly disagree. It leaves out
// the margins that say nothing, or nothing more than an exact one does.
func (p *problem) model(m *halt.Meter) *model {
	m.Reserve("solving this table", p.size, columnBytes)
	plain := !p.hasBounds() && len(p.Cost) == 0 && len(p.Near) == 0
	mod := &model{cells: &layer{grid: p.grid, curve: p.cellCurve, uniform: plain}, scale: p.scale, tables: "table"}
	reach := p.reach(m)
	var hard, soft, totals []span
	var penalties []num.Int
	for i, margin := range p.Margins {
		listed, penalty := p.spanOf(m, i), num.FromBigOr(margin.Penalty, num.Inf).Mul(p.scale)
		if listed.isVoid() || penalty.IsZero() {
			continue
		}
		spans, empty := p.tallies[i].split(m, listed)
		for _, e := range empty {
			if margin.Penalty == nil {
				m.Stop(front.No("%s has %s %s, but no cell has those levels", listed.label(e), nearestEnd(num.Int{}, listed.lo[e], listed.hi[e]), listed.name.itself))
			}
			mod.offset = m.Made(mod.offset.Add(listed.miss(e, num.Int{}).Mul(penalty)))
		}
		if margin.Penalty == nil && len(spans) > 1 {
			totals = append(totals, p.tallies[i].together(m, spans))
		}
		for _, s := range slices.DeleteFunc(spans, span.isVoid) {
			if margin.Penalty == nil {
				s.narrow(m, reach(s))
				hard = append(hard, s)
			} else {
				soft, penalties = append(soft, s), append(penalties, penalty)
			}
		}
	}
	checkAgreement(m, slices.Concat(hard, totals))

	var exact []span
	slices.SortStableFunc(hard, finestFirst)
	for _, s := range hard {
		if fixing(m, exact, s) != nil {
			continue
		}
		mod.margins = append(mod.margins, hardLayer(s))
		if s.isExact() {
			exact = append(exact, s)
		}
	}
	for i, s := range soft {
		finer := fixing(m, exact, s)
		if finer == nil {
			mod.margins = append(mod.margins, softLayer(s, reach(s), penalties[i]))
			continue
		}
		mod.settled = append(mod.settled, [2]span{s, *finer})
		for e, v := range finer.onto(m, s.grid).lo {
			mod.offset = m.Made(mod.offset.Add(s.miss(e, v).Mul(penalties[i])))
		}
	}
	return mod
}

// finestFirst puts an exact margin before all that it fixes.
func finestFirst(a, b span) int {
	if a.size != b.size || a.isExact() == b.isExact() {
		return b.size - a.size
	}
	if a.isExact() {
		return -1
	}
	return 1
}

// fixing returns one of the exact margins that counts the same as s and refines it, or nil.
func fixing(m *halt.Meter, exact []span, s span) *span {
	m.Spend(len(exact))
	for i := range exact {
		if exact[i].weight == s.weight && exact[i].set.contains(s.set) {
			return &exact[i]
		}
	}
	return nil
}

// hardLayer returns the layer of a margin that must hold.
func hardLayer(s span) *layer {
	l := &layer{grid: s.grid, weight: s.weight, name: s.name, stated: &s}
	if s.isExact() {
		l.exact = s.lo
	} else {
		l.curve = func(e int, c *curve) { c.line(s.lo[e], s.hi[e], num.Int{}) }
	}
	return l
}

// softLayer returns the layer of a margin with a penalty.
func softLayer(s, cells span, penalty num.Int) *layer {
	return &layer{grid: s.grid, weight: s.weight, name: s.name, isSoft: true, curve: func(e int, c *curve) {
		c.bend(cells.lo[e], cells.hi[e], s.lo[e], s.hi[e], penalty.Neg(), num.Int{}, penalty)
		c.cost = s.miss(e, c.anchor).Mul(penalty)
	}}
}

// cellCurve sets c to the curve of cell i. On the integers |x - t| has three slopes: below
// the floor of t, from there to the ceiling, and above.
func (p *problem) cellCurve(i int, c *curve) {
	lo, hi := p.cellRange(i)
	slope := at(p.Cost, i, num.Int{}).Mul(p.scale)
	t, given := p.target(i)
	if !given {
		c.line(lo, hi, slope)
		return
	}
	floor, rest := t.DivMod(p.scale)
	ceiling := floor.Add(num.Of(rest.Sign()))
	above := slope.Add(p.scale)
	c.bend(lo, hi, floor, ceiling, slope.Sub(p.scale), above.Sub(rest).Sub(rest), above)
	c.cost = c.anchor.Mul(slope).Add(c.anchor.Mul(p.scale).Sub(t).Abs())
}
