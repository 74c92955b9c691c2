package regular

import "github.com/unimod/unimod/tu/internal/gf2"

// wheel pivots until the live part of a, which must have no series-parallel
// reduction, holds a 3×3 submatrix of the wheel with three spokes, and returns its
// lines. If it comes on a 2-sum first, it adds the terms to todo and returns nil.
//
// In a 2×2 block of ones, the rows and the columns form a cut of rank 1. If that
// does not extend, a path leads from a column that tells the two rows apart to a
// row that tells the two columns apart. Once the path is down to just those two,
// they complete the wheel:
//
//	1 1 1
//	1 1 0
//	1 0 1
func wheel(a *gf2.Matrix, live gf2.Part, todo *pieces) []gf2.Line {
	top := gf2.Line{Side: gf2.Row, At: live[gf2.Row].First()}
	left := neighbour(a, live, top, -1)
	right, bottom := neighbour(a, live, top, left.At), neighbour(a, live, left, top.At)
	if !a.Has(bottom, right.At) {
		a.Pivot(top, left)
	}

	c := newCut(a, live)
	c.start([]gf2.Line{top, bottom}, a.Part(left, right), 1)
	if c.extend() {
		near, far := c.terms()
		todo.add(a, near)
		todo.add(a, far)
		return nil
	}
	path := c.path()[1:]
	for ; len(path) > 2; path = path[2:] {
		if col, row := path[0], path[1]; a.Has(row, left.At) {
			bottom = row
		} else {
			a.Pivot(row, col)
		}
	}
	return []gf2.Line{top, bottom, left, right, path[0], path[1]}
}
