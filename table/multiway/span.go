package multiway

import (
	"fmt"
	"slices"

	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A span is the least and the greatest value of each entry of a grid.
type span struct {
	grid
	name   marginName // who says so
	lo, hi []num.Int  // one slice, if they are equal throughout
}

// spanOf returns the ranges that margin i states, and stops m if one is empty.
func (p *problem) spanOf(m *halt.Meter, i int) span {
	margin, g := &p.Margins[i], p.grids[i]
	s := span{grid: g, name: marginName{fmt.Sprintf("in Margins[%d]", i), margin.Axes}, lo: values(m, margin.Min, g.size, num.NegInf)}
	s.hi = s.lo
	for e, lo := range s.lo {
		m.Spend(2)
		if !lo.Eq(at(margin.Max, e, num.Inf)) {
			s.hi = values(m, margin.Max, g.size, num.Inf)
			break
		}
	}
	s.checkOrder(m, fmt.Sprintf("Margins[%d].", i))
	return s
}

var byCells = marginName{itself: "by the bounds on cells"}

func (p *problem) hasBounds() bool { return len(p.Min) > 0 || len(p.Max) > 0 }

// cellSpan is spanOf for the bounds on cells.
func (p *problem) cellSpan(m *halt.Meter) span {
	s := span{p.grid, byCells, values(m, p.Min, p.size, num.Int{}), values(m, p.Max, p.size, num.Inf)}
	s.checkOrder(m, "")
	return s
}

// checkOrder stops m if a range of s is empty. The fields Min and Max have the given prefix.
func (s span) checkOrder(m *halt.Meter, prefix string) {
	if s.isExact() {
		return
	}
	for e, lo := range s.lo {
		m.Spend(1)
		if s.hi[e].Less(lo) {
			m.Stop(front.No("%s is to have at least %s, but %sMax[%d] is %s", s.label(e), number(lo), prefix, e, number(s.hi[e])))
		}
	}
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

// narrow cuts each range of s down to that of another span, and stops m if nothing is left.
func (s span) narrow(m *halt.Meter, to span) {
	checkOverlap(m, s, to)
	for e := 0; e < s.size && !s.isExact(); e++ {
		m.Spend(2)
		s.lo[e], s.hi[e] = num.Max(s.lo[e], to.lo[e]), num.Min(s.hi[e], to.hi[e])
	}
}

// miss returns how far v is from the range of an entry.
func (s span) miss(entry int, v num.Int) num.Int {
	return v.Sub(v.Clamp(s.lo[entry], s.hi[entry])).Abs()
}

// reach returns a function that gives the ranges which the bounds on cells imply for a grid.
func (p *problem) reach(m *halt.Meter) func(to grid) span {
	if !p.hasBounds() {
		return func(to grid) span {
			return span{to, byCells, to.zeros(m), num.Repeat(num.Inf, to.size)}
		}
	}
	cells := p.cellSpan(m)
	return func(to grid) span { return cells.onto(m, to) }
}
