// Package gf2 holds matrices of zeros and ones so that a whole row or column
// can be combined with another in a few machine words, and pivots them modulo 2.
package gf2

import "github.com/unimod/unimod/internal/halt"

// A Matrix stores each entry twice, in its row and in its column.
//
// Any long computation on a matrix keeps reading its lines. Each read is charged to
// a meter, which copies share, so the algorithms need no checks of their own to stop in time.
type Matrix struct {
	size  [2]int // lines on each side
	width [2]int // words in a line of each side
	bits  [2][]uint64
	meter *halt.Meter
}

func zeros(meter *halt.Meter, rows, cols int) *Matrix {
	a := &Matrix{size: [2]int{rows, cols}, width: [2]int{words(cols), words(rows)}, meter: meter}
	for _, s := range Sides {
		a.bits[s] = make([]uint64, a.size[s]*a.width[s])
	}
	return a
}

// Pattern returns the matrix that has a one for each nonzero of entries, which
// must have at least one row, and all rows of the same length.
func Pattern(meter *halt.Meter, entries [][]int) *Matrix {
	const block = 1 << 10 // entries between two reports to the meter
	a := zeros(meter, len(entries), len(entries[0]))
	for i, row := range entries {
		ones := a.Ones(Line{Row, i})
		for j, v := range row {
			if j%block == block-1 {
				meter.Spend(block)
			}
			if v != 0 {
				ones.Add(j)
				a.Ones(Line{Col, j}).Add(i)
			}
		}
	}
	return a
}

// Len returns the number of lines on side s.
func (a *Matrix) Len(s Side) int { return a.size[s] }

// Ones returns the positions of the ones in x. The set is a view into a.
func (a *Matrix) Ones(x Line) Set {
	n := a.width[x.Side]
	a.meter.Spend(n)
	return a.bits[x.Side][x.At*n:][:n]
}

// Has reports whether the entry at position i of x is a one.
func (a *Matrix) Has(x Line, i int) bool {
	a.meter.Spend(1)
	return Set(a.bits[x.Side][x.At*a.width[x.Side]:]).Has(i)
}

// Flip changes the entry at position i of x.
func (a *Matrix) Flip(x Line, i int) {
	a.Ones(x).Flip(i)
	a.Ones(x.Cross(i)).Flip(x.At)
}

// Part returns the set of the given lines.
func (a *Matrix) Part(lines ...Line) Part {
	n := a.width[Col]
	both := make(Set, n+a.width[Row])
	p := Part{both[:n:n], both[n:]}
	p.Add(lines...)
	return p
}

// Whole returns the set of all lines.
func (a *Matrix) Whole() Part {
	p := a.Part()
	for s, set := range p {
		for k := range set {
			set[k] = ^uint64(0) >> max(64*(k+1)-a.size[s], 0)
		}
	}
	return p
}

// Pivot pivots on the entry where x and y cross, which must be a one. It flips
// each entry outside the two lines that faces a one in both. The matroid of
// [I a] stays the same, with x and y trading names.
func (a *Matrix) Pivot(x, y Line) {
	a.Flip(x, y.At)
	for _, pair := range [2][2]Line{{x, y}, {y, x}} {
		along, across := pair[0], pair[1]
		for i := range a.Ones(across).All() {
			a.Ones(across.Cross(i)).Xor(a.Ones(along))
		}
	}
	a.Flip(x, y.At)
}

// Sub returns a copy of the submatrix p.
func (a *Matrix) Sub(p Part) *Matrix {
	return a.copyInto(p, [2]int{p[Row].Count(), p[Col].Count()})
}

// Bordered returns a copy of the submatrix p with one more line, the last on
// side s, which has its ones across the given lines of a.
func (a *Matrix) Bordered(p Part, s Side, ones Set) *Matrix {
	size := [2]int{p[Row].Count(), p[Col].Count()}
	border := Line{s, size[s]}
	size[s]++
	b, k := a.copyInto(p, size), 0
	for i := range p.Across(border).All() {
		if ones.Has(i) {
			b.Flip(border, k)
		}
		k++
	}
	return b
}

// copyInto returns a matrix of the given size with p in its top left corner.
func (a *Matrix) copyInto(p Part, size [2]int) *Matrix {
	b := zeros(a.meter, size[Row], size[Col])
	place, k := make([]int32, a.size[Col]), int32(0)
	for j := range p[Col].All() {
		place[j] = k
		k++
	}
	to, cols, width := 0, b.bits[Col], b.width[Col]
	for from := range p[Row].All() {
		row := b.Ones(Line{Row, to})
		for j := range a.Ones(Line{Row, from}).In(p[Col]) {
			at := int(place[j])
			row.Add(at)
			Set(cols[at*width:]).Add(to)
		}
		to++
	}
	return b
}
