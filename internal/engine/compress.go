package engine

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/search"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// A compressed is the program with one brick for each type, which stands for the
// sum of that type's bricks.
type compressed struct {
	*fold.Program
	huge       *fold.Huge
	types      []int          // of each brick; a type with a Count of 0 has none
	transposed *transposition // nil if the search takes the program as it is
}

// compress returns the compressed program of h, which has no ranges, or the verdict
// on a type whose bounds cross.
func compress(m *halt.Meter, h *fold.Huge) (*compressed, error) {
	p := &fold.Program{A: h.A, Link: h.Link, Total: h.Total, General: !h.Unimodular, RealPoint: h.RealPoint}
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
	c.transposed = transpose(m, p, h.LayerRows)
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

// searched returns the program that the search takes.
func (c *compressed) searched() *fold.Program {
	if c.transposed != nil {
		return c.transposed.Program
	}
	return c.Program
}

// position returns where coordinate j of a brick lies in a solution of the searched program.
func (c *compressed) position(brick, j int) int {
	if c.transposed != nil {
		return c.transposed.position(brick, j)
	}
	return brick*c.Dim() + j
}

// A sums returns a function, for one goroutine, that gives the point of a brick of the compressed
// program. The point is good until the next call.
type sums func() func(brick int) []num.Int

// sumsOf returns the sums of a solution of the searched program.
func (c *compressed) sumsOf(x []num.Int) sums {
	return func() func(int) []num.Int {
		if c.transposed == nil {
			return func(brick int) []num.Int { return c.Point(x, brick) }
		}
		point := make([]num.Int, c.Dim())
		return func(brick int) []num.Int {
			for j := range point {
				num.Put(&point[j], x[c.position(brick, j)])
			}
			return point
		}
	}
}

// solve searches the program, and returns nil or a verdict on the huge one.
func (c *compressed) solve(m *halt.Meter, o Options, best *fold.Incumbent[[]num.Int], report fold.Reporter) error {
	solve := search.Solve
	if o.Graver != nil {
		solve = o.Graver
	}
	err := solve(m, c.searched(), best, report)
	if no, ok := err.(*fold.Infeasible); ok && no.Cause == fold.Unexplained && o.Graver != nil {
		err = search.Explain(m, c.searched(), report)
	}
	return c.verdict(m, err)
}

// verdict returns a verdict on the searched program as one on the huge program, and
// passes other errors on.
func (c *compressed) verdict(m *halt.Meter, err error) error {
	switch v := err.(type) {
	case *fold.Unbounded:
		return &fold.Unbounded{Point: c.byType(v.Point), Ray: c.byType(v.Ray)}
	case *fold.Infeasible:
		no := *v
		no.Points = nil
		if c.transposed != nil {
			no = c.transposed.proof(m, no)
		}
		if no.Cause == fold.EmptyBrick {
			no.Brick = c.types[no.Brick]
		}
		if duals := no.Duals; duals != nil {
			no.Duals = func(m *halt.Meter, k int) []num.Int {
				if b, ok := slices.BinarySearch(c.types, k); ok {
					return duals(m, b)
				}
				return make([]num.Int, len(c.A.Rows))
			}
		}
		return &no
	}
	return err
}

// byType returns the sums of all types, end to end, given a solution of the searched program.
func (c *compressed) byType(x []num.Int) []num.Int {
	all := make([]num.Int, len(c.huge.Types)*c.Dim())
	sum := c.sumsOf(x)()
	for b, k := range c.types {
		copy(c.Point(all, k), sum(b))
	}
	return all
}
