package multiway

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
)

// A problem is a Problem that is known to be well formed.
type problem struct {
	Problem
	*frame
	grids []grid  // of the margins
	scale num.Int // the common denominator of Near: costs are counted in units of 1/scale
}

// check stops m unless p is well formed.
func check(m *halt.Meter, p Problem) *problem {
	if len(p.Axes) == 0 {
		m.Stop(fault.Invalid("Axes is empty"))
	}
	q := &problem{Problem: p, frame: newFrame(m, p.Axes), scale: num.One}
	checkVector(m, "Min", p.Min, q.size)
	checkVector(m, "Max", p.Max, q.size)
	checkVector(m, "Cost", p.Cost, q.size)
	checkLength(m, "Near", len(p.Near), q.size)
	for i, t := range p.Near {
		m.Spend(4)
		if t != nil && (limit.TooLong(t.Num()) || !t.IsInt() && limit.TooLong(t.Denom())) {
			m.Stop(limit.Long(fmt.Sprintf("Near[%d]", i)))
		}
	}
	for i, margin := range p.Margins {
		field := fmt.Sprintf("Margins[%d]", i)
		g := q.by(m, field+".Axes", margin.Axes)
		checkVector(m, field+".Min", margin.Min, g.size)
		checkVector(m, field+".Max", margin.Max, g.size)
		if limit.TooLong(margin.Penalty) {
			m.Stop(limit.Long(field + ".Penalty"))
		}
		if margin.Penalty != nil && margin.Penalty.Sign() < 0 {
			m.Stop(fault.Invalid("%s.Penalty is %s, below 0", field, number(num.FromBig(margin.Penalty))))
		}
		q.grids = append(q.grids, g)
	}
	return q
}

// checkLength stops m unless an optional field is empty or has the wanted length.
func checkLength(m *halt.Meter, field string, length, want int) {
	if length != 0 && length != want {
		m.Stop(fault.Invalid("%s has length %d, but its axes make %d", field, length, want))
	}
}

func checkVector(m *halt.Meter, field string, v []*big.Int, want int) {
	checkLength(m, field, len(v), want)
	for i, x := range v {
		m.Spend(2)
		if limit.TooLong(x) {
			m.Stop(limit.Long(fmt.Sprintf("%s[%d]", field, i)))
		}
	}
}

// at returns entry i of an optional field, or missing if that is not given.
func at(v []*big.Int, i int, missing num.Int) num.Int {
	if len(v) == 0 {
		return missing
	}
	return num.FromBigOr(v[i], missing)
}

// values returns all n entries of an optional field.
func values(m *halt.Meter, v []*big.Int, n int, missing num.Int) []num.Int {
	m.Reserve("the table", n, 16)
	out := make([]num.Int, n)
	for i := range out {
		m.Spend(2)
		num.Put(&out[i], at(v, i, missing))
	}
	return out
}

// findScale sets the common denominator.
func (p *problem) findScale(m *halt.Meter) {
	for _, t := range p.Near {
		m.Spend(8)
		if t == nil || t.IsInt() {
			continue
		}
		denom := num.FromBig(t.Denom())
		if _, rest := m.Made(p.scale).DivMod(denom); !rest.IsZero() {
			p.scale = p.scale.Mul(denom.Quo(num.GCD(denom, rest)))
			if limit.TooLong(p.scale.View(new(big.Int))) {
				m.Stop(limit.Long("the common denominator of Near"))
			}
		}
	}
}

// target returns Near[i] times the scale, if it is given.
func (p *problem) target(i int) (scaled num.Int, given bool) {
	if len(p.Near) == 0 || p.Near[i] == nil {
		return scaled, false
	}
	t, factor := p.Near[i], p.scale
	if !t.IsInt() {
		factor = factor.Quo(num.FromBig(t.Denom()))
	}
	return num.FromBig(t.Num()).Mul(factor), true
}

// cellRange returns the bounds of a cell.
func (p *problem) cellRange(i int) (lo, hi num.Int) {
	return at(p.Min, i, num.Int{}), at(p.Max, i, num.Inf)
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

// A span is the least and the greatest value of each entry of a grid.
type span struct {
	grid
	name   string // of the margin that says so, to follow a number: "by age and sex"
	lo, hi []num.Int
}

// spanOf returns the ranges that margin i states.
func (p *problem) spanOf(m *halt.Meter, i int) span {
	margin, g := &p.Margins[i], p.grids[i]
	s := span{grid: g, name: marginName(margin.Axes), lo: values(m, margin.Min, g.size, num.NegInf)}
	s.hi = s.lo
	for e, lo := range s.lo {
		m.Spend(2)
		if !lo.Eq(at(margin.Max, e, num.Inf)) {
			s.hi = values(m, margin.Max, g.size, num.Inf)
			break
		}
	}
	return s
}

func (s span) isExact() bool { return &s.lo[0] == &s.hi[0] }

// isVoid reports whether s bounds nothing.
func (s span) isVoid() bool {
	finite := func(v num.Int) bool { return !v.IsInf() }
	return !slices.ContainsFunc(s.lo, finite) && !slices.ContainsFunc(s.hi, finite)
}

// onto returns the ranges that s implies for a coarser grid.
func (s span) onto(m *halt.Meter, to grid) span {
	sums := span{grid: to, name: s.name, lo: s.sum(m, s.lo, to)}
	sums.hi = sums.lo
	if !s.isExact() {
		sums.hi = s.sum(m, s.hi, to)
	}
	return sums
}

// miss returns how far v is from the range of an entry.
func (s span) miss(entry int, v num.Int) num.Int {
	return v.Sub(v.Clamp(s.lo[entry], s.hi[entry])).Abs()
}

// reach returns a function that gives the ranges which the bounds on cells imply for a grid.
func (p *problem) reach(m *halt.Meter) func(to grid) span {
	const name = "by the bounds on its cells"
	if len(p.Min) == 0 && len(p.Max) == 0 {
		return func(to grid) span {
			return span{to, name, make([]num.Int, to.size), num.Repeat(num.Inf, to.size)}
		}
	}
	cells := span{p.grid, name, values(m, p.Min, p.size, num.Int{}), values(m, p.Max, p.size, num.Inf)}
	checkOrder(m, "", cells)
	return func(to grid) span { return cells.onto(m, to) }
}

// model returns p as a model, and stops m if its numbers plainly disagree. It leaves out
// the margins that say nothing, or nothing more than an exact one does.
func (p *problem) model(m *halt.Meter) *model {
	plain := len(p.Min)+len(p.Max)+len(p.Cost)+len(p.Near) == 0
	mod := &model{cells: &layer{grid: p.grid, curve: p.cellCurve, uniform: plain}, scale: p.scale, tables: "table"}
	reach := p.reach(m)
	var hard, soft []span
	var penalties []num.Int
	for i, margin := range p.Margins {
		s := p.spanOf(m, i)
		checkOrder(m, fmt.Sprintf("Margins[%d].", i), s)
		switch {
		case s.isVoid():
		case margin.Penalty == nil:
			hard = append(hard, s)
		case margin.Penalty.Sign() > 0:
			soft, penalties = append(soft, s), append(penalties, num.FromBig(margin.Penalty).Mul(p.scale))
		}
	}
	checkAgreement(m, hard)

	var exact []span
	slices.SortStableFunc(hard, finestFirst)
	for _, s := range hard {
		if fixing(m, exact, s) != nil {
			continue
		}
		cells := reach(s.grid)
		checkOverlap(m, s, cells)
		mod.margins = append(mod.margins, hardLayer(s, cells))
		if s.isExact() {
			exact = append(exact, s)
		}
	}
	for i, s := range soft {
		finer := fixing(m, exact, s)
		if finer == nil {
			mod.margins = append(mod.margins, softLayer(s, reach(s.grid), penalties[i]))
			continue
		}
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

// fixing returns one of the exact margins that has all axes of s, or nil.
func fixing(m *halt.Meter, exact []span, s span) *span {
	m.Spend(len(exact))
	for i := range exact {
		if exact[i].set.contains(s.set) {
			return &exact[i]
		}
	}
	return nil
}

// hardLayer returns the layer of a margin that must hold.
func hardLayer(s, cells span) *layer {
	if s.isExact() {
		return &layer{grid: s.grid, name: s.name, exact: s.lo}
	}
	return &layer{grid: s.grid, name: s.name, curve: func(e int, c *curve) {
		c.line(num.Max(s.lo[e], cells.lo[e]), num.Min(s.hi[e], cells.hi[e]), num.Int{})
	}}
}

// softLayer returns the layer of a margin with a penalty.
func softLayer(s, cells span, penalty num.Int) *layer {
	return &layer{grid: s.grid, name: s.name, curve: func(e int, c *curve) {
		c.bend(cells.lo[e], cells.hi[e], s.lo[e], s.hi[e], penalty.Neg(), num.Int{}, penalty)
		c.cost = s.miss(e, c.anchor).Mul(penalty)
	}}
}
