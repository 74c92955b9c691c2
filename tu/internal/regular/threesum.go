package regular

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/tu/internal/gf2"
)

// Let a regular matrix have a 3-connected minor that is not graphic, cographic or
// R10. Seymour proved that the minor contains R12, and that the 3-separation of R12,
// with six lines in each part, extends to the whole matrix.
//
// One of its parts has at most three of the first seven lines of the chain. In the
// first prefix, from the seventh on, where that part has three, they form a cut of
// rank 2 against the rest. Such triples are few (triples.go). Each is extended so
// that its part is as large as can be, and if none gets six lines of the minor, the
// matrix is not regular.
//
// Whatever separation turns up has four lines or more of the 3-connected minor in
// each part. That makes both terms of the 3-sum minors of the matrix, up to a
// delta-wye exchange, which does not affect regularity.

const halfOfR12 = 6

// A separation whose smaller part has one line in evenEnough ends the search for others.
// A more even one would make the recursion shallower, but takes longer to find.
const evenEnough = 4

// splitThreeSums adds the terms of one or more 3-sums to todo, or reports false if
// the matrix is not regular. The minor must not be graphic, cographic or R10.
func (c *chain) splitThreeSums() bool {
	if len(c.order) < 2*halfOfR12 {
		return false
	}
	parts := c.separations()
	if parts == nil {
		return false
	}
	slices.SortStableFunc(parts, func(p, q gf2.Part) int { return cmp.Compare(q.Count(), p.Count()) })
	untouched := c.live.Clone()
	for _, p := range parts {
		if p.CountIn(untouched) == p.Count() {
			untouched = untouched.Without(p)
			c.splitOff(p)
		}
	}
	c.todo.add(c.a, c.live)
	return true
}

// separations returns the smaller parts of some 3-separations. It stops at one
// that is fairly even.
func (c *chain) separations() (parts []gf2.Part) {
	var others []gf2.Line
	lines := c.live.Count()
	for triple, rest := range triples(c.a, c.order) {
		// The search from the triple is the quicker to fail.
		if !c.cut.start(triple, rest, maxRank) || !c.cut.extend() {
			continue
		}
		others = slices.AppendSeq(others[:0], rest.All())
		c.cut.start(others, c.a.Part(triple...), maxRank)
		c.cut.extend()
		if c.cut.open.CountIn(c.minor) < halfOfR12 {
			continue
		}
		p := c.cut.open.Clone()
		if 2*p.Count() > lines {
			p = c.live.Without(p)
		}
		parts = append(parts, p)
		if evenEnough*p.Count() >= lines {
			break
		}
	}
	return parts
}

// splitOff adds to todo the term on p, which is a part of a 3-separation, and turns
// the live lines into the other term. In each term three lines stand for the other:
// two from the basis of the cut, and their sum.
func (c *chain) splitOff(p gf2.Part) {
	c.cut.start(slices.Collect(p.All()), c.live.Without(p), maxRank)
	near, far := c.cut.terms()
	x, y := c.cut.basis[0], c.cut.basis[1]
	*c.todo = append(*c.todo, c.a.Bordered(near, x.far.Side, vectorSum(c.a, x.far, y.far)))

	// A line that leaves with p makes room for the sum.
	side := x.near.Side
	spare := gf2.Line{Side: side, At: p.Without(far)[side].First()}
	change := vectorSum(c.a, x.near, y.near, spare)
	for i := range change.In(far.Across(spare)) {
		c.a.Flip(spare, i)
	}
	far.Add(spare)
	c.live.Copy(far)
}

// vectorSum adds up the vectors of some lines, as seen from the side of the first.
func vectorSum(a *gf2.Matrix, lines ...gf2.Line) gf2.Set {
	side := lines[0].Side
	sum := gf2.NewSet(a.Len(side.Other()))
	for _, x := range lines {
		addVector(a, sum, side, x)
	}
	return sum
}
