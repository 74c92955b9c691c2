package mip

// Branching on variables may never end if ranges are unbounded, and takes time by their
// length if the polytope is thin. Lattice branching has neither fault, but its nodes cost
// far more. So it gets a share of the work that depends on the numbers of the program.

import "github.com/unimod/unimod/internal/engine/mip/lenstra"

const (
	// The lattice tree gets one unit of work for this many of the other's, if the numbers are
	// all small, and as much as the other if they are not.
	rarely = 16
	// Numbers are small if entries and ranges have at most this many bits.
	smallEntryBits, smallRangeBits = 6, 10
)

// latticeIsDue reports whether the lattice tree has had less than its share. That needs
// a finite bound, which shows that the relaxation is not unbounded.
func (s *Search) latticeIsDue() bool {
	if s.tree.exhausted {
		return true
	}
	if s.heuristic || s.inner.Bound.IsInf() {
		return false
	}
	share := s.tree.work
	if s.tree.model.small {
		share /= rarely
	}
	return share >= s.latticeWork+latticeSlice
}

// latticeSlice is the least work for which the lattice tree is started or resumed.
const latticeSlice = 1 << 17

func (s *Search) runLattice(work int64) {
	if s.lattice == nil {
		s.lattice = lenstra.New(s.meter, &s.reduced.Program, &s.inner)
	}
	work = min(work, latticeSlice)
	s.meter.Spend(100)
	s.latticeWork += work
	s.lattice.Run(work)
}
