package fold

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/lp"
)

// Explained returns the verdict as an *lp.InfeasibleError with the given reason.
// The verdict stays in the chain of errors, for the next package up to reword.
func (no *Infeasible) Explained(format string, args ...any) error {
	public := &lp.InfeasibleError{Reason: fmt.Sprintf(format, args...)}
	if no.Cause == NoRealPoint {
		public.Prices = Rats(no.Prices)
	}
	return explained{public, no}
}

type explained struct {
	public  *lp.InfeasibleError
	verdict *Infeasible
}

func (e explained) Error() string   { return e.public.Error() }
func (e explained) Unwrap() []error { return []error{e.public, e.verdict} }

// Rats returns a copy of v as rational numbers.
func Rats(v []num.Int) []*big.Rat {
	out := make([]*big.Rat, len(v))
	var scratch big.Int
	for i, x := range v {
		out[i] = new(big.Rat).SetInt(x.View(&scratch))
	}
	return out
}

// Alike reports whether the prices single out a few coordinates, at most limit,
// and price them all at 1 or all at -1. That is a proof that words can give: the
// coordinates have a total, but the bricks reach at most, or at least, bound.
func (no *Infeasible) Alike(totals []num.Int, limit int) (coords []int, total, bound num.Int, ok bool) {
	if coords = num.Support(no.Prices); len(coords) == 0 || len(coords) > limit {
		return nil, total, bound, false
	}
	price := no.Prices[coords[0]]
	for _, j := range coords {
		if !no.Prices[j].Eq(price) {
			return nil, total, bound, false
		}
		total = total.Add(totals[j])
	}
	return coords, total, total.Sub(price.Mul(no.Excess)), price.Abs().Eq(num.One)
}

// Thin makes the prices few and small, and drops the Duals. The lines are sets of
// coordinates whose sum is the same in Total as in the bricks together, so adding
// a constant to the prices along one changes nothing. Thin makes the commonest
// price on each line 0, and divides by the greatest common divisor.
func (no *Infeasible) Thin(lines []sparse.Vector[int]) {
	prices := slices.Clone(no.Prices)
	for pass, changed := 0, true; pass < 4 && changed; pass++ {
		changed = false
		for _, line := range lines {
			if shift := commonest(line, prices); !shift.IsZero() {
				for _, e := range line {
					prices[e.At] = prices[e.At].Sub(shift)
				}
				changed = true
			}
		}
	}
	if g := num.Primitive(prices); !g.IsZero() {
		no.Excess = no.Excess.CeilDiv(g) // bricks reach their most at integer points
	}
	no.Prices, no.Duals = prices, nil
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
		if run++; i > 0 && !x.Eq(values[i-1]) {
			run = 1
		}
		if run > most || run == most && x.IsZero() {
			best, most = x, run
		}
	}
	return best
}
