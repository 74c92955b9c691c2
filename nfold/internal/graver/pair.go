package graver

// Pairing one vector u with all its partners v. Nearly all differences u - v have
// a divisor, and few divisors account for them. So once a divisor g is found,
// every other v for which g divides u - v is struck out, 64 at a time: these are
// the v that make up for u in the few columns where u falls short of g.

import (
	"math/bits"
	"slices"

	"github.com/unimod/unimod/internal/halt"
)

// A pairer is the working space of one goroutine. It only reads the lifting.
type pairer struct {
	*lifting
	open       []openWord // the partners still to be judged
	store      []openWord // the space for open
	difference []int      // in view and in the column being lifted
	sets       []bitset
}

// An openWord is a nonzero word of a bitset.
type openWord struct {
	at   int
	bits uint64
}

func newPairer(l *lifting) *pairer {
	width := l.lifted + 1
	return &pairer{lifting: l, difference: make([]int, width), sets: make([]bitset, 0, 2*width)}
}

// subtract fills s with u - v or with v - u, whichever is not negative in column
// j, and returns 1 for the first and -1 for the second. If both are 0 there, it
// makes the first nonzero entry positive.
func subtract(s, u, v []int, j int) (sign int) {
	for k := 0; u[j] == v[j]; k++ {
		j = k
	}
	sign = 1
	if u[j] < v[j] {
		u, v, sign = v, u, -1
	}
	for k := range s {
		s[k] = u[k] - v[k]
	}
	return sign
}

// pairUp returns the places of the partners before the given one whose
// differences from it are minimal and new.
func (p *pairer) pairUp(m *halt.Meter, place int) (minimal []int32) {
	u, s := p.partners.elements[place], p.difference
	m.Spend(len(s) * (1 + place/64))
	p.openPartners(u.entries, p.eligible[place])
	for len(p.open) > 0 {
		m.Spend(len(s) * (1 + len(p.divisors.lowest) + len(p.open)))
		first := &p.open[0]
		at := 64*first.at + bits.TrailingZeros64(first.bits)
		first.bits &= first.bits - 1
		if first.bits == 0 {
			p.open = p.open[1:]
		}
		v := p.partners.elements[at]
		sign := subtract(s, u.entries, v.entries, p.lifted)
		if p.found.has(s) {
			continue
		}
		if g := p.divisors.divisor(s, (u.norm+v.norm)/2, p.sets); g != nil {
			p.strike(u.entries, g, sign)
		} else {
			minimal = append(minimal, int32(at))
		}
	}
	return minimal
}

// openPartners opens the first n partners, but for those that share a sign with
// u in view.
func (p *pairer) openPartners(u []int, n int) {
	sets := p.sets[:0]
	for j, entry := range u[:p.lifted] {
		if entry != 0 {
			sets = append(sets, p.partners.beyond(direction(j, entry), 0))
		}
	}
	open := p.store[:0]
	for start := 0; start < n; start += blockSize {
		for word, left := range outside(sets, start) {
			at := start + 64*word
			left &= 1<<max(n-at, 0) - 1
			if left != 0 {
				open = append(open, openWord{at / 64, left})
			}
		}
	}
	p.open, p.store = open, open
}

// strike closes partners v for which sign*g divides u - v.
func (p *pairer) strike(u, g []int, sign int) {
	j, sets := p.lifted, p.sets[:0]
	for k, entry := range g[:j] {
		if short := abs(entry) - abs(u[k]); short > 0 {
			sets = append(sets, p.partners.beyond(direction(k, -sign*entry), short-1))
		}
	}
	var spared bitset
	switch {
	case g[j] == 0:
	case sign > 0:
		spared = p.partners.notWithin(direction(j, 1), u[j]-g[j])
	default:
		sets = append(sets, p.partners.beyond(direction(j, 1), u[j]+g[j]-1))
	}
	if slices.ContainsFunc(sets, func(set bitset) bool { return set == nil }) {
		return
	}
	open := p.open[:0]
	for _, w := range p.open {
		struck := w.bits
		for _, set := range sets {
			struck &= set[w.at]
		}
		if spared != nil {
			struck &^= spared[w.at]
		}
		w.bits &^= struck
		if w.bits != 0 {
			open = append(open, w)
		}
	}
	p.open = open
}
