package configuration

// The compact program has coordinates for each single brick, so nothing has to be split. Its relaxation
// is weaker than that of the columns, but branching and cuts work on it, and it finds bricks from deep
// inside a set, which no prices single out.

import (
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// smallCount is the mean count below which the whole compact program is searched. Beyond it, that has too much symmetry.
const smallCount = 8

// singles returns a cell for each of so many bricks of type k. They must be few.
func (p *problem) singles(k int, count num.Int) []cell {
	bricks, _ := num.Max(count, num.Int{}).Word()
	return slices.Repeat([]cell{p.wholeSet(k, num.One)}, int(bricks))
}

// cellsOf returns a cell for each brick that a node has left. The bricks of a box stay together, since any sum of them splits.
func (p *problem) cellsOf(n *node) (cells []cell) {
	for k, set := range p.sets {
		if left := n.hi[n.links+k]; set.isBox() {
			cells = append(cells, p.wholeSet(k, left))
		} else {
			cells = append(cells, p.singles(k, left)...)
		}
	}
	return cells
}

// hasSmallCounts reports whether the compact program of the root is worth a search.
func (p *problem) hasSmallCounts() bool {
	var bricks num.Int
	for k, set := range p.sets {
		if !set.isBox() {
			bricks = bricks.Add(p.root.hi[p.links()+k])
		}
	}
	return bricks.Less(num.Of(smallCount * len(p.sets)))
}

// overCells returns the compressed program of a node, whose solutions are offered if they split.
func (s *solver) overCells(n *node, cells []cell) integerProgram {
	return integerProgram{Program: s.compress(n, cells), spent: n.cost, outside: num.NegInf, found: func(y []num.Int) {
		uses, _ := s.split(cells, y)
		s.offer(n.uses(uses...))
	}}
}

// searchCompact searches the compact program of the root. It leaves branching on sums to refinement.
func (s *solver) searchCompact() {
	q := s.overCells(s.root, s.cellsOf(s.root))
	q.outside = num.Inf
	s.searchProgram(q)
}
