// Package augment solves the compressed n-fold program by the method behind
// Theorems 3.1 and 3.3, that of Hemmecke, Onn and Romanchuk: start from any
// integer solution of the equations, and take improving steps along the Graver
// basis of the n-fold matrix until there is none.
//
// The difference of two solutions is a sum of Graver elements that all lie in
// its orthant, so each of them alone leads to a point between the two. Hence:
//
//   - If some bounds are violated and a solution exists, one element eases a
//     violation and worsens none. If no element does, there is no solution.
//   - If a solution is not the cheapest, one element leads to a cheaper one.
//
// Both phases thus lower a linear cost within a box, and they share all their
// code. The n-fold basis is never written out. See pattern.go for what stands in
// for it, search.go for how a step is found, and walk.go for how many it takes.
package augment

import (
	"context"
	"errors"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/nfold/internal/echelon"
)

// Solve returns a cheapest solution of p, or a *fold.Infeasible, whose cause is
// Unexplained, or a *fold.Unbounded, or an ErrLimit. If ctx ends after a solution
// was found, it returns the best one with the context's error.
func Solve(m *halt.Meter, p *fold.Program, best *fold.Incumbent[[]num.Int], report fold.Reporter) error {
	x, err := solve(m.Context(), p, report, 2*len(p.Bricks)*p.Dim())
	if x != nil {
		best.Offer(x, p.Cost(x))
	}
	if err == nil {
		best.Raise(num.Inf)
	}
	return err
}

// solve is Solve with the walk's patience given.
func solve(ctx context.Context, p *fold.Program, report fold.Reporter, patience int) ([]num.Int, error) {
	report("basis", 0, 0)
	moves, err := movesOf(ctx, p.A, len(p.Bricks))
	if errors.Is(err, fault.ErrLimit) {
		return nil, fault.Limit("bricks of %d entries are beyond the Graver engine's reach (%v); leave out WithGraver to use the default engine", p.Dim(), err)
	}
	if err != nil {
		return nil, err
	}
	if err := limit.Memory("the Graver engine", footprint(p, moves)); err != nil {
		return nil, err
	}
	form, err := formOf(ctx, p.A)
	if err != nil {
		return nil, err
	}

	w, err := halt.Run(ctx, func(m *halt.Meter) (*walk, error) {
		x, ok := solveEquations(m, p, form)
		if ok {
			if w := newWalk(m, p, moves, x, patience); w.repair(report) {
				return w, nil
			}
		}
		return nil, &fold.Infeasible{Cause: fold.Unexplained}
	})
	if err != nil {
		return nil, err
	}
	if !p.HasCost() {
		return w.x, nil
	}
	ray, err := halt.Run(ctx, func(m *halt.Meter) ([]num.Int, error) {
		w.meter = m
		return w.cheapen(report), nil
	})
	if ray != nil {
		return nil, &fold.Unbounded{Point: w.x, Ray: ray}
	}
	return w.x, err
}

// footprint estimates the bytes that a walk takes. Any entry may become as long
// as the longest of Total.
func footprint(p *fold.Program, m *moves) float64 {
	long := 0
	for _, total := range p.Total {
		if _, short := total.Word(); !short {
			long = max(long, 48+total.BitLen()/8)
		}
	}
	return float64(len(p.Bricks)) * (float64(p.Dim())*float64(64+3*long) + 24*float64(len(m.parts)))
}

func formOf(ctx context.Context, a *sparse.Matrix) (*echelon.Form, error) {
	form, err := echelon.New(ctx, len(a.Cols))
	for i := 0; i < len(a.Rows) && err == nil; i++ {
		err = form.TakeIn(ctx, a.Rows[i])
	}
	return form, err
}

// solveEquations returns integer points that meet everything but the bounds, if
// there are any.
func solveEquations(m *halt.Meter, p *fold.Program, form *echelon.Form) (x []num.Int, ok bool) {
	x = make([]num.Int, len(p.Bricks)*p.Dim())
	rest := slices.Clone(p.Total)
	for k, brick := range p.Bricks {
		m.Poll()
		point := p.Point(x, k)
		for j := range point {
			point[j] = point[j].Clamp(brick.Min[j], brick.Max[j])
		}
		if !form.Solve(p.A, point, brick.RHS) {
			return nil, false
		}
		num.SubFrom(rest, point)
	}
	if len(p.Bricks) == 0 {
		return x, num.AllZero(rest)
	}
	// What is left of Total goes to the first brick, and must not upset its rows.
	for _, row := range p.A.Rows {
		if !m.Made(sparse.Dot(row, rest)).IsZero() {
			return nil, false
		}
	}
	num.AddTo(p.Point(x, 0), rest)
	return x, true
}
