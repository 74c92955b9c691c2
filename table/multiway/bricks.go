package multiway

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/halt"
)

// generalPenalty is how much more work a brick is taken to be if its matrix is not that of
// a graph. It trades the size of the relaxation against the ease of rounding its solution.
const generalPenalty = 8

// shapeWork is what a brick is taken to cost if it has a matrix of its own. It keeps a table
// from being cut into single cells that share nothing.
const shapeWork = 1000

// A cut slices a table into bricks, one for each entry of a grid. The margins that refine that
// grid are the rows of each brick, and the others link the bricks.
type cut struct {
	bricks      grid
	rows, links nesting
	work        float64
}

// chooseCut returns the cut that leaves the engine the least work.
func chooseCut(m *halt.Meter, mod *model) cut {
	best := newCut(m, mod, nil)
	var tried []viewSet
	for _, v := range mod.cells.set {
		set := smallestBricks(m, mod, v)
		if slices.ContainsFunc(tried, func(other viewSet) bool { return slices.Equal(set, other) }) {
			continue
		}
		tried = append(tried, set)
		if c := newCut(m, mod, set); c.work <= best.work {
			best = c
		}
	}
	return best
}

// smallestBricks returns the set of the finest cut whose rows are the margins that have v. It
// leaves whole any other axis that the linking margins or their weights part.
func smallestBricks(m *halt.Meter, mod *model, v *view) viewSet {
	set := mod.cells.set
	for _, l := range mod.margins {
		m.Spend(len(set) * (1 + len(l.set)))
		if l.set.has(v) {
			set = set.where(l.set.has)
		} else {
			set = set.where(func(other *view) bool {
				return other.axis == v.axis || !l.set.touches(other) && !l.weight.grid().set.touches(other)
			})
		}
	}
	return set
}

func newCut(m *halt.Meter, mod *model, set viewSet) cut {
	var rows, links []*layer
	for _, l := range mod.margins {
		if l.set.contains(set) {
			rows = append(rows, l)
		} else {
			links = append(links, l)
		}
	}
	c := cut{bricks: mod.cells.only(m, set), rows: nest(m, rows, len(links) > 0), links: nesting{margins: links}}
	c.work = c.estimate(m, float64(mod.cells.size))
	return c
}

// estimate returns the work of one step of an interior-point method, which factors a dense matrix
// for the rows of each brick, and one for the links of each independent part. Flows that nothing
// links need no such method.
func (c cut) estimate(m *halt.Meter, cells float64) float64 {
	n := float64(c.bricks.size)
	rows, links := c.rows.entries()/n, c.links.entries()
	if c.rows.isGraph && links == 0 {
		return cells
	}
	touched, independent := 0.0, c.bricks // the links that a brick is in, and the parts
	for _, l := range c.links.margins {
		touched += float64(l.size / c.bricks.only(m, l.set).size)
		independent = independent.only(m, l.set)
	}
	parts := float64(independent.size)
	work := 2*cells + n*rows*(rows*rows/3+rows*touched+touched*touched) + links*links*links/(3*parts*parts)
	if !c.rows.isGraph {
		work *= generalPenalty
	}
	return work + shapeWork*float64(c.alikeBy(m, c.links.margins).size-1)
}

// alikeBy returns a grid such that the bricks in each entry have the same columns in the equations of
// some margins. Bricks that are single levels, such as zones, differ only where a weight or a
// linking margin tells them apart. Groups of levels, such as tracts, may all differ.
func (c cut) alikeBy(m *halt.Meter, margins []*layer) grid {
	var views []*view
	for _, s := range c.bricks.sides {
		if !s.isDiscrete() {
			views = append(views, s.views...)
			continue
		}
		onAxis := func(v *view) bool { return v.axis == s.axis }
		for _, l := range margins {
			views = append(views, l.weight.grid().set.where(onAxis)...)
			if !l.set.contains(c.bricks.set) {
				views = append(views, l.set.where(onAxis)...)
			}
		}
	}
	return gridOf(m, views)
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

// nest states the margins of a brick through finer ones, as a graph if it can. Otherwise the smallest
// parts give the sparsest matrix, which suits the simplex method. But linked bricks go to local
// search, which does better on sums of cells.
func nest(m *halt.Meter, margins []*layer, linked bool) nesting {
	slices.SortStableFunc(margins, func(a, b *layer) int { return cmp.Compare(b.size, a.size) })
	if parts := twoChains(m, margins); parts != nil {
		return nesting{margins, parts, true}
	}
	if linked {
		return nesting{margins: margins}
	}
	parts := map[*layer]*layer{}
	for i, l := range margins {
		m.Spend(i)
		for _, finer := range margins[:i] {
			if finer.weight == nil && finer.set.contains(l.set) && finer.set.contains(l.weight.grid().set) {
				parts[l] = finer
			}
		}
	}
	return nesting{margins: margins, parts: parts}
}

// twoChains returns the parts of margins without weights that form two chains of ever coarser ones,
// and otherwise nil. They make a graph: the flow runs down one chain, through the cells, and up the
// other. The fewest chains come from a matching, as in Fulkerson's proof (1956) of Dilworth's theorem.
func twoChains(m *halt.Meter, margins []*layer) map[*layer]*layer {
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
	for i, l := range margins {
		clear(seen)
		if !match(i) {
			chains++
		}
		if chains > 2 || l.weight != nil {
			return nil
		}
	}
	return parts
}
