package regular

import (
	"iter"
	"math/bits"

	"github.com/unimod/unimod/tu/internal/gf2"
)

// firstPrefix is the least length at which three lines leave four others.
const firstPrefix = 7

// triples yields sets of three lines, each with the rest of a prefix of a chain's
// order. Let one part of a 3-separation have three lines of the first prefix, or get
// its third line in a later one. Then those three are yielded with that prefix. The
// loop must not keep what it is given.
//
// Three lines form a cut of rank 2 only if their vectors, seen from one side or the
// other, are dependent: they add up to zero, or two of them are twins. That leaves
// O(n) triples for each of the n lines, and in practice one or two.
func triples(a *gf2.Matrix, order []gf2.Line) iter.Seq2[[]gf2.Line, gf2.Part] {
	return func(yield func([]gf2.Line, gf2.Part) bool) {
		s := tripleSearch{a: a, yield: yield, prefix: a.Part(order[:firstPrefix]...), rest: a.Part(), sum: a.Part()}
		for i, x := range order[:firstPrefix] {
			for j, y := range order[:i] {
				for _, z := range order[:j] {
					s.offer(x, y, z)
				}
			}
		}
		for t := firstPrefix; t < len(order) && !s.stopped; t++ {
			x := order[t]
			s.prefix.Add(x)
			s.zeroSums(gf2.Row, x)
			s.zeroSums(gf2.Col, x)
			if y, ok := twinIn(a, s.prefix, x); ok {
				s.withTwins(x, y, order[t+1:min(t+3, len(order))])
				// If x ends a path of three, the line that starts it is a twin too.
				if z, ok := twinIn(a, s.prefix, order[t-1]); ok {
					s.offer(x, order[t-1], z)
				}
			}
		}
	}
}

type tripleSearch struct {
	a       *gf2.Matrix
	prefix  gf2.Part
	yield   func([]gf2.Line, gf2.Part) bool
	stopped bool

	triple    [3]gf2.Line
	rest, sum gf2.Part
}

func (s *tripleSearch) offer(x, y, z gf2.Line) {
	if s.stopped || x == y || y == z || x == z {
		return
	}
	s.triple = [3]gf2.Line{x, y, z}
	s.rest.Copy(s.prefix)
	for _, w := range s.triple {
		s.rest.Remove(w)
	}
	s.stopped = !s.yield(s.triple[:], s.rest)
}

// zeroSums offers the triples with x whose vectors, seen from side, add up to zero.
func (s *tripleSearch) zeroSums(side gf2.Side, x gf2.Line) {
	sum := s.sum[side.Other()]
	complete := func(y gf2.Line) {
		clear(sum)
		addVector(s.a, sum, side, x)
		addVector(s.a, sum, side, y)
		for z := range equalTo(s.a, s.prefix, side, sum) {
			s.offer(x, y, z)
		}
	}
	// Wherever x has a one, so has one of the other two.
	unit := x
	if x.Side == side {
		unit = neighbour(s.a, s.prefix, x, -1)
	}
	complete(unit)
	for i := range s.a.Ones(unit).In(s.prefix[side]) {
		complete(unit.Cross(i))
	}
}

// withTwins offers the triples with the twins x and y that can last. Any third line
// makes a cut of rank 2 for now. But once the next two lines have joined, the twins
// are parted and reach rank 2 on their own. The third must then add nothing: from
// one side or the other, its vector is a sum of those of x, y and the next lines.
func (s *tripleSearch) withTwins(x, y gf2.Line, next []gf2.Line) {
	later := s.prefix.Clone()
	later.Add(next...)
	lines, thirds := append([]gf2.Line{x, y}, next...), s.a.Part()
	for _, side := range gf2.Sides {
		sum := s.sum[side.Other()]
		clear(sum)
		for k := uint(1); k < 1<<len(lines); k++ { // all subsets, in Gray code
			addVector(s.a, sum, side, lines[bits.TrailingZeros(k)])
			for z := range equalTo(s.a, later, side, sum) {
				thirds.Add(z)
			}
		}
	}
	for z := range thirds.All() {
		if s.prefix.Has(z) {
			s.offer(x, y, z)
		}
	}
}
