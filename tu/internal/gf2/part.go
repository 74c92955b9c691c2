package gf2

import "iter"

// A Side tells rows from columns. Code that takes a Side serves a matrix and its
// transpose alike.
type Side uint

// The two sides.
const (
	Row Side = iota
	Col
)

// Sides lists both sides.
var Sides = [2]Side{Row, Col}

// Other returns the side that s is not.
func (s Side) Other() Side { return s ^ 1 }

// A Line names a row or a column.
type Line struct {
	Side Side
	At   int
}

// Cross returns the line that crosses x at its position i.
func (x Line) Cross(i int) Line { return Line{x.Side.Other(), i} }

// A Part is a set of lines, indexed by Side, and so a submatrix.
type Part [2]Set

// Has reports whether x is in p.
func (p Part) Has(x Line) bool { return p[x.Side].Has(x.At) }

// Add puts the lines in p.
func (p Part) Add(lines ...Line) {
	for _, x := range lines {
		p[x.Side].Add(x.At)
	}
}

// Remove takes x out of p.
func (p Part) Remove(x Line) { p[x.Side].Remove(x.At) }

// Across returns the lines of p that cross x.
func (p Part) Across(x Line) Set { return p[x.Side.Other()] }

// Count returns the number of rows and columns together.
func (p Part) Count() int { return p.CountIn(p) }

// CountIn returns the number of lines that p shares with q.
func (p Part) CountIn(q Part) int { return p[Row].CountIn(q[Row]) + p[Col].CountIn(q[Col]) }

// Shorter returns the side of which p has fewer lines, or Row in a tie.
func (p Part) Shorter() Side {
	if p[Col].Count() < p[Row].Count() {
		return Col
	}
	return Row
}

// Clone returns a copy of p.
func (p Part) Clone() Part { return Part{p[Row].Clone(), p[Col].Clone()} }

// Copy makes p hold the lines of q.
func (p Part) Copy(q Part) {
	copy(p[Row], q[Row])
	copy(p[Col], q[Col])
}

// Without returns a new part, of the lines of p that are not in q.
func (p Part) Without(q Part) Part {
	p = p.Clone()
	p[Row].AndNot(q[Row])
	p[Col].AndNot(q[Col])
	return p
}

// All yields the rows of p and then its columns.
func (p Part) All() iter.Seq[Line] {
	return func(yield func(Line) bool) {
		for _, s := range Sides {
			for i := range p[s].All() {
				if !yield(Line{s, i}) {
					return
				}
			}
		}
	}
}
