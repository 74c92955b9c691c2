package search

import (
	"context"
	"math/bits"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// boxed makes a solver that needs finite bounds into one for any program whose cost
// is bounded.
//
// Most missing bounds follow from a brick's own equations. The others become the
// sides of a box. Let S be the sum of the absolute values of the data. A circuit
// of the n-fold matrix has entries of at most K = (d+1) d^(d/2), so a box of
// radius K (S + number of positions) holds an optimal solution if there is one,
// and is too large to take part in a proof by prices. Its corners make ugly
// solutions, though, so one from a box of radius S is preferred.
func boxed(solve solver) solver {
	return func(ctx context.Context, p *fold.Program) ([]num.Int, error) { return inBox(ctx, p, solve) }
}

func inBox(ctx context.Context, p *fold.Program, solve solver) ([]num.Int, error) {
	p, err := withImpliedBounds(ctx, p)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(p.Bricks, isOpen) {
		return solve(ctx, p)
	}
	radius := size(p)
	near, err := solve(ctx, within(p, radius))
	if ctx.Err() != nil || err == nil && !p.HasCost() {
		return near, err
	}
	d := p.Dim()
	radius = radius.Add(num.Of(d * len(p.Bricks))).Mul(num.Of(d + 1)).Lsh((d*bits.Len(uint(d)) + 1) / 2)
	far, err := solve(ctx, within(p, radius))
	if near != nil && (far == nil || !p.Cost(far).Less(p.Cost(near))) {
		return near, err
	}
	return far, err
}

func isOpen(b fold.Brick) bool {
	return slices.ContainsFunc(b.Min, num.Int.IsInf) || slices.ContainsFunc(b.Max, num.Int.IsInf)
}

// size returns one more than the sum of the absolute values of the finite data.
func size(p *fold.Program) num.Int {
	sum := num.One
	add := func(vectors ...[]num.Int) {
		for _, v := range slices.Concat(vectors...) {
			if !v.IsInf() {
				sum = sum.Add(v.Abs())
			}
		}
	}
	add(p.Total)
	for _, b := range p.Bricks {
		add(b.RHS, b.Min, b.Max)
	}
	return sum
}

// within returns p with no bound beyond the radius.
func within(p *fold.Program, radius num.Int) *fold.Program {
	return p.With(func(_ int, b *fold.Brick) {
		b.Min, b.Max = slices.Clone(b.Min), slices.Clone(b.Max)
		for j := range b.Min {
			b.Min[j], b.Max[j] = num.Max(b.Min[j], radius.Neg()), num.Min(b.Max[j], radius)
		}
	})
}

// withImpliedBounds returns p with the bounds that single equations of each brick
// imply. The bricks keep all their real points.
func withImpliedBounds(ctx context.Context, p *fold.Program) (*fold.Program, error) {
	if err := limit.Memory("the search", float64(len(p.Bricks))*float64(120+32*p.Dim())); err != nil {
		return nil, err
	}
	q, d := &fold.Program{A: p.A, Total: p.Total, Bricks: slices.Clone(p.Bricks)}, p.Dim()
	return q, par.Chunks(ctx, len(q.Bricks), q.Grain(), func(lo, hi int) error {
		for k := lo; k < hi; k++ {
			b := &q.Bricks[k]
			bounds := slices.Concat(b.Min, b.Max)
			b.Min, b.Max = bounds[:d:d], bounds[d:]
			if err := b.Imply(ctx, p.A); err != nil {
				return err
			}
		}
		return nil
	})
}
