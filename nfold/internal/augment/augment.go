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
	"slices"
	"time"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// Solve searches p, whose Link is nil, until best is done. It stops m
// with an ErrLimit if the bricks are beyond its reach.
func Solve(m *halt.Meter, p *fold.Program, best *fold.Incumbent[[]num.Int], report fold.Reporter) {
	solve(m, p, best, report, 2*len(p.Bricks)*p.Dim())
}

// solve is Solve with the walk's patience given.
func solve(m *halt.Meter, p *fold.Program, best *fold.Incumbent[[]num.Int], report fold.Reporter, patience int) {
	report("basis", 0, 0)
	moves := movesOf(m, p.A, len(p.Bricks))
	m.ReserveBytes("the Graver engine", footprint(p, moves))
	x, ok := solveEquations(m, p)
	if !ok {
		best.Raise(num.Inf)
		return
	}
	w := newWalk(m, p, moves, x, patience)
	if !w.repair(report) {
		best.Raise(num.Inf)
		return
	}
	offer := func(m *halt.Meter) (bool, error) { return best.Offer(slices.Clone(x), p.Cost(m, x)), nil }
	offer(m)
	if p.HasCost() {
		defer func() { // the walk may be stopped at any step
			late, cancel := context.WithTimeout(context.WithoutCancel(m.Context()), lastOffer)
			defer cancel()
			halt.Run(late, offer)
		}()
		best.Ray = w.cheapen(report)
		offer(m)
	}
	if best.Ray == nil {
		best.Raise(best.Cost)
	}
}

// lastOffer is how long the cost of the last point may take to work out, once the walk is stopped.
const lastOffer = 20 * time.Millisecond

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

// solveEquations returns integer points that meet everything but the bounds, if
// there are any.
func solveEquations(m *halt.Meter, p *fold.Program) (x []num.Int, ok bool) {
	rows := sparse.Convert(m, p.A.Rows, func(_, _, v int) num.Int { return num.Of(v) })
	x = make([]num.Int, len(p.Bricks)*p.Dim())
	residual := slices.Clone(p.Total)
	for k, b := range p.Bricks {
		m.Poll()
		point := p.Point(x, k)
		for j := range point {
			point[j] = point[j].Clamp(b.Min[j], b.Max[j])
		}
		missing := slices.Clone(b.RHS)
		for i, row := range p.A.Rows {
			missing[i] = missing[i].Sub(sparse.Dot(row, point))
		}
		step, _, ok := lattice.Solve(m, p.Dim(), rows, missing)
		if !ok {
			return nil, false
		}
		num.AddTo(point, step.Dense(p.Dim()))
		num.SubFrom(residual, point)
	}
	if len(p.Bricks) == 0 {
		return x, num.AllZero(residual)
	}
	// What is left of Total goes to the first brick, and must not upset its rows.
	for _, row := range p.A.Rows {
		if !m.Made(sparse.Dot(row, residual)).IsZero() {
			return nil, false
		}
	}
	num.AddTo(p.Point(x, 0), residual)
	return x, true
}
