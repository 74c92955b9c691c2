package repair

import (
	"cmp"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

// A builder makes a model, one variable after another.
type builder struct {
	*model
	link     *sparse.Matrix
	runs     map[*fold.Shape][]int // what groups has returned
	residual []float64             // by row of the program: its right side, less the fixed positions
	place    []int32               // by row of the program: one more than its row here, or 0
	entries  []entry               // room for the columns to come
	pieces   []piece               // and for their pieces
}

// newModel returns the model of p, or nil if p has numbers that are out of reach.
func newModel(m *halt.Meter, p *fold.Program) *model {
	b := builder{model: &model{program: p}, link: p.Linking(), runs: map[*fold.Shape][]int{}}
	if !b.allocate(m) {
		return nil
	}
	for k := range p.Bricks {
		starts := b.groups(m, k)
		for g := range len(starts) - 1 {
			b.add(m, k, starts[g], starts[g+1])
		}
	}
	b.rhs = make([]float64, len(b.origin))
	for row, i := range b.origin {
		b.rhs[row] = b.residual[i]
	}
	b.scaleCosts(m)
	if math.IsInf(b.unit, 0) || slices.ContainsFunc(b.rhs, func(v float64) bool { return !(math.Abs(v) < reach) }) {
		return nil
	}
	return b.model
}

// groups returns where each run of equal columns of brick k starts, and then the end of the last.
func (b *builder) groups(m *halt.Meter, k int) (starts []int) {
	brick := &b.program.Bricks[k]
	if known := b.runs[brick.Shape]; known != nil {
		return known
	}
	own, shared := b.program.Matrix(k).Cols, fold.Of(brick, b.link.Cols)
	for j := range own {
		m.Spend(1 + len(own[j]) + len(shared[j]))
		if j == 0 || !slices.Equal(own[j], own[j-1]) || !slices.Equal(shared[j], shared[j-1]) {
			starts = append(starts, j)
		}
	}
	b.runs[brick.Shape] = append(starts, len(own))
	return b.runs[brick.Shape]
}

// allocate makes room for the model, and reports whether all bounds are within reach.
func (b *builder) allocate(m *halt.Meter) bool {
	p, vars, pieces, entries := b.program, 0, 0, 0
	for k, brick := range p.Bricks {
		m.Spend(2 * len(brick.Min))
		starts := b.groups(m, k)
		for g, from := range starts[:len(starts)-1] {
			before := pieces
			for j := from; j < starts[g+1]; j++ {
				if brick.Min[j].Float() >= reach || brick.Max[j].Float() <= -reach {
					return false
				}
				if !brick.Min[j].Eq(brick.Max[j]) {
					pieces++
				}
			}
			if pieces > before {
				vars, entries = vars+1, entries+len(p.Matrix(k).Cols[from])+len(b.link.Cols[brick.First()+from])
			}
		}
	}
	rows := p.Rows()
	if max(vars, rows, entries) > math.MaxInt32/2 {
		return false
	}
	m.ReserveBytes("the local search", 128*float64(vars)+24*float64(pieces)+16*float64(entries)+200*float64(rows))
	b.vars, b.pieces, b.entries = make([]variable, 0, vars), make([]piece, 0, pieces), make([]entry, 0, entries)
	b.size, b.place, b.residual = 64+8*vars+2*entries, make([]int32, rows), make([]float64, 0, rows)
	for _, v := range p.Total {
		b.residual = append(b.residual, v.Float())
	}
	for _, brick := range p.Bricks {
		m.Spend(len(brick.RHS))
		for _, v := range brick.RHS {
			b.residual = append(b.residual, v.Float())
		}
	}
	return true
}

// add makes a variable of some equal columns of brick k, unless all are fixed.
func (b *builder) add(m *halt.Meter, k, from, to int) {
	p, brick := b.program, &b.program.Bricks[k]
	var v variable
	fixed := 0.0
	for j := from; j < to; j++ {
		m.Spend(4)
		lo, hi := max(brick.Min[j].Float(), -reach), min(brick.Max[j].Float(), reach)
		if lo == hi {
			fixed += lo
			continue
		}
		pc := piece{end: hi - lo, position: p.Start(k) + j}
		if brick.Cost != nil {
			pc.slope = brick.Cost[j].Float()
		}
		v.min, b.pieces = v.min+lo, append(b.pieces, pc)
	}
	v.pieces, b.pieces = b.pieces, b.pieces[len(b.pieces):]
	if fixed == 0 && len(v.pieces) == 0 {
		return
	}
	enter := func(col sparse.Vector[int], firstRow int) {
		m.Spend(2 * len(col))
		for _, e := range col {
			b.residual[firstRow+e.At] -= fixed * float64(e.Value)
			if len(v.pieces) > 0 {
				b.entries = append(b.entries, entry{b.row(firstRow + e.At), float32(e.Value)})
			}
		}
	}
	enter(b.link.Cols[brick.First()+from], 0)
	enter(p.Matrix(k).Cols[from], p.FirstRow(k))
	v.column, b.entries = b.entries, b.entries[len(b.entries):]
	if len(v.pieces) == 0 {
		return
	}
	slices.SortStableFunc(v.pieces, func(a, b piece) int { return cmp.Compare(a.slope, b.slope) })
	end := v.min
	for t := range v.pieces {
		end += v.pieces[t].end
		v.pieces[t].end = end
	}
	b.vars = append(b.vars, v)
}

// row returns the model's number for row i of the program.
func (b *builder) row(i int) int32 {
	if b.place[i] == 0 {
		b.origin = append(b.origin, i)
		b.place[i] = int32(len(b.origin))
	}
	return b.place[i] - 1
}

// scaleCosts divides the slopes by the geometric mean of their sizes, which a few
// penalties of any size change little.
func (mod *model) scaleCosts(m *halt.Meter) {
	bits, count := 0.0, 0.0
	for _, v := range mod.vars {
		m.Spend(4 * len(v.pieces))
		for _, pc := range v.pieces {
			if pc.slope != 0 {
				bits, count = bits+math.Log2(math.Abs(pc.slope)), count+1
			}
		}
	}
	if count == 0 {
		return
	}
	mod.unit = math.Exp2(bits / count)
	for _, v := range mod.vars {
		for t := range v.pieces {
			v.pieces[t].slope /= mod.unit
		}
	}
}
