package simplex

// This is the method of Gleixner, Steffy and Wolter, "Iterative refinement for linear
// programming" (2016). The floating-point method gets the program with its origin at the
// basic solution and the reduced costs for costs, both magnified until the errors of the
// basis are about 1. That is the same program, so each round gains the precision of a
// float64, and a long bound or cost takes more rounds rather than exact pivots.

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	horizon  = 40 // a magnified number of more bits counts as infinite, lest it swamp the others
	progress = 10 // the bits by which a round must shrink an error
	patience = 3  // the rounds that may fail to, before the slower stages take over

	// The worst error is magnified to between 2^-errorBelow, where it is well clear of
	// the tolerances, and 2^errorAbove, where it leaves digits for the smaller ones.
	errorBelow, errorAbove = 5, 15

	none = math.MinInt32 // the exponent of no error
)

// refine asks the floating-point method for a better basis for as long as that helps. It
// returns the result if a basis is final. The witness is the variable, if any, by which
// that method last found the program infeasible or unbounded.
func (s *solver) refine() *Result {
	var floats *floating.Simplex
	var history []infeasibility
	for setbacks, witness := 0, -1; ; {
		x := s.solution()
		if slices.Contains(x.violated, witness) {
			reduced, prices := s.price(s.penalty([]int{witness}))
			if s.entering(reduced.Num) < 0 {
				return &Result{Status: Infeasible, Prices: prices}
			}
		}
		reduced, prices := s.price(s.cost)
		feasible := len(x.violated) == 0
		if feasible && s.entering(reduced.Num) < 0 {
			return &Result{Status: Optimal, X: s.variables(x.Vector), Prices: prices}
		}
		alongRay := feasible && witness >= 0 && s.gains(witness, reduced.Num[witness])
		if alongRay {
			r := s.enter(witness, -reduced.Num[witness].Sign(), s.cost)
			if r != nil {
				return r
			}
			// The supposed ray ended at a bound beyond the horizon.
			x = s.solution()
			reduced, _ = s.price(s.cost)
		}

		lo, hi, primal := s.magnifyBounds(x, view{keepAll: alongRay, keepLeast: setbacks > 0 && !alongRay})
		cost, dual := s.magnifyCosts(reduced, view{keepAll: !feasible, keepLeast: setbacks > 0})
		now := infeasibility{primal, dual}
		if slices.ContainsFunc(history, now.noBetterThan) {
			setbacks++
		}
		if setbacks > patience {
			return nil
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
		s.factorAndRepair()
	}
}

// An infeasibility holds the exponents of the worst violated bound and reduced cost.
type infeasibility struct{ primal, dual int }

func (f infeasibility) noBetterThan(g infeasibility) bool {
	return f.primal > g.primal-progress && f.dual > g.dual-progress
}

func (s *solver) scaledEntry(i, j int, a num.Int) float64 {
	f, e := a.Frexp()
	e += s.unit[j] - s.unit[s.n+i]
	if e < -horizon {
		return 0
	}
	return math.Ldexp(f, e)
}

// A view says which numbers matter where not all of them fit a float64.
type view struct {
	// keepAll has no number lie beyond the horizon. The dual method compares all costs, and a
	// ray may end at any bound.
	keepAll bool

	// keepLeast overrules that if there is no error, and has the least number clear of the
	// tolerances. Otherwise, where both bounds and costs are partly long and partly short, the
	// primal and the dual method may undo each other's work on the short ones for ever.
	keepLeast bool
}

// magnifyBounds returns the bounds as seen from x, and the exponent of the
// worst violation.
func (s *solver) magnifyBounds(x *point, v view) (lo, hi []float64, worst int) {
	exponents, worst := make([]int, 0, 2*len(s.side)), none
	for j := range s.side {
		s.meter.Spend(2)
		for _, slack := range [2]num.Int{x.overMin[j], x.underMax[j]} {
			if !slack.IsZero() && !slack.IsInf() {
				exponents = append(exponents, slack.BitLen()-s.unit[j])
			}
			if slack.Sign() < 0 {
				worst = max(worst, slack.BitLen()-s.unit[j])
			}
		}
	}
	shift := v.magnification(exponents, worst)
	lo, hi = make([]float64, len(s.side)), make([]float64, len(s.side))
	for j := range s.side {
		s.meter.Spend(1)
		lo[j], hi[j] = -magnify(x.overMin[j], shift-s.unit[j]), magnify(x.underMax[j], shift-s.unit[j])
	}
	return lo, hi, relative(worst, x.Den)
}

// magnifyCosts returns the reduced costs, and the exponent of the greatest gain.
func (s *solver) magnifyCosts(reduced frac.Vector, v view) (cost []float64, worst int) {
	exponents, worst := make([]int, 0, len(s.side)), none
	for j, d := range reduced.Num {
		s.meter.Spend(1)
		if !d.IsZero() {
			exponents = append(exponents, d.BitLen()+s.unit[j])
		}
		if s.gains(j, d) {
			worst = max(worst, d.BitLen()+s.unit[j])
		}
	}
	shift := v.magnification(exponents, worst)
	cost = make([]float64, len(s.side))
	for j, d := range reduced.Num {
		s.meter.Spend(1)
		cost[j] = max(-1<<horizon, min(magnify(d, shift+s.unit[j]), 1<<horizon))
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

// magnification returns the power of two by which to multiply numbers with the given
// exponents. It brings their lower quartile as near to 1 as the worst error allows,
// unless the view asks for another.
func (v view) magnification(exponents []int, worst int) int {
	switch {
	case len(exponents) == 0:
		return 0
	case worst == none && v.keepLeast:
		return -slices.Min(exponents)
	}
	shift := -quantile(exponents, 4)
	if worst != none {
		shift = max(-errorBelow-worst, min(shift, errorAbove-worst))
	}
	if top := slices.Max(exponents); v.keepAll && top+shift > horizon {
		shift = errorAbove - top
	}
	return shift
}

// magnify returns a * 2^shift, or an infinity if that is beyond the horizon.
func magnify(a num.Int, shift int) float64 {
	if a.IsZero() {
		return 0
	}
	if a.IsInf() || a.BitLen()+shift > horizon {
		return math.Inf(a.Sign())
	}
	return a.Ldexp(shift)
}
