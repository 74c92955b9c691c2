package engine

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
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
	p := &fold.Program{A: h.A, Link: h.Link, Total: h.Total, General: !h.Unimodular, LayerRows: h.LayerRows}
	c := &compressed{Program: p, huge: h, types: make([]int, 0, len(h.Types))}
	for k := range h.Types {
		if !h.Types[k].Count.IsZero() {
			c.types = append(c.types, k)
		}
	}
	p.Bricks = make([]fold.Brick, len(c.types))
	crossed := make([]bool, len(c.types))
	par.Each(m, len(p.Bricks), p.Grain(), func(m *halt.Meter, lo, hi int) {
		for b := lo; b < hi; b++ {
			t := &h.Types[c.types[b]]
			m.Spend(1 + len(t.Min))
			p.Bricks[b] = fold.Brick{RHS: times(m, t.Count, t.RHS), Min: times(m, t.Count, t.Min), Max: times(m, t.Count, t.Max)}
			if !num.AllZero(t.Cost) {
				p.Bricks[b].Cost = t.Cost
			}
			crossed[b] = t.Crossed() >= 0
		}
	})
	if b := slices.Index(crossed, true); b >= 0 {
		return nil, &fold.Infeasible{Cause: fold.EmptyBrick, Brick: c.types[b]}
	}
	return c, nil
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
			return make([]num.Int, len(c.A.Rows))
		}
	}
	return &no
}

// byType returns the sums of the types of h, end to end and without slack columns, given a solution of the program.
func (c *compressed) byType(h *fold.Huge, x []num.Int) []num.Int {
	all := make([]num.Int, len(h.Types)*h.Dim())
	for b, k := range c.types {
		if k < len(h.Types) {
			copy(all[k*h.Dim():][:h.Dim()], c.Point(x, b))
		}
	}
	return all
}
