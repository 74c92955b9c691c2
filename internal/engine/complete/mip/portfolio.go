package mip

// Two other searches do well where the tree does badly, and get a share of the work for each
// unit of the tree's.
//
// Branching on variables may never end if ranges are unbounded, and takes time by their length if
// the polytope is thin. Lattice branching has neither fault, but its nodes cost far more.
//
// Branching on variables also hardly meets an integer point if the relaxation's bases have
// large determinants. The search of the corner aims at those points directly.

import (
	"github.com/unimod/unimod/internal/engine/bound/corner"
	"github.com/unimod/unimod/internal/engine/complete/lenstra"
)

const (
	// Lattice branching gets the large share if an entry exceeds smallEntry or the program had
	// to be translated. It runs for latticeSlice at a time.
	smallShare, largeShare = 1.0 / 48, 3
	smallEntry             = 1 << 6
	latticeSlice           = 1 << 15
	// Reducing a basis of the lattice takes about this much work for each entry of the matrix, zeros included.
	feePerEntry = 64
	// It first gets as much work as the tree, up to trialPerLine for each variable and row. That is a few
	// nodes, which settle many programs with dense equations.
	trialPerLine = 3000

	// The corner is searched if the root's values have no common denominator up to smallOrder. It gets
	// cornerShare for its first cornerTrial of work, and keeps that if it finds a solution.
	// Otherwise its share falls to 1.
	smallOrder  = 1 << 10
	cornerShare = 6
	cornerTrial = 1 << 25
)

// A portfolio is the other searches, which start when they are first due.
type portfolio struct {
	lattice      *lenstra.Search
	latticeShare float64
	entryFee     float64 // about the work of its first node, which cannot pause
	trial        float64
	latticeWork  int64 // granted so far

	corner      *corner.Search
	cornerWork  int64
	cornerSuits bool
}

// plan sets the shares for a model. A successor keeps those of its predecessor, since its cuts may have large entries.
func (p *portfolio) plan(d *model, translated bool) {
	p.entryFee = feePerEntry * float64(d.n) * float64(len(d.rows))
	p.trial = trialPerLine * float64(d.n+len(d.rows))
	switch {
	case p.latticeShare > 0:
	case translated || d.partial || d.largestEntry > smallEntry:
		p.latticeShare = largeShare
	default:
		p.latticeShare = smallShare
	}
}

// latticeIsDue reports whether lattice branching has had less than its share. It waits for
// a finite bound, which shows that the relaxation is not unbounded.
func (s *Search) latticeIsDue() bool {
	if s.tree.exhausted {
		return true
	}
	due := max(s.entryFee, float64(s.latticeWork+latticeSlice))
	earned := max(s.latticeShare*float64(s.tree.work), min(float64(s.tree.work), s.trial))
	return !s.heuristic && !s.inner.Bound.IsInf() && earned >= due
}

func (s *Search) runLattice() {
	if s.lattice == nil {
		s.lattice = lenstra.New(s.meter, &s.reduced.Program, &s.inner)
	}
	s.meter.Spend(stepWork)
	s.latticeWork += latticeSlice
	s.lattice.Run(latticeSlice)
}

func (s *Search) cornerIsDue() bool {
	if s.tree.cornerBasis == nil || s.corner != nil && s.corner.Hopeless() {
		return false
	}
	if s.cornerSuits || s.cornerWork < cornerTrial {
		return s.cornerWork < cornerShare*s.tree.work
	}
	return s.cornerWork < s.tree.work
}

func (s *Search) runCorner(work int64) {
	if s.corner == nil {
		s.corner = corner.New(s.meter, &s.reduced.Program, s.tree.cornerBasis, &s.inner)
	}
	before, cutoff := s.meter.Spent(), s.inner.Cost
	s.corner.Run(work)
	s.cornerWork += s.meter.Spent() - before
	s.cornerSuits = s.cornerSuits || s.inner.Cost.Less(cutoff)
}
