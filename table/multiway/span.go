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
	weight *weight
	name   marginName // who says so
	lo, hi []num.Int  // one slice, if they are equal throughout
}

// label returns the words for an entry.
func (s span) label(entry int) string { return s.grid.label(entry, s.name.levels...) }

// spanOf returns the ranges that margin i states, on its listing, and stops m if one is empty.
func (p *problem) spanOf(m *halt.Meter, i int) span {
	margin, g := &p.Margins[i], p.tallies[i].listing
	s := span{grid: g, name: marginName{itself: fmt.Sprintf("in Margins[%d]", i), axes: margin.Axes, index: i, terms: p.tallies[i].terms}, lo: values(m, margin.Min, g.size, num.NegInf)}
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

// split returns the span of each term of a margin, given that of its listing. It also returns the
// entries of the listing that have no cells, though their range leaves out 0.
func (t *tally) split(m *halt.Meter, listed span) (spans []span, empty []int) {
	listed.name.own = t.own
	if len(t.terms) == 1 && len(t.grid.sides) == len(t.listing.sides) && t.grid.size == t.listing.size {
		listed.grid, listed.weight = t.grid, t.terms[0].weight
		return []span{listed}, nil
	}
	places, reached := t.grid.index(m, t.listing), make([]bool, listed.size)
	for k, term := range t.terms {
		s := span{grid: t.grid, weight: term.weight, name: listed.name}
		s.name.levels, s.name.terms = term.levels, t.terms[k:k+1]
		s.lo, s.hi = pickValues(m, listed.lo[term.offset:], places), pickValues(m, listed.hi[term.offset:], places)
		if slices.EqualFunc(s.lo, s.hi, num.Int.Eq) {
			s.hi = s.lo
		}
		for _, place := range places {
			reached[term.offset+place] = true
		}
		spans = append(spans, s)
	}
	for e := range reached {
		m.Spend(2)
		if !reached[e] && !listed.miss(e, num.Int{}).IsZero() {
			empty = append(empty, e)
		}
	}
	return spans, empty
}

// together returns the ranges that the spans of all terms imply for their sum.
func (t *tally) together(m *halt.Meter, spans []span) span {
	sum := span{grid: t.grid, weight: t.total, name: spans[0].name, lo: t.grid.zeros(m), hi: t.grid.zeros(m)}
	sum.name.own, sum.name.levels, sum.name.terms = nil, nil, t.terms
	for _, s := range spans {
		s.addTo(m, sum.lo, s.lo, s.grid, nil)
		s.addTo(m, sum.hi, s.hi, s.grid, nil)
	}
	return sum
}

var byCells = marginName{itself: "by the bounds on cells"}

func (p *problem) hasBounds() bool { return len(p.Min) > 0 || len(p.Max) > 0 }

// cellSpan is spanOf for the bounds on cells.
func (p *problem) cellSpan(m *halt.Meter) span {
	s := span{grid: p.grid, name: byCells, lo: values(m, p.Min, p.size, num.Int{}), hi: values(m, p.Max, p.size, num.Inf)}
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
	sums := span{grid: to, weight: s.weight, name: s.name, lo: s.sum(m, s.lo, to)}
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

// reach returns a function that gives the ranges which the bounds on cells imply for the sums of a span.
func (p *problem) reach(m *halt.Meter) func(of span) span {
	var cells span
	if p.hasBounds() || len(p.weights) > 0 {
		cells = p.cellSpan(m)
	}
	return func(of span) span {
		g := of.grid
		switch {
		case of.weight != nil:
			gains, losses := of.weight.withSign(m, 1), of.weight.withSign(m, -1)
			end := func(near, far []num.Int) []num.Int {
				return p.addTo(m, p.addTo(m, g.zeros(m), near, g, gains), far, g, losses)
			}
			name := marginName{itself: "by the Weight and the bounds on cells"}
			return span{grid: g, weight: of.weight, name: name, lo: end(cells.lo, cells.hi), hi: end(cells.hi, cells.lo)}
		case p.hasBounds():
			return cells.onto(m, g)
		}
		return span{grid: g, name: byCells, lo: g.zeros(m), hi: num.Repeat(num.Inf, g.size)}
	}
}
