package relax

import (
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/interior"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// Round returns an integer point of each brick near the interior point of p, and the positions that
// are open on the face where it lies. On that face the variables with a multiplier above threshold
// are at their bounds, unless that leaves a brick no point.
func Round(m *halt.Meter, shape *brick.Shape, p *fold.Program, point *interior.Method, threshold float64) (x []num.Int, open []bool) {
	d := p.Dim()
	m.Reserve("a rounded solution", len(p.Bricks), 17*d)
	x, open = num.Zeros(len(p.Bricks)*d), make([]bool, len(p.Bricks)*d)
	par.Each(m, len(p.Bricks), p.Grain(), func(m *halt.Meter, from, to int) {
		solver, carry, lo, hi := shape.Solver(m), make([]float64, d), make([]num.Int, d), make([]num.Int, d)
		rounded := make([]num.Int, d)
		for k := from; k < to; k++ {
			b, own := &p.Bricks[k], p.Point(x, k)
			point.Round(k, threshold, carry, own, lo, hi)
			copy(rounded, own)
			if solver.Fit(own, b.RHS, lo, hi) != nil {
				copy(lo, b.Min)
				copy(hi, b.Max)
				solver.Fit(own, b.RHS, lo, hi)
			}
			for j, v := range own {
				open[k*d+j] = lo[j].Less(hi[j])
				if !v.Eq(rounded[j]) && point.ValueShift == 0 {
					carry[j] += rounded[j].Sub(v).Float()
				}
			}
		}
	})
	return x, open
}

// Integers returns v times a power of two, rounded, so that its largest entry has so many bits.
func Integers(v []float64, bits int) []num.Int {
	largest := 0.0
	for _, f := range v {
		largest = max(largest, f, -f)
	}
	out := make([]num.Int, len(v))
	for i, f := range v {
		out[i] = num.Nearest(f/largest, bits)
	}
	return out
}

// roundWithin returns a point of each brick that rounds the real point x/scale up or down in
// every position. Total unimodularity provides one.
func roundWithin(m *halt.Meter, shape *brick.Shape, p *fold.Program, x []num.Int, scale num.Int) []num.Int {
	solver, lo, hi := shape.Solver(m), make([]num.Int, p.Dim()), make([]num.Int, p.Dim())
	for k := range p.Bricks {
		point := p.Point(x, k)
		for j, v := range point {
			lo[j], hi[j] = m.Made(v.FloorDiv(scale)), v.CeilDiv(scale)
		}
		copy(point, lo)
		solver.Fit(point, p.Bricks[k].RHS, lo, hi)
	}
	return x
}
