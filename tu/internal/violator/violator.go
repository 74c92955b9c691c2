// Package violator finds, in a matrix of 0, 1 and -1 that is not totally
// unimodular, a submatrix that is not either, but all of whose proper submatrices
// are. Such a minimal violator is square and has determinant ±2.
//
// A matrix is totally unimodular exactly when it passes Camion's test of its signs
// and its pattern is regular. A failure of the first test is an odd hole, which is
// minimal as it stands. A failure of the second names no submatrix, so lines are
// deleted for as long as the rest still fails: first in large batches, then in
// ever smaller ones. That takes O(m+n) decompositions, and far fewer if the
// violator is small.
package violator

import (
	"slices"

	"github.com/unimod/unimod/tu/internal/camion"
	"github.com/unimod/unimod/tu/internal/gf2"
	"github.com/unimod/unimod/tu/internal/regular"
)

// Find returns the rows and the columns of a minimal violator, in order, or nil
// if there is none. The ones of a must be the nonzeros of entries.
func Find(a *gf2.Matrix, entries [][]int) (rows, cols []int) {
	s := search{a: a, entries: entries}
	if !s.findHole(a.Whole()) {
		if regular.Is(a, a.Whole()) {
			return nil, nil
		}
		s.bad = regular.Core(a, a.Whole())
		s.minimise()
	}
	return slices.Collect(s.bad[gf2.Row].All()), slices.Collect(s.bad[gf2.Col].All())
}

type search struct {
	a       *gf2.Matrix
	entries [][]int
	bad     gf2.Part // an odd hole, or else a submatrix whose pattern is not regular
	isHole  bool
}

// findHole reports whether p fails Camion's test, which ends the search.
func (s *search) findHole(p gf2.Part) bool {
	for hole := range camion.OddHoles(s.a, p, s.entries) {
		s.bad, s.isHole = s.a.Part(hole...), true
		return true
	}
	return false
}

func (s *search) minimise() {
	side := s.bad.Shorter()
	s.thin(side, 0)

	// Every minimal violator in what is left uses all lines of that side. By Camion's
	// theorem it has an even number of nonzeros in each line, so the odd lines can go.
	var odd []int
	for i := range s.bad[side.Other()].All() {
		if s.a.Ones(gf2.Line{Side: side.Other(), At: i}).CountIn(s.bad[side])%2 != 0 {
			odd = append(odd, i)
		}
	}
	square := s.bad[side].Count()
	s.delete(side.Other(), [][]int{odd}, square)
	s.thin(side.Other(), square)
}

// thin deletes lines of one side until each is needed or only enough are left.
func (s *search) thin(side gf2.Side, enough int) {
	for size := s.bad[side].Count(); size > 1; {
		lines := slices.Collect(s.bad[side].All())
		size = (min(size, len(lines)) + 1) / 2
		s.delete(side, slices.Collect(slices.Chunk(lines, size)), enough)
	}
}

// delete deletes, in turn, each batch of lines that a violator can do without.
//
// The full test of regularity costs far more than the test for a graphic or cographic
// pattern. So a batch goes on trust if what remains is neither, and one full test then
// confirms several deletions. Their number doubles with each success, and a failure
// resets it.
func (s *search) delete(side gf2.Side, batches [][]int, enough int) {
	for trust := 1; len(batches) > 0 && !s.isHole && s.bad[side].Count() > enough; {
		rest, next, deleted := s.bad, 0, 0
		for ; next < len(batches) && deleted < trust; next++ {
			trial := rest.Clone()
			for _, i := range batches[next] {
				trial[side].Remove(i)
			}
			if trial.Count() == rest.Count() {
				continue
			}
			if s.findHole(trial) {
				return
			}
			trial = regular.Core(s.a, trial)
			if !regular.GraphicOrCographic(s.a, trial) {
				rest = trial
				deleted++
			}
		}
		switch {
		case deleted == 0 || !regular.Is(s.a, rest):
			s.bad, batches, trust = rest, batches[next:], 2*trust
		case trust == 1:
			batches = batches[next:]
		default:
			trust = 1
		}
	}
}
