package multiway

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	grainEntries = 1 << 13 // the least work worth handing to another core
	columnBytes  = 96      // of one column of one brick: its bounds, its cost and its value
	typeBytes    = 400     // of one brick, apart from its columns
	nonzeroBytes = 64      // of one entry of a matrix, while that grows
)

// A reduction is a model as an n-fold program. Each piece of a curve is a column, and each
// entry of a margin is an equation: its parts, less itself, add up to 0.
//
// The columns of a brick are those of its cells, then those of its own margins. Those of
// the linking margins come last. They are fixed at 0 in all bricks but one more, which has
// nothing else.
type reduction struct {
	*model
	cut
	blocks  map[*layer]*block
	width   int // the columns of a brick
	program fold.Huge
}

func reduce(m *halt.Meter, mod *model) *reduction {
	r := &reduction{model: mod, cut: chooseCut(m, mod), blocks: map[*layer]*block{}}
	r.program.Offset, r.program.Scale = mod.offset, mod.scale
	own := r.place(m, r.bricks, append([]*layer{mod.cells}, r.rows.margins...))
	ownWidth := r.width
	shared := r.place(m, gridOf(nil), r.links.margins)

	m.ReserveBytes("solving this table", float64(r.bricks.size+1)*(typeBytes+columnBytes*float64(r.width)))
	p := &r.program
	p.A, p.Link, p.Unimodular = r.matrix(m, r.rows), r.matrix(m, r.links), r.rows.isGraph
	if isIdentity(p.Link) {
		p.Link = nil
	}
	p.Total = r.rightSides(m, r.links, 1)
	p.Types = r.types(m, own)
	rhs, rows := r.rightSides(m, r.rows, len(p.Types)), len(p.A.Rows)
	for k := range p.Types {
		p.Types[k].RHS = rhs[k*rows : (k+1)*rows : (k+1)*rows]
	}
	if r.width > ownWidth {
		p.Types = append(p.Types, r.types(m, shared)...)
		p.Types[r.bricks.size].RHS = make([]num.Int, rows)
	}
	return r
}

// place gives the layers their columns: to each entry of a brick, as many as it has pieces
// in any brick. It keeps the anchors, and adds their costs to the offset.
func (r *reduction) place(m *halt.Meter, bricks grid, layers []*layer) (blocks []*block) {
	for _, l := range layers {
		m.Reserve("solving this table", l.size, columnBytes)
		inner := l.only(^bricks.set)
		b := &block{layer: l, inner: inner, first: bricks.index(m, l.grid), step: inner.index(m, l.grid), anchors: l.exact}
		widths, cost := b.survey(m)
		r.program.Offset = r.program.Offset.Add(cost)
		b.start = append(make([]int, 0, inner.size+1), r.width)
		for _, width := range widths {
			// A fixed cell needs no column, except that a brick must have one, and that
			// a single linking margin may then be the identity.
			if l == r.cells && (r.width == 0 || len(r.links.margins) == 1) {
				width = max(width, 1)
			}
			r.width += int(width)
			b.start = append(b.start, r.width)
		}
		r.blocks[l], blocks = b, append(blocks, b)
	}
	return blocks
}

// partsOf returns the block whose entries add up to those of a margin.
func (r *reduction) partsOf(n nesting, margin *layer) *block {
	return r.blocks[cmp.Or(n.parts[margin], r.cells)]
}

// matrix returns the left sides of the equations of some margins.
func (r *reduction) matrix(m *halt.Meter, n nesting) *sparse.Matrix {
	var rows []sparse.Vector[int]
	for _, l := range n.margins {
		sums, parts := r.blocks[l], r.partsOf(n, l)
		terms := parts.columns() + sums.columns()
		m.Reserve("the margins' equations", terms+sums.inner.size, nonzeroBytes)
		own := make([]sparse.Vector[int], sums.inner.size)
		for e := range own {
			own[e] = make(sparse.Vector[int], 0, (terms+len(own)-1)/len(own))
		}
		for part, e := range parts.inner.index(m, sums.inner) {
			parts.addTo(m, &own[e], part, 1)
		}
		for e := range own {
			sums.addTo(m, &own[e], e, -1)
		}
		rows = append(rows, own...)
	}
	return &sparse.Matrix{Rows: rows, Cols: sparse.Transpose(m, rows, r.width)}
}

func isIdentity(a *sparse.Matrix) bool {
	for i, row := range a.Rows {
		if len(row) != 1 || row[0] != (sparse.Entry[int]{At: i, Value: 1}) {
			return false
		}
	}
	return len(a.Rows) == len(a.Cols)
}

// rightSides returns those of the equations of some margins, for one brick after another:
// the anchor of each entry, less the anchors of its parts.
func (r *reduction) rightSides(m *halt.Meter, n nesting, bricks int) []num.Int {
	rhs := make([]num.Int, int(n.entries()))
	rows, row := len(rhs)/bricks, 0
	for _, l := range n.margins {
		sums, parts := r.blocks[l], r.partsOf(n, l)
		need := sums.anchors
		if parts.anchors != nil {
			need = parts.sum(m, parts.anchors, l.grid)
			for e, anchor := range sums.anchors {
				need[e] = m.Made(anchor.Sub(need[e]))
			}
		}
		for k, first := range sums.first {
			m.Spend(len(sums.step))
			for e, step := range sums.step {
				num.Put(&rhs[k*rows+row+e], need[first+step])
			}
		}
		row += sums.inner.size
	}
	return rhs
}

// types returns a type for each brick of the blocks, with its bounds and costs. Neighbours
// share the vectors that are equal.
func (r *reduction) types(m *halt.Meter, blocks []*block) []fold.Type {
	types := make([]fold.Type, len(blocks[0].first))
	alike := !slices.ContainsFunc(blocks, func(b *block) bool { return !b.uniform && b.exact == nil })
	if alike {
		first := r.newPen().state(m, blocks, 0)
		for k := range types {
			m.Spend(8)
			types[k] = first
		}
		return types
	}
	par.Each(m, len(types), 1+4*grainEntries/r.width, func(m *halt.Meter, lo, hi int) {
		pen := r.newPen()
		for k := lo; k < hi; k++ {
			types[k] = pen.state(m, blocks, k)
		}
	})
	return types
}

// gather returns the cells that go with the columns of each brick, counted from the
// given anchors, which may be nil.
func (r *reduction) gather(m *halt.Meter, anchors []num.Int, bricks func() pointOf) []num.Int {
	b, cells := r.blocks[r.cells], make([]num.Int, r.cells.size)
	copy(cells, anchors)
	par.Each(m, len(b.first), 1+4*grainEntries/r.width, func(m *halt.Meter, lo, hi int) {
		brick := bricks()
		for k := lo; k < hi; k++ {
			x := brick(k)
			m.Spend(len(x))
			for e, step := range b.step {
				cell := &cells[b.first[k]+step]
				for _, amount := range x[b.start[e]:b.start[e+1]] {
					if !amount.IsZero() {
						put(m, cell, cell.Add(amount))
					}
				}
			}
		}
	})
	return cells
}

// A pointOf gives the point of a brick, to one goroutine.
type pointOf func(k int) []num.Int

// endToEnd returns the bricks whose points, of n entries each, make up x.
func endToEnd(x []num.Int, n int) func() pointOf {
	return func() pointOf { return func(k int) []num.Int { return x[k*n:][:n] } }
}
