package regular

import (
	"iter"

	"github.com/unimod/unimod/tu/internal/gf2"
)

// Seen from one side, each line of a matrix is a vector. A line on that side is
// its own ones, and a line across is the unit vector of its position. From the side
// of the columns these vectors represent the matroid, and from that of the rows its
// dual.

// addVector adds to sum the vector of x, seen from the given side.
func addVector(a *gf2.Matrix, sum gf2.Set, side gf2.Side, x gf2.Line) {
	if x.Side == side {
		sum.Xor(a.Ones(x))
	} else {
		sum.Flip(x.At)
	}
}

// equalTo yields the lines that have the given vector in the submatrix p, seen from
// the given side. It yields none for the zero vector.
func equalTo(a *gf2.Matrix, p gf2.Part, side gf2.Side, vector gf2.Set) iter.Seq[gf2.Line] {
	return func(yield func(gf2.Line) bool) {
		across := p[side.Other()]
		unit := gf2.Line{Side: side.Other(), At: vector.FirstIn(across)}
		if unit.At < 0 || vector.CountIn(across) == 1 && !yield(unit) {
			return
		}
		for i := range a.Ones(unit).In(p[side]) {
			if y := unit.Cross(i); vector.EqualIn(a.Ones(y), across) && !yield(y) {
				return
			}
		}
	}
}

// twinIn returns a line of p, other than x, that is in series or in parallel with x.
func twinIn(a *gf2.Matrix, p gf2.Part, x gf2.Line) (gf2.Line, bool) {
	for y := range equalTo(a, p, x.Side, a.Ones(x)) {
		if y != x {
			return y, true
		}
	}
	return gf2.Line{}, false
}

// neighbour returns a line of p that crosses x in a one, but not at the position
// skip. There must be one.
func neighbour(a *gf2.Matrix, p gf2.Part, x gf2.Line, skip int) gf2.Line {
	at := -1
	for at = range a.Ones(x).In(p.Across(x)) {
		if at != skip {
			break
		}
	}
	return x.Cross(at)
}
