package nfold

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/tu"
)

// A compressed is the program with one brick for each type, which stands for the
// sum of that type's bricks. By Lemma 2.5 every integer point of it is such a sum.
type compressed struct {
	*fold.Program
	huge  Problem
	types []int // of each brick; a type with a Count of 0 has none
}

func compress(ctx context.Context, p Problem, a *sparse.Matrix) (*compressed, error) {
	d := len(p.Total)
	c := &compressed{Program: &fold.Program{A: a, Total: num.Vector(p.Total, d, num.Int{})}, huge: p, types: make([]int, 0, len(p.Types))}
	for k := range p.Types {
		if count := p.Types[k].Count; count == nil || count.Sign() > 0 {
			c.types = append(c.types, k)
		}
	}
	c.Bricks = make([]fold.Brick, len(c.types))
	return c, par.Chunks(ctx, len(c.Bricks), c.Grain(), func(lo, hi int) error {
		rhs := scaler{size: len(p.A), store: make([]num.Int, 0, (hi-lo)*len(p.A))}
		lower, upper, cost := scaler{size: d, missing: num.NegInf}, scaler{size: d, missing: num.Inf}, scaler{size: d}
		for k := lo; k < hi; k++ {
			t, b := &p.Types[c.types[k]], &c.Bricks[k]
			n := audit.CountOf(t.Count)
			b.RHS, b.Min, b.Max = rhs.times(ctx, n, t.RHS), lower.times(ctx, n, t.Min), upper.times(ctx, n, t.Max)
			if len(t.Cost) > 0 {
				if b.Cost = cost.times(ctx, num.One, t.Cost); num.AllZero(b.Cost) {
					b.Cost = nil
				}
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			for j := range t.Max {
				if b.Max[j].Less(b.Min[j]) {
					no := &fold.Infeasible{Cause: fold.EmptyBrick, Brick: k}
					return no.Explained("Types[%d]: Min[%d] is %s but Max[%d] is %s",
						c.types[k], j, text.Number(num.FromBig(t.Min[j])), j, text.Number(num.FromBig(t.Max[j])))
				}
			}
		}
		return nil
	})
}

// A scaler multiplies one field of type after type by its count. Where a field is
// the same slice as the one before, the bricks share the result.
type scaler struct {
	size    int
	missing num.Int
	store   []num.Int

	n    num.Int
	from []*big.Int
	to   []num.Int
	free bool // to is the same for every n
}

// times returns n times v, which is unfinished if ctx has ended.
func (s *scaler) times(ctx context.Context, n num.Int, v []*big.Int) []num.Int {
	if s.to != nil && len(v) == len(s.from) && (len(v) == 0 || &v[0] == &s.from[0]) && (s.free || n.Eq(s.n)) {
		return s.to
	}
	if cap(s.store)-len(s.store) < s.size {
		s.store = make([]num.Int, 0, max(2*cap(s.store), s.size))
	}
	start := len(s.store)
	s.store = s.store[:start+s.size]
	s.n, s.from, s.to, s.free = n, v, slices.Clip(s.store[start:]), true
	for j := range s.to {
		x := s.missing
		if len(v) > 0 && v[j] != nil {
			x = num.FromBig(v[j])
			if s.free = s.free && x.IsZero(); !n.Eq(num.One) && ctx.Err() == nil {
				x = x.Mul(n)
			}
		}
		num.Put(&s.to[j], x)
	}
	return s.to
}

// split returns the solution of the huge program that has the given sums.
func (c *compressed) split(ctx context.Context, sums []num.Int, report fold.Reporter) (*Solution, error) {
	s := &Solution{Types: make([][]monoid.Term, len(c.huge.Types)), Cost: c.Cost(sums).Big()}
	grain, d := c.Grain(), c.Dim()
	var watch func(k int, split func() (terms int, err error)) error
	if slices.ContainsFunc(c.huge.Types, func(t Type) bool { return !audit.CountOf(t.Count).Eq(num.One) }) {
		grain = 1 + grain/32
		watch = audit.Watch(1, d, len(c.types), func(b int) *big.Int { return c.huge.Types[c.types[b]].Count })
	}
	return s, par.Reported(ctx, len(c.Bricks), grain, report.Phase("split"), func(lo, hi int) error {
		var arena num.Arena
		terms, points := make([]monoid.Term, hi-lo), arena.Bigs(sums[lo*d:hi*d])
		for i := range terms {
			k, sum := c.types[lo+i], points[i*d:(i+1)*d:(i+1)*d]
			t := &c.huge.Types[k]
			if audit.CountOf(t.Count).Eq(num.One) {
				terms[i] = monoid.Term{Count: arena.Big(num.One), Point: sum}
				s.Types[k] = terms[i : i+1 : i+1]
				continue
			}
			set := tu.Polyhedron{A: c.huge.A, RowMin: t.RHS, RowMax: t.RHS, Min: t.Min, Max: t.Max}
			if err := watch(lo+i, func() (_ int, err error) {
				s.Types[k], err = monoid.Decompose(ctx, monoid.Problem{Set: set, Target: sum, Count: t.Count})
				return len(s.Types[k]), errors.Unwrap(err)
			}); err != nil {
				return err
			}
		}
		return nil
	})
}
