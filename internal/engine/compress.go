package engine

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// A compressed is the program with one brick for each type, which stands for the
// sum of that type's bricks.
type compressed struct {
	*fold.Program
	huge  *fold.Huge
	types []int // of each brick; a type with a Count of 0 has none
}

// compress returns the compressed program of h, which has no ranges, or the verdict
// on a type whose bounds cross.
func compress(m *halt.Meter, h *fold.Huge) (*compressed, *fold.Infeasible) {
	c := &compressed{huge: h, types: make([]int, 0, len(h.Types))}
	for k := range h.Types {
		if !h.Types[k].Count.IsZero() {
			c.types = append(c.types, k)
		}
	}
	p, bricks := c.shapes(m)
	crossed := make([]bool, len(c.types))
	par.Each(m, len(bricks), typesPerShare, func(m *halt.Meter, lo, hi int) {
		for b := lo; b < hi; b++ {
			t := &h.Types[c.types[b]]
			m.Spend(1 + len(t.Min))
			bricks[b].RHS, bricks[b].Min, bricks[b].Max = times(m, t.Count, t.RHS), times(m, t.Count, t.Min), times(m, t.Count, t.Max)
			if !num.AllZero(t.Cost) {
				bricks[b].Cost = t.Cost
			}
			crossed[b] = t.Crossed() >= 0
		}
	})
	if b := slices.Index(crossed, true); b >= 0 {
		return nil, &fold.Infeasible{Cause: fold.EmptyBrick, Brick: c.types[b]}
	}
	c.Program = p.Over(bricks)
	c.LayerRows = h.LayerRows
	return c, nil
}

// typesPerShare is how many types a core takes at a time.
const typesPerShare = 512

// shapes returns the program without its bricks, and those with no more than their shapes.
func (c *compressed) shapes(m *halt.Meter) (*fold.Program, []fold.Brick) {
	h, bricks := c.huge, make([]fold.Brick, len(c.types))
	p := &fold.Program{Total: h.Total}
	if len(bricks) > 0 && !slices.ContainsFunc(c.types, func(k int) bool { return h.Matrices(k) != h.Matrices(c.types[0]) }) {
		only := h.Matrices(c.types[0])
		if p.A, p.Link, p.General = only.A, only.Link, !only.Unimodular; p.Link != nil && p.Link != h.Link {
			p.Link = sparse.FromCols(m, p.Link.Cols, len(h.Total))
		}
		return p, bricks
	}
	if len(bricks) == 0 && h.A != nil {
		p.A, p.Link, p.General = h.A, h.Link, !h.Unimodular
		return p, bricks
	}
	var cols []sparse.Vector[int]
	shapes := map[fold.Matrices]*fold.Shape{}
	for b, k := range c.types {
		own := h.Matrices(k)
		if m.Spend(16); shapes[own] == nil {
			m.Spend(8 * len(own.A.Cols))
			shapes[own] = &fold.Shape{A: own.A, Graph: own.A.Graph(), First: len(cols)}
			cols, p.General = append(cols, own.Linking().Cols...), p.General || !own.Unimodular
		}
		bricks[b].Shape = shapes[own]
	}
	p.Link = sparse.FromCols(m, cols, len(h.Total))
	return p, bricks
}

// times returns n times v, which is v itself if that makes no difference.
func times(m *halt.Meter, n num.Int, v []num.Int) []num.Int {
	if n.Eq(num.One) || !slices.ContainsFunc(v, func(x num.Int) bool { return !x.IsZero() && !x.IsInf() }) {
		return v
	}
	product := make([]num.Int, len(v))
	for j, x := range v {
		product[j] = m.Made(x.Mul(n))
	}
	return product
}

// proof returns a verdict on the program as one on the huge program.
func (c *compressed) proof(verdict *fold.Infeasible) *fold.Infeasible {
	no := *verdict
	no.Points = nil
	if no.Cause == fold.EmptyBrick {
		no.Brick = c.types[no.Brick]
	}
	if no.Duals != nil {
		no.Duals = func(m *halt.Meter, k int) []num.Int {
			if b, ok := slices.BinarySearch(c.types, k); ok {
				return verdict.Duals(m, b)
			}
			return make([]num.Int, len(c.huge.Types[k].RHS))
		}
	}
	return &no
}

// byType returns the sums of the types of h, end to end and without slack columns, given a solution of the program.
func (c *compressed) byType(h *fold.Huge, x []num.Int) []num.Int {
	var all []num.Int
	for k := range h.Types {
		sum := make([]num.Int, len(h.Types[k].Min))
		if b, ok := slices.BinarySearch(c.types, k); ok {
			copy(sum, c.Point(x, b))
		}
		all = append(all, sum...)
	}
	return all
}
