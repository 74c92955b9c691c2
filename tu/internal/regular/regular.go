// Package regular decides whether the ones of a 0/1 matrix can be given signs
// that make it totally unimodular. Such a matrix, and the binary matroid of its
// rows and columns, is called regular.
//
// By Seymour's theorem every regular matroid is built by 1-, 2- and 3-sums from
// graphic matroids, cographic ones and R10, and a sum is regular exactly when both
// its terms are. So the test takes the matrix apart. In each piece it
//
//  1. drops the lines in series or in parallel with others (seriesparallel.go);
//  2. finds the smallest 3-connected minor, a wheel (wheel.go);
//  3. grows that into a chain of 3-connected minors, and splits off the terms of
//     1- and 2-sums as they get in the way (chain.go);
//  4. stops when the minor is neither graphic nor cographic (graphic.go), or is
//     the whole piece;
//  5. splits the piece as a 3-sum, which must then be possible if it is regular
//     and is not R10 (threesum.go, triples.go).
//
// All separations are found by one search (cut.go). A minor is always a
// submatrix, after pivots where needed.
//
// The sources are Seymour, "Decomposition of regular matroids" (1980), and Truemper,
// "A decomposition theory for matroids. V. Testing of matrix total unimodularity" (1990).
package regular

import "github.com/unimod/unimod/tu/internal/gf2"

// Is reports whether the submatrix p of a is regular. It changes neither.
func Is(a *gf2.Matrix, p gf2.Part) bool {
	p = Core(a, p)
	switch {
	case crowded(p):
		return false
	case GraphicOrCographic(a, p):
		return true
	}
	todo := pieces{a.Sub(p)}
	for len(todo) > 0 {
		last := len(todo) - 1
		a, todo[last], todo = todo[last], nil, todo[:last]
		if !todo.split(a) {
			return false
		}
	}
	return true
}

// GraphicOrCographic reports whether a [Core] is either, and so is regular without
// being taken apart.
func GraphicOrCographic(a *gf2.Matrix, core gf2.Part) bool {
	return tiny(core) || !crowded(core) && (graphic(a, core, gf2.Row) || graphic(a, core, gf2.Col))
}

// tiny reports whether p is too small to hold the Fano matroid or its dual, one
// of which is a minor of every binary matroid that is not regular.
func tiny(p gf2.Part) bool {
	const fanoSize, fanoRank = 7, 3
	return p.Count() < fanoSize || p[p.Shorter()].Count() < fanoRank
}

// crowded reports whether a core has too many lines to be regular. By Heller's bound
// (1957), a simple regular matroid of rank r has at most r(r+1)/2 elements.
func crowded(core gf2.Part) bool {
	rank := core[core.Shorter()].Count()
	return 2*core.Count() > rank*(rank+1)
}

// pieces holds the matrices that have yet to be shown regular.
type pieces []*gf2.Matrix

func (todo *pieces) add(a *gf2.Matrix, p gf2.Part) {
	if !tiny(p) {
		*todo = append(*todo, a.Sub(p))
	}
}

// firstTest is the size at which a growing minor is first tested for being
// graphic or cographic. It is above that of R10. Later tests come at twice the
// size each, so that together they cost little more than the last.
const firstTest = 24

// split adds smaller pieces that are all regular exactly when a is, or reports
// false if a is not regular. It pivots in a.
func (todo *pieces) split(a *gf2.Matrix) bool {
	live := Core(a, a.Whole())
	if tiny(live) {
		return true
	}
	start := wheel(a, live, todo)
	if start == nil {
		return true
	}
	c := newChain(a, live, start, todo)
	trees := gf2.Sides[:] // the sides that may yet be the tree of a graph
	for size := firstTest; ; size *= 2 {
		whole := c.grow(size)
		for !graphic(a, c.minor, trees[0]) {
			trees = trees[1:]
			if len(trees) == 0 {
				return isR10(a, c.minor) || c.splitThreeSums()
			}
		}
		if whole {
			return true
		}
	}
}

// isR10 reports whether the 3-connected submatrix p represents R10. There are two
// such matrices up to permutation, and they are the only 3-connected ones of five
// rows and columns with an odd number of ones in each line.
func isR10(a *gf2.Matrix, p gf2.Part) bool {
	if p[gf2.Row].Count() != 5 || p[gf2.Col].Count() != 5 {
		return false
	}
	for x := range p.All() {
		if a.Ones(x).CountIn(p.Across(x))%2 == 0 {
			return false
		}
	}
	return true
}
