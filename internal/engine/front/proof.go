package front

import (
	"fmt"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/lp"
)

// A Proof is a Farkas certificate: at the Prices, Total is worth at least Excess more
// than all bricks together can be. The zero value is no proof.
type Proof struct {
	Prices []num.Int
	Excess num.Int
}

// ProofOf returns the certificate in a verdict.
func ProofOf(no *fold.Infeasible) Proof { return Proof{no.Prices, no.Excess} }

// Uniform returns the proof that some of n totals together are off by so much: too
// large if that is positive, and too small if it is negative.
func Uniform(n int, totals sparse.Vector[int], off num.Int) Proof {
	p := Proof{make([]num.Int, n), off.Abs()}
	for _, e := range totals {
		p.Prices[e.At] = num.Of(e.Value).Mul(num.Of(off.Sign()))
	}
	return p
}

// No returns the public error with the given reason and the Prices of p.
func (p Proof) No(format string, args ...any) error {
	return &lp.InfeasibleError{Reason: fmt.Sprintf(format, args...), Prices: fold.Rats(p.Prices)}
}

// No returns the public error with the given reason and no Prices.
func No(format string, args ...any) error { return Proof{}.No(format, args...) }

// Few is the most totals that a reason lists one by one.
const Few = 6

// Alike reports whether the prices single out at most limit coordinates, and price them
// all at 1 or all at -1. That is a proof that words can give: the coordinates have a
// total, but the bricks reach at most, or at least, bound.
func (p Proof) Alike(totals []num.Int, limit int) (coords []int, total, bound num.Int, ok bool) {
	coords = num.Support(p.Prices)
	if len(coords) == 0 || len(coords) > limit {
		return nil, total, bound, false
	}
	price := p.Prices[coords[0]]
	for _, j := range coords {
		if !p.Prices[j].Eq(price) {
			return nil, total, bound, false
		}
		total = total.Add(totals[j])
	}
	return coords, total, total.Sub(price.Mul(p.Excess)), price.Abs().Eq(num.One)
}

// Simplest returns a proof that rests on few cells of Total, given any proof for h. The
// rows of its matrix must be lines of ones, whose sums agree with Total.
func (p Proof) Simplest(m *halt.Meter, h *fold.Huge) Proof {
	if len(num.Support(p.Prices)) == 1 && num.Sum(p.Prices).Abs().Eq(num.One) {
		return p
	}
	if one := oneCell(m, h); one.Prices != nil {
		return one
	}
	return p.Thin(m, h.A.Rows)
}

// oneCell returns a proof that rests on one cell, if what its lines leave for it in each
// brick gives one.
func oneCell(m *halt.Meter, h *fold.Huge) Proof {
	d := h.Dim()
	reach := AddUp(m, h, 2*d, func(m *halt.Meter, t *fold.Type, ends []num.Int) []num.Int {
		b := fold.Brick{RHS: t.RHS, Min: ends[:d], Max: ends[d:]}
		copy(b.Min, t.Min)
		copy(b.Max, t.Max)
		propagate.Rows(m, h.A, &b)
		return ends
	})
	for _, sign := range []int{1, -1} {
		for cell, need := range h.Total {
			if off := need.Sub(need.Clamp(reach[cell], reach[d+cell])); off.Sign() == sign {
				return Uniform(d, sparse.Vector[int]{{At: cell, Value: 1}}, off)
			}
		}
	}
	return Proof{}
}

// thinPasses bounds the passes of Thin, which need not come to a standstill.
const thinPasses = 4

// Thin returns p with few and small prices. The lines are sets of coordinates whose sum
// is the same in Total as in the bricks together, so adding a constant to the prices
// along one changes nothing. Thin makes the commonest price on each line 0, and divides
// by the greatest common divisor.
func (p Proof) Thin(m *halt.Meter, lines []sparse.Vector[int]) Proof {
	p.Prices = slices.Clone(p.Prices)
	for pass, changed := 0, true; pass < thinPasses && changed; pass++ {
		changed = false
		for _, line := range lines {
			m.Spend(16 * len(line))
			shift := commonest(line, p.Prices)
			for _, e := range line {
				p.Prices[e.At] = p.Prices[e.At].Sub(shift)
			}
			changed = changed || !shift.IsZero()
		}
	}
	if divisor := num.Primitive(p.Prices); !divisor.IsZero() {
		p.Excess = p.Excess.CeilDiv(divisor) // bricks reach their most at integer points
	}
	return p
}

// commonest returns the value that v takes most often on a line. It prefers 0,
// and then the least.
func commonest(line sparse.Vector[int], v []num.Int) (best num.Int) {
	values := make([]num.Int, len(line))
	for i, e := range line {
		values[i] = v[e.At]
	}
	slices.SortFunc(values, num.Int.Cmp)
	most, run := 0, 0
	for i, x := range values {
		if i > 0 && !x.Eq(values[i-1]) {
			run = 0
		}
		run++
		if run > most || run == most && x.IsZero() {
			best, most = x, run
		}
	}
	return best
}

// Conflict returns the rows of A that keep the type of an EmptyBrick verdict from having
// a brick, or nil if the verdict does not say.
func Conflict(m *halt.Meter, no *fold.Infeasible) []int {
	if no.Duals == nil {
		return nil
	}
	duals := no.Duals(m, no.Brick)
	return num.Support(duals)
}
