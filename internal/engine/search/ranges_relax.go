package search

import (
	"math"

	"github.com/unimod/unimod/internal/engine/bound/dual"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// mostSharedRows is the size up to which the simplex method is quicker, from one end to
	// the next, than a search that knows the bricks and starts afresh.
	mostSharedRows = 1 << 12
	// valueBits is the length to which long numbers are cut. The multipliers, which are all
	// that a bound needs, mostly stay the same.
	valueBits = 24
)

// A rangeRelaxation is the relaxation of a program in floating point. A few pivots take
// it from one end of a range to the next.
type rangeRelaxation struct {
	meter   *halt.Meter
	simplex *floating.Simplex // nil if the program is too large
	shift   int               // the values are in units of 2^shift
}

func newRangeRelaxation(m *halt.Meter, p *fold.Program) *rangeRelaxation {
	r := &rangeRelaxation{meter: m}
	if p.Rows() > mostSharedRows {
		return r
	}
	flat := flatten(m, p)
	for j, lo := range flat.Min {
		for _, v := range [...]num.Int{lo, flat.Max[j]} {
			if !v.IsInf() {
				r.shift = max(r.shift, v.BitLen()-valueBits)
			}
		}
	}
	n, rows := len(flat.Cost), sparse.Convert(m, flat.Rows, func(_, _ int, v num.Int) float64 { return v.Float() })
	r.simplex = floating.New(m, rows, n)
	r.simplex.Load(make([]float64, n), r.floats(flat.Min), r.floats(flat.Max))
	return r
}

func (r *rangeRelaxation) floats(v []num.Int) []float64 {
	out := make([]float64, len(v))
	r.meter.Spend(4 * len(v))
	for j, a := range v {
		out[j] = a.Ldexp(-r.shift)
	}
	return out
}

// push returns a lower bound on the cost of the program that pushes a position in the
// direction dir, and a rounding of the relaxation's optimum, or nil.
func (r *rangeRelaxation) push(pushing *fold.Program, at, dir int) (bound num.Int, x []num.Int) {
	if r.simplex == nil {
		return num.NegInf, nil
	}
	m, n := r.meter, pushing.Positions()
	r.simplex.SetCost(at, float64(-dir))
	defer r.simplex.SetCost(at, 0)
	if r.simplex.Solve(math.Inf(1), math.MaxInt64) != floating.Optimal {
		return num.NegInf, nil
	}
	bound = dual.Bound(m, pushing, r.simplex.Reduced()[n:], dual.VertexScale)
	if r.shift > 0 {
		return bound, nil
	}
	return bound, dual.Integers(m, r.simplex.Values()[:n], 1)
}
