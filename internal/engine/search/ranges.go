package search

import (
	"context"
	"slices"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/relax"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
)

// Ranges widens r to the least and greatest values over all solutions of p, and
// returns one solution. p has no costs, and its equations bound every brick.
//
// The ends share their work in three ways. Every solution found is a witness for
// all positions. An end that reaches what single equations allow needs no proof,
// and sweeps from the last solution often reach it. The other ends share one
// relaxation, which a few steps take from one optimum to the next.
func Ranges(m *halt.Meter, p *fold.Program, r *fold.Ranges, report fold.Reporter) error {
	_, err := LegacyRanges(m.Context(), p, r, report)
	m.Poll()
	return err
}

// LegacyRanges is Ranges for callers that have no meter.
func LegacyRanges(ctx context.Context, p *fold.Program, r *fold.Ranges, report fold.Reporter) ([]num.Int, error) {
	g := &ranger{engine: engine{brick.NewShape(p.A), report}, Ranges: r}
	var err error
	if g.x, err = g.find(ctx, p); err != nil {
		return nil, err
	}
	g.report = fold.Silence
	if g.p, err = withImpliedBounds(ctx, p); err != nil {
		return nil, err
	}
	if err := r.Include(ctx, g.p, g.x); err != nil {
		return nil, err
	}
	g.aboveMin, g.belowMax = slices.Clone(p.Total), slices.Clone(p.Total)
	for _, b := range g.p.Bricks {
		num.SubFrom(g.aboveMin, b.Min)
		num.SubFrom(g.belowMax, b.Max)
	}
	for i := range r.At {
		report("bounds", i, len(r.At))
		for _, dir := range []int{1, -1} {
			if err := g.extend(ctx, i, dir); err != nil {
				return nil, err
			}
		}
	}
	return g.x, nil
}

type ranger struct {
	engine
	*fold.Ranges
	p                  *fold.Program
	x                  []num.Int // the last solution
	aboveMin, belowMax []num.Int // Total less all the bricks' lower bounds, and less their upper
	misses             int       // of the sweeps, less their hits
	lp                 *relax.LP
}

// extend finds the end of range i in the direction dir.
func (g *ranger) extend(ctx context.Context, i, dir int) error {
	k, j := g.At[i]/g.p.Dim(), g.At[i]%g.p.Dim()
	b := &g.p.Bricks[k]
	known, outer := g.Hi[i], num.Min(b.Max[j], b.Min[j].Add(g.aboveMin[j]))
	if dir < 0 {
		known, outer = g.Lo[i], num.Max(b.Min[j], b.Max[j].Add(g.belowMax[j]))
	}
	if known.Eq(outer) {
		return nil
	}
	var x []num.Int
	var err error
	if g.misses < 2 {
		g.misses--
		if x, err = g.pin(ctx, k, j, outer); x == nil {
			g.misses += 2
		}
	}
	if x == nil && err == nil {
		x, err = g.beat(ctx, g.At[i], dir, known)
	}
	if x != nil && err == nil {
		g.x, err = x, g.Include(ctx, g.p, x)
	}
	return err
}

// pin sweeps for a solution with the value v at coordinate j of brick k. It
// returns nil if it finds none.
func (g *ranger) pin(ctx context.Context, k, j int, v num.Int) ([]num.Int, error) {
	fitter, err := g.shape.Fitter(ctx)
	if err != nil {
		return nil, err
	}
	b := &g.p.Bricks[k]
	defer func(old fold.Brick) { *b = old }(*b)
	b.Min, b.Max = slices.Clone(b.Min), slices.Clone(b.Max)
	b.Min[j], b.Max[j] = v, v

	if err := limit.Memory("another solution", 16*float64(len(g.x))); err != nil {
		return nil, err
	}
	x := slices.Clone(g.x)
	point, rest := g.p.Point(x, k), slices.Clone(g.p.Point(x, k))
	if cut, err := fitter.Fit(ctx, point, b.RHS, b.Min, b.Max); cut != nil || err != nil {
		return nil, err
	}
	num.SubFrom(rest, point)
	return g.mend(ctx, g.p, x, rest)
}

// beat returns the solution that goes furthest in the direction dir at a
// position, or nil if none goes beyond known.
func (g *ranger) beat(ctx context.Context, at, dir int, known num.Int) (x []num.Int, err error) {
	p := g.p.Pushing(at, dir)
	if g.lp == nil {
		if g.lp, err = relax.New(ctx, g.shape, p); err != nil {
			return nil, err
		}
	} else {
		g.lp.SetCosts(p)
	}
	cutoff := known.Mul(num.Of(-dir)).Sub(num.One)
	if status, err := g.lp.Solve(ctx, cutoff); err != nil || status != relax.Optimal {
		return nil, err
	}
	if x, err = g.closeGap(ctx, p, g.lp, cutoff); err == errNoIntegerPoint {
		return nil, nil
	}
	return x, err
}
