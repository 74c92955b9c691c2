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
// Each brick is a type. Its columns are those of its cells, and then those of its own margins.
// The columns of the linking margins, if they have any, make one last type without rows.
type reduction struct {
	*model
	cut
	blocks       map[*layer]*block
	own, linking []*block // the margins, in the order of their rows
	shapes       []*shape // by type
	program      fold.Huge
}

func reduce(m *halt.Meter, mod *model) *reduction { return reduceBy(m, mod, chooseCut(m, mod)) }

func reduceBy(m *halt.Meter, mod *model, c cut) *reduction {
	r := &reduction{model: mod, cut: c, blocks: map[*layer]*block{}}
	r.program.Offset, r.program.Scale = mod.offset, mod.scale
	cells := r.addBlocks(m, nesting{margins: []*layer{mod.cells}}, r.bricks)
	r.own, r.linking = r.addBlocks(m, r.rows, r.bricks), r.addBlocks(m, r.links, gridOfSides(nil))
	for _, b := range r.linking {
		b.linking = true
	}

	m.Reserve("solving this table", r.bricks.size+1, typeBytes)
	r.program.Types, r.shapes = make([]fold.Type, r.bricks.size), make([]*shape, r.bricks.size)
	for k, rhs := range equations(m, r.own, r.bricks.size) {
		r.program.Types[k] = fold.Type{Count: num.One, RHS: rhs}
	}
	r.program.Total = equations(m, r.linking, 1)[0]
	r.stateMatrices(m, slices.Concat(cells, r.own))
	r.stateBounds(m)
	return r
}

// addBlocks makes the blocks of some layers, and adds the costs of their anchors to the offset.
func (r *reduction) addBlocks(m *halt.Meter, n nesting, bricks grid) (blocks []*block) {
	for _, l := range n.margins {
		b, cost := newBlock(m, l, bricks)
		if l != r.cells {
			b.parts = r.blocks[cmp.Or(n.parts[l], r.cells)]
			b.toEntry, b.toWeight = b.parts.lookup(m, l.grid), b.parts.lookup(m, l.weight.grid())
		}
		r.program.Offset = r.program.Offset.Add(cost)
		r.blocks[l], blocks = b, append(blocks, b)
	}
	return blocks
}

// equations gives each entry of some margins its row, and returns the right sides of each brick.
func equations(m *halt.Meter, margins []*block, bricks int) [][]num.Int {
	needs, rows := make([][]num.Int, len(margins)), 0
	for i, b := range margins {
		needs[i], b.rows, rows = b.rightSides(m), make([]int, b.size), rows+b.size
	}
	rhs, free := make([][]num.Int, bricks), make([]num.Int, rows)
	for k := range rhs {
		row := 0
		for i, b := range margins {
			for _, e := range b.in(k) {
				m.Spend(2)
				num.Put(&free[row], needs[i][e])
				b.rows[e] = row
				row++
			}
		}
		rhs[k], free = free[:row:row], free[row:]
	}
	return rhs
}

// stateMatrices gives each type its shape and its matrices, and adds the last type. A brick has the given blocks.
func (r *reduction) stateMatrices(m *halt.Meter, blocks []*block) {
	p, alikeInAll := &r.program, r.alikeBy(m, r.margins)
	links, linkOf := make([]*sparse.Matrix, alikeInAll.size), r.bricks.lookup(m, alikeInAll)
	types, start := bucket(m, r.bricks, r.alikeBy(m, r.rows.margins))
	for i := range len(start) - 1 {
		alike := types[start[i]:start[i+1]]
		s := newShape(m, blocks, alike, len(links) == 1 && len(r.linking) == 1) // which may then be the identity
		m.ReserveBytes("solving this table", float64(len(alike))*float64(s.width)*columnBytes)
		cols := s.matrix(m, alike[0], r.own)
		a := &sparse.Matrix{Rows: sparse.Transpose(m, cols, len(p.Types[alike[0]].RHS)), Cols: cols}
		unimodular := r.rows.isGraph || a.Graph() != nil
		for _, k := range alike {
			m.Spend(8)
			t, link := &p.Types[k], &links[linkOf.at(k)]
			if *link == nil {
				*link = &sparse.Matrix{Cols: s.matrix(m, k, r.linking)}
			}
			if r.shapes[k] = s; len(links) > 1 {
				t.A, t.Link, t.Unimodular = a, *link, unimodular
			}
		}
		if len(links) == 1 {
			p.A, p.Unimodular = a, unimodular
		}
	}
	if len(links) == 1 && !isIdentity(links[0], len(p.Total)) {
		p.Link = links[0]
		p.Link.Rows = sparse.Transpose(m, p.Link.Cols, len(p.Total))
	}
	if s := newShape(m, r.linking, []int{0}, false); s.width > 0 {
		none, link := &sparse.Matrix{Cols: make([]sparse.Vector[int], s.width)}, &sparse.Matrix{Cols: s.matrix(m, 0, r.linking)}
		r.shapes, p.Types = append(r.shapes, s), append(p.Types, fold.Type{Count: num.One, A: none, Link: link, Unimodular: true})
	}
}

func isIdentity(a *sparse.Matrix, rows int) bool {
	for j, col := range a.Cols {
		if len(col) != 1 || col[0] != (sparse.Entry[int]{At: j, Value: 1}) {
			return false
		}
	}
	return rows == len(a.Cols)
}

// stateBounds gives each type its bounds and costs.
func (r *reduction) stateBounds(m *halt.Meter) {
	types := r.program.Types
	varies := func(b *block) bool { return b.pieces != nil }
	par.Each(m, len(types), r.grain(), func(m *halt.Meter, lo, hi int) {
		var w typeWriter
		for k := lo; k < hi; k++ {
			m.Spend(8)
			if s := r.shapes[k]; k == lo || s != r.shapes[k-1] || slices.ContainsFunc(s.blocks, varies) {
				w.write(m, &types[k], s, k)
			} else {
				types[k].Min, types[k].Max, types[k].Cost = types[k-1].Min, types[k-1].Max, types[k-1].Cost
			}
		}
	})
}

// grain returns how many types are worth handing to another core.
func (r *reduction) grain() int { return 1 + 4*grainEntries/r.shapes[0].width }

// gather returns the entries of b that go with a point of each type, counted from the given
// anchors, which may be nil.
func (r *reduction) gather(m *halt.Meter, b *block, anchors []num.Int, points func() pointOf) []num.Int {
	values := b.zeros(m)
	copy(values, anchors)
	par.Each(m, len(r.shapes), r.grain(), func(m *halt.Meter, lo, hi int) {
		point := points()
		for k := lo; k < hi; k++ {
			columns := r.shapes[k].columnsOf(b)
			if columns == nil {
				continue
			}
			x := point(k)
			m.Spend(len(x) + len(columns))
			for place, e := range b.in(k) {
				for _, amount := range x[columns[place]:columns[place+1]] {
					if !amount.IsZero() {
						put(m, &values[e], values[e].Add(amount))
					}
				}
			}
		}
	})
	return values
}

// A pointOf gives the point of a type, to one goroutine.
type pointOf func(k int) []num.Int

// starts returns where the point of each type starts if all lie end to end, and then the end.
func (r *reduction) starts() []int {
	starts := make([]int, len(r.shapes)+1)
	for k, s := range r.shapes {
		starts[k+1] = starts[k] + s.width
	}
	return starts
}

// endToEnd returns the points that make up x.
func (r *reduction) endToEnd(x []num.Int) func() pointOf {
	starts := r.starts()
	return func() pointOf { return func(k int) []num.Int { return x[starts[k]:starts[k+1]] } }
}
