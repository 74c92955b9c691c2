package relax

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// A Rounder writes to x the integers near brick k's part of a point in floating point, and to lo and hi
// the face of the brick where that part lies. It may keep the rounding errors, by coordinate, in carry.
type Rounder func(k int, carry []float64, x, lo, hi []num.Int)

// Round returns an integer point of each brick of p, on the face that round gives unless that has
// none, and the positions that are open there. The point of an empty brick is undefined.
func Round(m *halt.Meter, shape *brick.Shape, p *fold.Program, round Rounder) (x []num.Int, open []bool) {
	d := p.Dim()
	m.Reserve("a rounded solution", p.Positions(), 17)
	x, open = make([]num.Int, p.Positions()), make([]bool, p.Positions())
	par.Each(m, len(p.Bricks), p.Grain(), func(m *halt.Meter, from, to int) {
		solvers, carries, scratch := shape.Solvers(m), make([]float64, d), []num.Int(nil)
		num.Touch(p.Points(x, from, to))
		for k := from; k < to; k++ {
			b, own := &p.Bricks[k], p.Point(x, k)
			n := len(own)
			scratch = slices.Grow(scratch[:0], 3*n)[:3*n]
			solver, carry, lo, hi, rounded := solvers(b), fold.Of(b, carries), scratch[:n], scratch[n:2*n], scratch[2*n:]
			round(k, carry, own, lo, hi)
			copy(rounded, own)
			if solver.Fit(own, b.RHS, lo, hi) != nil {
				copy(lo, b.Min)
				copy(hi, b.Max)
				solver.Fit(own, b.RHS, lo, hi)
			}
			for j, v := range own {
				open[p.Start(k)+j] = lo[j].Less(hi[j])
				if !v.Eq(rounded[j]) {
					carry[j] += rounded[j].Sub(v).Float()
				}
			}
		}
	})
	return x, open
}

// roundWithin returns a point of each brick that rounds the real point x/scale up or down in
// every position. Total unimodularity provides one.
func roundWithin(m *halt.Meter, shape *brick.Shape, p *fold.Program, x []num.Int, scale num.Int) []num.Int {
	solver := shape.Solvers(m)
	for k := range p.Bricks {
		point := p.Point(x, k)
		lo, hi := make([]num.Int, len(point)), make([]num.Int, len(point))
		for j, v := range point {
			lo[j], hi[j] = m.Made(v.FloorDiv(scale)), v.CeilDiv(scale)
		}
		copy(point, lo)
		solver(&p.Bricks[k]).Fit(point, p.Bricks[k].RHS, lo, hi)
	}
	return x
}
