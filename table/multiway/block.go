package multiway

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// A block is a layer, with its entries dealt out to the bricks.
type block struct {
	*layer
	linking bool      // its equations link the bricks, and its columns are those of the last type
	entries []int     // brick after brick, and in order within each
	start   []int     // for each brick its first place in entries, and then the end
	anchors []num.Int // by entry; nil if all are 0
	pieces  []uint8   // by entry; nil if each has as many as alike says
	alike   uint8

	// These are for a margin.
	parts    *block // whose entries add up to its own
	toEntry  lookup // from an entry of parts to its own
	toWeight lookup // from an entry of parts to that of the weight
	rows     []int  // by entry: its row of the brick's matrix, or of the linking rows
}

// newBlock returns the block of a layer that refines the grid of the bricks, and what its anchors cost.
func newBlock(m *halt.Meter, l *layer, bricks grid) (*block, num.Int) {
	m.Reserve("solving this table", l.size, columnBytes)
	b := &block{layer: l, anchors: l.exact}
	b.entries, b.start = bucket(m, l.grid, bricks)
	return b, b.survey(m)
}

// bucket sorts the entries of g by those of a grid that it refines, and says where each of those starts.
func bucket(m *halt.Meter, g, by grid) (entries, start []int) {
	index := g.lookup(m, by)
	entries, start = make([]int, g.size), make([]int, by.size+2)
	for _, first := range index.slow {
		m.Spend(len(index.fast))
		for _, step := range index.fast {
			start[first+step+2]++
		}
	}
	for k := range by.size {
		start[k+2] += start[k+1]
	}
	for i, first := range index.slow {
		m.Spend(2 * len(index.fast))
		for j, step := range index.fast {
			next := &start[first+step+1] // which ends up as the start of the next bucket
			entries[*next] = i*len(index.fast) + j
			*next++
		}
	}
	return entries, start[:by.size+1]
}

// in returns the entries that the type with index k holds.
func (b *block) in(k int) []int {
	if b.linking {
		return b.entries
	}
	return b.entries[b.start[k]:b.start[k+1]]
}

// survey sets the anchors and counts the pieces. It returns the cost of all anchors.
func (b *block) survey(m *halt.Meter) (cost num.Int) {
	if b.exact != nil {
		return cost
	}
	if b.uniform {
		var c curve
		b.curve(0, &c)
		b.alike = uint8(len(c.pieces))
		return cost
	}
	b.anchors, b.pieces = make([]num.Int, b.size), make([]uint8, b.size)
	costs := make([]num.Int, b.size/grainEntries+1)
	par.Each(m, b.size, grainEntries, func(m *halt.Meter, lo, hi int) {
		var c curve
		var sum num.Int
		for e := lo; e < hi; e++ {
			m.Spend(curveWork)
			b.curve(e, &c)
			put(m, &b.anchors[e], c.anchor)
			put(m, &sum, sum.Add(c.cost))
			b.pieces[e] = uint8(len(c.pieces))
		}
		costs[lo/grainEntries] = sum
	})
	return num.Sum(costs)
}

// widths returns the most pieces that each entry has in any of some types, which have as many entries.
func (b *block) widths(m *halt.Meter, types []int) []uint8 {
	widths := slices.Repeat([]uint8{b.alike}, len(b.in(types[0])))
	for i := 0; i < len(types) && b.pieces != nil; i++ {
		m.Spend(len(widths))
		for place, e := range b.in(types[i]) {
			widths[place] = max(widths[place], b.pieces[e])
		}
	}
	return widths
}

// rightSides returns that of the equation of each entry of a margin: its anchor, less those of its parts.
func (b *block) rightSides(m *halt.Meter) []num.Int {
	if b.parts.anchors == nil {
		return b.anchors
	}
	need := b.parts.addTo(m, b.zeros(m), b.parts.anchors, b.grid, b.weight)
	for e, anchor := range b.anchors {
		need[e] = m.Made(anchor.Sub(need[e]))
	}
	return need
}

// coefficient returns what a unit in an entry of the parts adds to the margin b.
func (b *block) coefficient(m *halt.Meter, part int) int {
	if b.weight == nil {
		return 1
	}
	return b.weight.coefficient(m, b.toWeight.at(part))
}
