package mip

// Branching on variables may never end if ranges are unbounded, and takes time by their
// length if the polytope is thin. Lattice branching has neither fault, but its nodes cost
// far more. So it gets a share of the work that depends on the numbers of the program.

import "github.com/unimod/unimod/internal/engine/mip/lenstra"

const (
	// The lattice tree gets one unit of work for so many of the other's. Its units, in exact
	// arithmetic, take several times as long.
	paceIfSmall = 64 // entries and ranges are all small
	paceIfWide  = 8  // only the entries are
	paceIfLong  = 1

	smallEntry = 1 << 6
	smallRange = 1 << 10

	// latticeSlice is the work for which the lattice tree runs at a time.
	latticeSlice = 1 << 15
)

// A portfolio shares the work between the two trees.
type portfolio struct {
	pace        int64
	entryFee    float64 // about the work of reducing a basis of the lattice, which cannot pause
	latticeWork int64   // granted so far
}

func newPortfolio(d *model) portfolio {
	p := portfolio{pace: paceIfSmall, entryFee: float64(d.n) * float64(d.n) * float64(len(d.rows))}
	for j, col := range d.cols {
		if largest, _ := norms(col); largest > smallEntry || d.partial {
			p.pace = paceIfLong
		}
		if d.hi[j] > d.lo[j]+smallRange {
			p.pace = min(p.pace, paceIfWide)
		}
	}
	return p
}

// latticeIsDue reports whether the lattice tree has had less than its share. It waits for
// a finite bound, which shows that the relaxation is not unbounded.
func (s *Search) latticeIsDue() bool {
	if s.tree.exhausted {
		return true
	}
	share := s.tree.work / s.pace
	return !s.heuristic && !s.inner.Bound.IsInf() && float64(share) >= s.entryFee && share >= s.latticeWork+latticeSlice
}

func (s *Search) runLattice() {
	if s.lattice == nil {
		s.lattice = lenstra.New(s.meter, &s.reduced.Program, &s.inner)
	}
	s.meter.Spend(100)
	s.latticeWork += latticeSlice
	s.lattice.Run(latticeSlice)
}
