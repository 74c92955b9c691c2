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

func reduce(m *halt.Meter, mod *model) *reduction {
	r := &reduction{model: mod, cut: chooseCut(m, mod), blocks: map[*layer]*block{}}
	if r.alikeBy(m, r.cut.links.margins).size > 1 || r.alikeBy(m, r.cut.rows.margins).size > 1 {
		r.cut = newCut(m, mod, nil) // the engine takes one pair of matrices
	}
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
	r.pad(m)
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

// alikeBy returns a grid such that the bricks in each entry have the same columns in the equations of
// some margins. Bricks that are single levels, such as zones, differ only where a weight or a
// linking margin tells them apart. Groups of levels, such as tracts, may all differ.
func (r *reduction) alikeBy(m *halt.Meter, margins []*layer) grid {
	var views []*view
	for _, s := range r.bricks.sides {
		if !s.isDiscrete() {
			views = append(views, s.views...)
			continue
		}
		onAxis := func(v *view) bool { return v.axis == s.axis }
		for _, l := range margins {
			views = append(views, l.weight.grid().set.where(onAxis)...)
			if !l.set.contains(r.bricks.set) {
				views = append(views, l.set.where(onAxis)...)
			}
		}
	}
	return gridOf(m, views)
}

// stateMatrices gives each type its shape and its matrices, and adds the last type. A brick has the given blocks.
func (r *reduction) stateMatrices(m *halt.Meter, blocks []*block) {
	p := &r.program
	types, start := bucket(m, r.bricks, r.alikeBy(m, r.rows.margins))
	for i := range len(start) - 1 {
		alike := types[start[i]:start[i+1]]
		s := newShape(m, blocks, alike, len(r.linking) == 1) // which may then be the identity
		m.ReserveBytes("solving this table", float64(len(alike))*float64(s.width)*columnBytes)
		for _, k := range alike {
			r.shapes[k] = s
		}
		cols := s.matrix(m, alike[0], r.own)
		p.A = &sparse.Matrix{Rows: sparse.Transpose(m, cols, len(p.Types[0].RHS)), Cols: cols}
		p.Unimodular = r.rows.isGraph || p.A.Graph() != nil
		p.Link = &sparse.Matrix{Cols: s.matrix(m, alike[0], r.linking)}
	}
	if s := newShape(m, r.linking, []int{0}, false); s.width > 0 {
		r.shapes = append(r.shapes, s)
		p.Types = append(p.Types, fold.Type{Count: num.One})
	}
}

// pad gives the last type the columns of the bricks, and the bricks those of the last type.
func (r *reduction) pad(m *halt.Meter) {
	p := &r.program
	if n := r.bricks.size; len(p.Types) > n {
		own, slack := r.shapes[0], r.shapes[n]
		p.Link.Cols = append(p.Link.Cols, slack.matrix(m, n, r.linking)...)
		p.A.Cols = append(p.A.Cols, make([]sparse.Vector[int], slack.width)...)
		p.Types[n].RHS = make([]num.Int, len(p.A.Rows))
		for k := range p.Types {
			t := &p.Types[k]
			for _, v := range []*[]num.Int{&t.Min, &t.Max, &t.Cost} {
				if *v != nil && k < n {
					*v = slices.Concat(*v, make([]num.Int, slack.width))
				} else if *v != nil {
					*v = slices.Concat(make([]num.Int, own.width), *v)
				}
			}
		}
		for _, columns := range slack.columns {
			for i := range columns {
				columns[i] += own.width
			}
		}
		own.width += slack.width
		slack.width = own.width
	}
	p.Link.Rows = sparse.Transpose(m, p.Link.Cols, len(p.Total))
	if isIdentity(p.Link, len(p.Total)) {
		p.Link = nil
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
