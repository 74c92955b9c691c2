package simplex

// Iterative refinement. The guide never sees the program as given. It sees it
// from the current basic solution, with the reduced costs for costs, and with
// both magnified until what is wrong with the basis is about 1. That is the same
// program, so each round gains the guide's precision, and a bound or a cost of
// any length takes more rounds rather than exact pivots.

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	horizon  = 40 // a magnified number of more bits than this is as good as infinite
	patience = 3  // the number of rounds that may bring no progress
	none     = math.MinInt32
)

// refine asks the guide for a better basis for as long as that helps. It
// returns the result if a basis settles the program.
func (s *solver) refine() *Result {
	var floats *floating.Simplex
	var history []flaws
	for setbacks, witness := 0, -1; ; {
		x := s.solution()
		if slices.Contains(x.violated, witness) {
			if reduced, prices := s.reduce(s.penalty([]int{witness})); s.entering(reduced.Num) < 0 {
				return &Result{Status: Infeasible, Prices: prices}
			}
		}
		reduced, prices := s.reduce(s.cost)
		feasible := len(x.violated) == 0
		if feasible && s.entering(reduced.Num) < 0 {
			return &Result{Status: Optimal, X: s.variables(x.Vector), Prices: prices}
		}
		farSighted := feasible && witness >= 0 && s.gains(witness, reduced.Num[witness])
		if farSighted {
			if r := s.enter(witness, -reduced.Num[witness].Sign(), s.cost); r != nil {
				return r
			}
			// The guide's ray ends at a bound beyond its horizon.
			x = s.solution()
			reduced, _ = s.reduce(s.cost)
		}

		lo, hi, gap := s.magnifyBounds(x, farSighted)
		cost, gain := s.magnifyCosts(reduced, !feasible)
		now := flaws{gap, gain}
		if slices.ContainsFunc(history, now.noBetterThan) {
			if setbacks++; setbacks > patience {
				return nil
			}
		}
		history = append(history, now)

		if floats == nil {
			floats = floating.New(s.meter, sparse.Convert(s.meter, s.Rows, s.scaledEntry), s.n)
		}
		before := slices.Clone(s.side)
		next := floats.Improve(cost, lo, hi, s.side)
		if slices.Equal(before, s.side) && (next < 0 || next == witness) {
			return nil
		}
		witness = next
		s.adopt()
	}
}

// flaws holds the exponents of the worst violation and of the greatest gain.
type flaws struct{ gap, gain int }

func (f flaws) noBetterThan(g flaws) bool { return f.gap > g.gap-10 && f.gain > g.gain-10 }

func (s *solver) scaledEntry(i, j int, a num.Int) float64 {
	f, e := a.Frexp()
	if e += s.unit[j] - s.unit[s.n+i]; e < -horizon {
		return 0
	}
	return math.Ldexp(f, e)
}

// magnifyBounds returns the bounds as seen from x, and the exponent of the
// worst violation. If far is set, no bound lies beyond the horizon.
func (s *solver) magnifyBounds(x *point, far bool) (lo, hi []float64, worst int) {
	var view lens
	worst = none
	for j := range s.side {
		for _, gap := range [2]num.Int{x.overMin[j], x.underMax[j]} {
			if s.meter.Spend(1); !gap.IsZero() && !gap.IsInf() {
				if e := view.see(gap, -s.unit[j]); gap.Sign() < 0 {
					worst = max(worst, e)
				}
			}
		}
	}
	view.focus(worst, far)
	lo, hi = make([]float64, len(s.side)), make([]float64, len(s.side))
	for j := range s.side {
		s.meter.Spend(1)
		lo[j], hi[j] = -view.float(x.overMin[j], -s.unit[j]), view.float(x.underMax[j], -s.unit[j])
	}
	return lo, hi, relative(worst, x.Den)
}

// magnifyCosts returns the reduced costs, and the exponent of the greatest gain.
// If far is set, no cost lies beyond the horizon: the dual method compares them all.
func (s *solver) magnifyCosts(reduced frac.Vector, far bool) (cost []float64, worst int) {
	var view lens
	worst = none
	for j, d := range reduced.Num {
		if s.meter.Spend(1); !d.IsZero() {
			if e := view.see(d, s.unit[j]); s.gains(j, d) {
				worst = max(worst, e)
			}
		}
	}
	view.focus(worst, far)
	cost = make([]float64, len(s.side))
	for j, d := range reduced.Num {
		s.meter.Spend(1)
		cost[j] = max(-1<<horizon, min(view.float(d, s.unit[j]), 1<<horizon))
	}
	return cost, relative(worst, reduced.Den)
}

// relative turns the exponent of a numerator into that of its fraction.
func relative(exponent int, den num.Int) int {
	if exponent == none {
		return none / 2
	}
	return exponent - den.BitLen()
}

// A lens scales a set of numbers by one power of two.
type lens struct {
	exponents []int
	zoom      int
}

// see adds a * 2^shift to the set, and returns its exponent.
func (l *lens) see(a num.Int, shift int) int {
	l.exponents = append(l.exponents, a.BitLen()+shift)
	return a.BitLen() + shift
}

// focus brings the lower quartile as near to 1 as it can while the number with the
// given exponent, if there is one, stays in clear sight. If far is set, having
// the whole set within the horizon comes first.
func (l *lens) focus(exponent int, far bool) {
	if len(l.exponents) == 0 {
		return
	}
	if l.zoom = quantile(l.exponents, 4); exponent != none {
		l.zoom = max(exponent-15, min(l.zoom, exponent+5))
	}
	if top := slices.Max(l.exponents); far && top > l.zoom+horizon {
		l.zoom = top - 15
	}
}

// float returns a * 2^shift as seen through the lens.
func (l *lens) float(a num.Int, shift int) float64 {
	if a.IsZero() {
		return 0
	}
	if a.IsInf() || a.BitLen()+shift-l.zoom > horizon {
		return math.Inf(a.Sign())
	}
	f, e := a.Frexp()
	return math.Ldexp(f, e+shift-l.zoom)
}
