package mip

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

const (
	// integrality is the distance from an integer within which a floating-point value is taken for it.
	integrality = 1e-6
	// costError is the share of the floating-point objective that may be rounding error.
	costError = 1e-10
)

// An outcome is what solving a relaxation has shown of the domain.
type outcome int

const (
	closed     outcome = iota // it has no solution below the cutoff
	fractional                // the relaxation's optimum is not whole
	doubtful                  // floating point claims that it is closed, or has failed
	paused                    // the work is spent
)

// A fraction is the value of a variable or a row that is not whole.
type fraction struct {
	j     int
	floor int64
	part  float64
}

func (f fraction) down() bound { return bound{f.j, true, f.floor} }
func (f fraction) up() bound   { return bound{f.j, false, f.floor + 1} }

// relaxed is what is known of the last relaxation.
type relaxed struct {
	lp        *floating.Simplex
	objective float64
	fractions []fraction
	bound     num.Int
	proof     certificate
	least     num.Int  // of proof, or minus infinity if there is no proof
	rounding  rounding // the last that served
	duals     []float64
}

// relax solves the relaxation in floating point.
func (t *tree) relax(work int64) outcome {
	t.bound, t.least = num.NegInf, num.NegInf
	if t.model.partial {
		return doubtful
	}
	t.domain.flush(t.lp.SetBounds)
	limit, tolerance := t.floatCutoff()
	status := t.lp.Solve(limit+tolerance, work)
	t.objective = t.lp.Objective()
	switch status {
	case floating.Unfinished:
		return paused
	case floating.Infeasible:
		t.objective = math.Inf(1)
		if t.proveInfeasible() {
			return t.logClosed(nil)
		}
	case floating.CutOff:
		t.proveBound(t.best.Cost)
	case floating.Optimal:
		t.findFractions()
		if len(t.fractions) == 0 {
			t.offerRounded()
		}
		t.proveBound(t.expectedBound())
		limit, tolerance = t.floatCutoff()
		tooClose := t.objective > limit-tolerance && tolerance > t.model.floatCost(num.One)/2
		if len(t.fractions) > 0 && t.bound.Less(t.best.Cost) && !tooClose {
			return fractional
		}
	}
	if t.bound.Less(t.best.Cost) {
		return doubtful
	}
	return t.logClosed(t.model.cost)
}

// floatCutoff returns the greatest cost that is still of use, and the tolerance by which the
// floating-point objective must pass it to be believed.
func (t *tree) floatCutoff() (limit, tolerance float64) {
	limit = t.model.floatCost(t.best.Cost.Sub(num.One))
	return limit, integrality + costError*math.Abs(limit)
}

// expectedBound returns what the duals would prove but for the errors of rounding them.
func (t *tree) expectedBound() num.Int {
	least := t.objective - integrality - 10*shrinkage*math.Abs(t.objective)
	f, e := math.Frexp(least)
	e += t.model.costUnit
	if e > sumBits {
		return num.Of(int64(math.Ldexp(f, sumBits))).Lsh(e - sumBits)
	}
	return num.Of(int64(math.Ceil(math.Ldexp(f, e))))
}

// proveBound tries one rounding of the duals after another until one proves the bound that is wanted.
func (t *tree) proveBound(wanted num.Int) {
	d := t.model
	t.unscale(t.lp.Reduced()[d.n:], math.Ldexp(1, d.costUnit-d.costShift))
	for range roundings {
		t.least = num.NegInf
		if t.proof.set(t.domain, d.cost, t.duals, t.rounding) {
			t.least = t.proof.least(t.domain)
			t.bound = num.Max(t.bound, t.proof.bound(t.domain, t.least))
		}
		if !t.bound.Less(wanted) {
			return
		}
		t.rounding = (t.rounding + 1) % roundings
	}
}

func (t *tree) proveInfeasible() bool {
	t.unscale(t.lp.Farkas(), 1)
	for _, how := range [...]rounding{binary, rational} {
		if t.proof.set(t.domain, nil, t.duals, how) && t.proof.least(t.domain).Sign() > 0 {
			return true
		}
	}
	return false
}

// unscale sets the duals of the model's rows from those of the floating-point program.
func (t *tree) unscale(y []float64, unit float64) {
	t.duals = t.duals[:0]
	for i, v := range y {
		t.duals = append(t.duals, v*unit*t.model.scale[t.model.n+i])
	}
}

// value returns the floating-point value of a variable or a row.
func (t *tree) value(j int) float64 { return t.lp.Values()[j] / t.model.scale[j] }

// findFractions lists the sums that are not whole, or if all are, the variables. Fine variables come last too.
func (t *tree) findFractions() {
	t.meter.Spend(2 * (t.model.n + len(t.sums)))
	t.fractions = t.fractions[:0]
	note := func(j int) {
		floor, part := math.Modf(t.value(j))
		if part < 0 {
			floor, part = floor-1, part+1
		}
		if f := (fraction{j, int64(floor), part}); part > integrality && part < 1-integrality && t.divides(f) {
			t.fractions = append(t.fractions, f)
		}
	}
	for _, i := range t.sums {
		note(t.model.n + i)
	}
	if len(t.fractions) > 0 {
		return
	}
	for j := range t.model.n {
		if t.lp.IsBasic(j) {
			note(j)
		}
	}
	isFine := func(f fraction) bool { return t.isFine(f.j) }
	if slices.ContainsFunc(t.fractions, func(f fraction) bool { return !isFine(f) }) {
		t.fractions = slices.DeleteFunc(t.fractions, isFine)
	}
}

// divides reports whether both branches on f would shrink the domain.
func (t *tree) divides(f fraction) bool {
	d := t.domain
	return d.lo[f.j] <= f.floor && f.floor < d.hi[f.j] && d.inReach(f.down()) && d.inReach(f.up())
}

// offerRounded offers the integer point nearest to the relaxation's optimum, if it is a solution.
func (t *tree) offerRounded() {
	p, n, sum := t.program, t.model.n, frac.Summer{Meter: t.meter}
	within := func(j int, v num.Int) bool { return !v.Less(p.Min[j]) && !p.Max[j].Less(v) }
	t.meter.Spend(15 * len(p.Min))
	x := make([]num.Int, n)
	for j, v := range t.lp.Values()[:n] {
		x[j] = num.Of(int64(math.RoundToEven(v)))
		if !(math.Abs(v) < infinity) || !within(j, x[j]) {
			return
		}
	}
	for i, row := range p.Rows {
		if !within(n+i, sum.Dot(row, x)) {
			return
		}
	}
	t.best.Offer(x, simplex.Value(t.meter, p.Cost, x))
}
