package relax

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/interior"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// Round returns an integer point of each brick near the interior point of p. It lies on
// the face where the variables with a multiplier above threshold are at their bounds,
// unless a brick has no point there. If face is not nil, its bricks get those bounds.
func Round(m *halt.Meter, shape *brick.Shape, p *fold.Program, point *interior.Method, threshold float64, face *fold.Program) []num.Int {
	d := p.Dim()
	m.Reserve("a rounded solution", len(p.Bricks), 48*d)
	x := make([]num.Int, len(p.Bricks)*d)
	par.Each(m, len(p.Bricks), p.Grain(), func(m *halt.Meter, from, to int) {
		solver, carry, lo, hi := shape.Solver(m), make([]float64, d), make([]num.Int, d), make([]num.Int, d)
		rounded := make([]num.Int, d)
		for k := from; k < to; k++ {
			b, own := &p.Bricks[k], p.Point(x, k)
			point.Round(k, threshold, carry, own, lo, hi)
			copy(rounded, own)
			if solver.Fit(own, b.RHS, lo, hi) != nil {
				solver.Fit(own, b.RHS, b.Min, b.Max)
			} else if face != nil {
				face.Bricks[k].Min, face.Bricks[k].Max = slices.Clone(lo), slices.Clone(hi)
			}
			for j, v := range own {
				if !v.Eq(rounded[j]) && point.ValueShift == 0 {
					carry[j] += rounded[j].Sub(v).Float()
				}
			}
		}
	})
	return x
}

// Integers returns v times a power of two, rounded, so that its largest entry has so many bits.
func Integers(v []float64, bits int) []num.Int {
	largest := 0.0
	for _, f := range v {
		largest = max(largest, f, -f)
	}
	out := make([]num.Int, len(v))
	for i, f := range v {
		out[i] = interior.Nearest(f/largest, bits)
	}
	return out
}
