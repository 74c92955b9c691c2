package multiway

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// A block is the columns of a layer.
type block struct {
	*layer
	inner   grid      // the entries that one brick holds
	first   []int     // for each brick, its first entry of the layer; one 0 for a linking margin
	step    []int     // for each entry of inner, how far it is from the first
	start   []int     // for each entry of inner its first column, and then the end
	anchors []num.Int // by entry of the layer; nil if all are 0
}

// survey sets the anchors. It returns the most pieces that each entry of a brick has, and
// the cost of all anchors.
func (b *block) survey(m *halt.Meter) (widths []uint8, cost num.Int) {
	if b.exact != nil {
		return make([]uint8, b.inner.size), cost
	}
	if b.uniform {
		var c curve
		b.curve(0, &c)
		return slices.Repeat([]uint8{uint8(len(c.pieces))}, b.inner.size), cost
	}
	b.anchors = make([]num.Int, b.size)
	pieces, costs := make([]uint8, b.size), make([]num.Int, b.size/grainEntries+1)
	par.Each(m, b.size, grainEntries, func(m *halt.Meter, lo, hi int) {
		var c curve
		var sum num.Int
		for e := lo; e < hi; e++ {
			m.Spend(curveWork)
			b.curve(e, &c)
			put(m, &b.anchors[e], c.anchor)
			put(m, &sum, sum.Add(c.cost))
			pieces[e] = uint8(len(c.pieces))
		}
		costs[lo/grainEntries] = sum
	})
	widths = make([]uint8, b.inner.size)
	for _, first := range b.first {
		m.Spend(len(b.step))
		for i, step := range b.step {
			widths[i] = max(widths[i], pieces[first+step])
		}
	}
	return widths, num.Sum(costs)
}

func (b *block) columns() int { return b.start[b.inner.size] - b.start[0] }

// addTo appends the columns of an entry of the brick to a row.
func (b *block) addTo(m *halt.Meter, row *sparse.Vector[int], entry, sign int) {
	m.Spend(4)
	for j := b.start[entry]; j < b.start[entry+1]; j++ {
		row.Append(j, sign)
	}
}

// A pen writes the vectors of one type after another.
type pen struct {
	draft          fold.Type
	min, max, cost fold.Store
	curve          curve
}

func (r *reduction) newPen() *pen {
	return &pen{draft: fold.Type{Min: make([]num.Int, r.width), Max: make([]num.Int, r.width), Cost: make([]num.Int, r.width)}}
}

// state returns the type of brick k, but for its right side.
func (p *pen) state(m *halt.Meter, blocks []*block, k int) fold.Type {
	t := &p.draft
	for _, b := range blocks {
		for e, step := range b.step {
			start, end := b.start[e], b.start[e+1]
			if start == end {
				continue
			}
			m.Spend(curveWork)
			b.curve(b.first[k]+step, &p.curve)
			for j := start; j < end; j++ {
				var piece piece
				if j-start < len(p.curve.pieces) {
					piece = p.curve.pieces[j-start]
				}
				put(m, &t.Min[j], piece.min)
				put(m, &t.Max[j], piece.max)
				put(m, &t.Cost[j], piece.slope)
			}
		}
	}
	kept := fold.Type{Count: num.One, Min: p.min.Keep(t.Min), Max: p.max.Keep(t.Max)}
	if !num.AllZero(t.Cost) {
		kept.Cost = p.cost.Keep(t.Cost)
	}
	return kept
}
