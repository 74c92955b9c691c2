package search

import (
	"context"
	"slices"

	"github.com/unimod/unimod/internal/engine/aggregate"
	"github.com/unimod/unimod/internal/engine/branch"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/relax"
	"github.com/unimod/unimod/internal/num"
)

// checkBounded returns a *fold.Unbounded if the cost of p, which x solves, has no
// minimum. That is so if and only if some ray of its bricks lowers the cost and
// adds up to 0, which the relaxation of their cones decides.
func (e *engine) checkBounded(ctx context.Context, p *fold.Program, x []num.Int) error {
	cones, zeros := &fold.Program{A: p.A, Total: make([]num.Int, p.Dim())}, make([]num.Int, len(p.A.Rows))
	var open []int
	var cone fold.Brick
	for k, b := range p.Bricks {
		if k == 0 || !slices.EqualFunc(b.Min, p.Bricks[k-1].Min, alike) || !slices.EqualFunc(b.Max, p.Bricks[k-1].Max, alike) {
			cone = fold.Brick{RHS: zeros, Min: sides(b.Min), Max: sides(b.Max)}
			if err := cone.Imply(ctx, p.A); err != nil {
				return err
			}
		}
		if cone.Cost = b.Cost; !num.AllZero(cone.Min) || !num.AllZero(cone.Max) {
			open, cones.Bricks = append(open, k), append(cones.Bricks, cone)
		}
	}
	if !cones.HasCost() {
		return nil
	}
	lp, err := e.relax(ctx, cones)
	if err != nil || lp.Value().Sign() >= 0 {
		return err
	}
	ray, scaled := make([]num.Int, len(x)), lp.Scaled()
	for i, k := range open {
		copy(p.Point(ray, k), cones.Point(scaled, i))
	}
	num.Primitive(ray)
	return &fold.Unbounded{Point: x, Ray: ray}
}

// alike reports whether two bounds are both finite or both missing.
func alike(a, b num.Int) bool { return a.IsInf() == b.IsInf() }

// sides returns the sign of each infinite bound, and 0 for each finite one.
func sides(bounds []num.Int) []num.Int {
	out := make([]num.Int, len(bounds))
	for j, v := range bounds {
		if v.IsInf() {
			out[j] = num.Of(v.Sign())
		}
	}
	return out
}

// cheapest returns an optimal solution of p, which has one, given any solution x.
// With an error it returns the best that it has.
func (e *engine) cheapest(ctx context.Context, p *fold.Program, x []num.Int) ([]num.Int, error) {
	classes, err := aggregate.New(ctx, e.shape, p, nil)
	if err != nil {
		return x, err
	}
	best, err := e.byClasses(ctx, classes, boxed(func(ctx context.Context, q *fold.Program) ([]num.Int, error) {
		lp, err := e.relax(ctx, q)
		if err != nil {
			return nil, err
		}
		return e.closeGap(ctx, q, lp, p.Cost(x))
	}))
	if best == nil {
		best = x
	}
	return best, err
}

// closeGap returns an optimal solution of p among those that cost at most limit,
// given its solved relaxation. It fails with errNoIntegerPoint if there is none.
//
// A solution costs the relaxation's value plus the reduced costs of its distances
// from the relaxed one. So one that costs little more differs from it in few
// positions, the core, and by little. closeGap searches ever larger cores, and
// the first solution that one of them yields is optimal.
func (e *engine) closeGap(ctx context.Context, p *fold.Program, lp *relax.LP, limit num.Int) ([]num.Int, error) {
	best, err := lp.Round(ctx, e.shape, p)
	if err == nil {
		best, err = e.mend(ctx, p, best, p.Residual(best))
	}
	if err != nil || lp.Integral() && !limit.Less(p.Cost(best)) {
		return best, err
	}
	unit, err := e.costUnit(ctx, p)
	if err != nil {
		return best, err
	}
	if best != nil && !limit.Less(p.Cost(best)) {
		limit = p.Cost(best).Sub(unit)
	} else {
		best = nil
	}

	// From here on, costs count from the relaxation's value in units of 1/Det.
	step := unit.Mul(lp.Det())
	terms, most := lp.Slack(relax.Optimal, limit)
	slices.SortStableFunc(terms, func(a, b relax.Term) int { return a.Weight.Cmp(b.Weight) })
	_, room := most.DivMod(step)
	for admitted, doubled := 0, 0; !most.Less(room); {
		x, err := e.searchCore(ctx, newCore(p, lp, terms, room), step)
		if x != nil {
			return x, err
		} else if err != errNoIntegerPoint {
			return best, err
		}
		if room.Eq(most) {
			break
		}
		// Next, admit half as many positions again. With few left, double the room,
		// ever more times at once, since the gap may have any number of digits.
		for admitted < len(terms) && !room.Less(terms[admitted].Weight) {
			admitted++
		}
		var grow num.Int
		if next := admitted + admitted/2 + 4; next < len(terms) {
			grow = terms[next].Weight.Sub(room)
		} else {
			times := 1 + doubled/2
			grow, doubled = room.Lsh(times).Sub(room), doubled+times
		}
		room = num.Min(most, room.Add(num.Max(grow.CeilDiv(step), num.One).Mul(step)))
	}
	if best == nil {
		return nil, errNoIntegerPoint
	}
	return best, nil
}

// costUnit returns a positive number that divides the difference in cost of any two
// solutions. One becomes the other by circuits that some bricks take and others give
// back, so only the differences between the bricks' costs of a circuit count.
func (e *engine) costUnit(ctx context.Context, p *fold.Program) (unit num.Int, err error) {
	kernel, err := e.shape.Kernel(ctx)
	if err != nil {
		return unit, err
	}
	cost := func(k, circuit int) num.Int {
		if p.Bricks[k].Cost == nil {
			return num.Int{}
		}
		return kernel.Dot(circuit, p.Bricks[k].Cost)
	}
	for k := 1; k < len(p.Bricks) && !unit.Eq(num.One) && ctx.Err() == nil; k++ {
		for c := range kernel.Free {
			unit = num.GCD(unit, cost(k, c).Sub(cost(0, c)))
		}
	}
	return num.Max(unit, num.One), ctx.Err()
}

// searchCore returns the whole solution that the cheapest solution of a core makes.
func (e *engine) searchCore(ctx context.Context, c *core, step num.Int) ([]num.Int, error) {
	classes, err := aggregate.New(ctx, e.shape, c.Program, nil)
	if err != nil {
		return nil, err
	}
	y, err := e.byClasses(ctx, classes, func(ctx context.Context, p *fold.Program) ([]num.Int, error) {
		if !p.HasCost() {
			return e.decider(nil)(ctx, p)
		}
		lp, err := e.relax(ctx, p)
		if err != nil {
			return nil, err
		}
		return e.branch(ctx, branch.New(e.shape, p, lp, c.cutoff, step), nil)
	})
	return c.whole(y), err
}
