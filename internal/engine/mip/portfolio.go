package mip

// Branching on variables may never end if ranges are unbounded, and takes time by their
// length if the polytope is thin. Lattice branching has neither fault, but its nodes cost
// far more. So it gets a share of the work that depends on the numbers of the program.

import (
	"github.com/unimod/unimod/internal/engine/mip/corner"
	"github.com/unimod/unimod/internal/engine/mip/lenstra"
)

const (
	// The lattice tree's work for each unit of the other's. Its share is large if an entry
	// exceeds smallEntry or the program had to be translated.
	smallShare, largeShare = 1.0 / 48, 3
	smallEntry             = 1 << 6

	// Reducing a basis of the lattice takes about this much work for each entry of the matrix, zeros included.
	feePerEntry = 64

	// The search of the corner starts if the root's values have no common denominator up to
	// smallOrder, and gets cornerShare units of work for each of the tree's.
	smallOrder  = 1 << 10
	cornerShare = 6

	// latticeSlice is the work for which the lattice tree runs at a time.
	latticeSlice = 1 << 15
)

// A portfolio shares the work between the two trees.
type portfolio struct {
	lattice     *lenstra.Search
	share       float64
	entryFee    float64 // about the work of reducing a basis of the lattice, which cannot pause
	latticeWork int64   // granted so far

	corner     *corner.Search
	cornerWork int64
}

// plan sets the shares for a model. A successor keeps those of its predecessor, since its cuts may have large entries.
func (p *portfolio) plan(d *model, translated bool) {
	p.entryFee = feePerEntry * float64(d.n) * float64(len(d.rows))
	switch {
	case p.share > 0:
	case translated || d.partial || d.largestEntry > smallEntry:
		p.share = largeShare
	default:
		p.share = smallShare
	}
}

// latticeIsDue reports whether the lattice tree has had less than its share. It waits for
// a finite bound, which shows that the relaxation is not unbounded.
func (s *Search) latticeIsDue() bool {
	if s.tree.exhausted {
		return true
	}
	due := max(s.entryFee, float64(s.latticeWork+latticeSlice))
	return !s.heuristic && !s.inner.Bound.IsInf() && s.share*float64(s.tree.work) >= due
}

func (s *Search) runLattice() {
	if s.lattice == nil {
		s.lattice = lenstra.New(s.meter, &s.reduced.Program, &s.inner)
	}
	s.meter.Spend(100)
	s.latticeWork += latticeSlice
	s.lattice.Run(latticeSlice)
}

func (s *Search) cornerIsDue() bool {
	if s.tree.cornerBasis == nil || s.corner != nil && s.corner.Hopeless() {
		return false
	}
	return s.cornerWork < cornerShare*s.tree.work
}

func (s *Search) runCorner(work int64) {
	if s.corner == nil {
		s.corner = corner.New(s.meter, &s.reduced.Program, s.tree.cornerBasis, &s.inner)
	}
	before := s.meter.Spent()
	s.corner.Run(work)
	s.cornerWork += s.meter.Spent() - before
}
