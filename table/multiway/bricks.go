package multiway

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/halt"
)

// generalPenalty is how much more work a brick is taken to be if its matrix is not that of
// a graph. It trades the size of the relaxation against the ease of rounding its solution.
const generalPenalty = 8

// A cut slices a table into bricks, one for each combination of levels of some axes. The
// margins that have those axes are the rows of each brick. The others have none of them,
// and link the bricks.
type cut struct {
	bricks      grid
	rows, links nesting
}

// chooseCut returns the cut that leaves the engine the least work.
func chooseCut(m *halt.Meter, mod *model) cut {
	best := newCut(m, mod, 0)
	var tried axisSet
	for _, s := range mod.cells.sides {
		if tried.contains(s.bit) {
			continue
		}
		// Axes that no margin parts act as one, and give the smallest bricks together.
		set := mod.cells.set
		for _, l := range mod.margins {
			if l.set.contains(s.bit) {
				set &= l.set
			} else {
				set &^= l.set
			}
		}
		tried |= set
		if c := newCut(m, mod, set); c.work(mod) <= best.work(mod) {
			best = c
		}
	}
	return best
}

func newCut(m *halt.Meter, mod *model, set axisSet) cut {
	var rows, links []*layer
	for _, l := range mod.margins {
		if l.set.contains(set) {
			rows = append(rows, l)
		} else {
			links = append(links, l)
		}
	}
	return cut{mod.cells.only(set), nest(m, rows), nesting{margins: links}}
}

// work estimates one step of an interior-point method, which factors a dense matrix for
// the rows of each brick and one for the links. Flows that nothing links need no such method.
func (c cut) work(mod *model) float64 {
	n, cells := float64(c.bricks.size), float64(mod.cells.size)
	rows, links := c.rows.entries()/n, c.links.entries()
	if c.rows.isGraph && links == 0 {
		return cells
	}
	work := 2*cells + n*rows*(rows*rows/3+rows*links+links*links) + links*links*links/3
	if !c.rows.isGraph {
		work *= generalPenalty
	}
	return work
}

// A nesting says of some margins what each is stated to be the sum of.
type nesting struct {
	margins []*layer
	parts   map[*layer]*layer // a finer margin; for the margins that are missing, the cells
	isGraph bool              // the equations are those of a flow
}

func (n nesting) entries() (count float64) {
	for _, l := range n.margins {
		count += float64(l.size)
	}
	return count
}

// nest states margins through finer ones if that makes a graph. It does if they form two
// chains of ever coarser margins: the flow runs down one, through the cells, and up the
// other. The fewest chains come from a matching, as in Fulkerson's proof (1956) of
// Dilworth's theorem.
func nest(m *halt.Meter, margins []*layer) nesting {
	slices.SortStableFunc(margins, func(a, b *layer) int { return cmp.Compare(b.size, a.size) })
	parts, coarser, seen := map[*layer]*layer{}, slices.Repeat([]int{-1}, len(margins)), make([]bool, len(margins))
	var match func(i int) bool
	match = func(i int) bool {
		m.Spend(i)
		for j := i - 1; j >= 0; j-- {
			if seen[j] || !margins[j].set.contains(margins[i].set) {
				continue
			}
			seen[j] = true
			if coarser[j] < 0 || match(coarser[j]) {
				coarser[j], parts[margins[i]] = i, margins[j]
				return true
			}
		}
		return false
	}
	chains := 0
	for i := range margins {
		clear(seen)
		if !match(i) {
			chains++
		}
		if chains > 2 {
			return nesting{margins: margins}
		}
	}
	return nesting{margins, parts, true}
}
