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
	limit, margin := t.floatCutoff()
	status := t.lp.Solve(limit+margin, work)
	t.objective = t.lp.Objective()
	switch status {
	case floating.Unfinished:
		return paused
	case floating.Infeasible:
		t.objective = math.Inf(1)
		if t.proveInfeasible() {
			return closed
		}
	case floating.CutOff:
		t.proveBound(t.best.Cost)
	case floating.Optimal:
		t.findFractions()
		if len(t.fractions) == 0 {
			t.offerRounded()
		}
		t.proveBound(t.expectedBound())
		limit, margin = t.floatCutoff()
		tooClose := t.objective > limit-margin && margin > t.model.floatCost(num.One)/2
		if len(t.fractions) > 0 && t.bound.Less(t.best.Cost) && !tooClose {
			return fractional
		}
	}
	if t.bound.Less(t.best.Cost) {
		return doubtful
	}
	return closed
}

// floatCutoff returns the greatest cost that is still of use, and the margin by which the
// floating-point objective must pass it to be believed.
func (t *tree) floatCutoff() (limit, margin float64) {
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

// findFractions lists the sums that are not whole, or if all are, the variables.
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

// restricted returns the program within the domain.
func (t *tree) restricted() *simplex.Program {
	p := *t.program
	p.Min, p.Max = slices.Clone(p.Min), slices.Clone(p.Max)
	t.meter.Spend(10 * len(p.Min))
	for j := range p.Min {
		if lo := t.domain.lo[j]; lo != -infinity {
			p.Min[j] = num.Max(p.Min[j], num.Of(lo))
		}
		if hi := t.domain.hi[j]; hi != infinity {
			p.Max[j] = num.Min(p.Max[j], num.Of(hi))
		}
	}
	return &p
}

// relaxExactly solves the relaxation in exact arithmetic. It is doubtful only if the
// relaxation is unbounded, or if its fractions are out of reach.
func (t *tree) relaxExactly() outcome {
	p := t.restricted()
	for j, lo := range p.Min {
		if p.Max[j].Less(lo) {
			return closed
		}
	}
	r := simplex.Solve(t.meter, p, t.exactStart(p))
	t.lp.SetBasis(r.Basis)
	t.least, t.fractions, t.objective = num.NegInf, t.fractions[:0], math.Inf(1)
	switch r.Status {
	case simplex.Infeasible:
		return closed
	case simplex.Unbounded:
		t.unbounded = true
		return doubtful
	}
	t.bound = simplex.Value(t.meter, p.Cost, r.X.Num).CeilDiv(r.X.Den)
	t.objective = t.model.floatCost(t.bound)
	x, whole := make([]num.Int, t.model.n), true
	for j, v := range r.X.Num {
		floor, remainder := t.meter.Made(v).DivMod(r.X.Den)
		x[j], whole = floor, whole && remainder.IsZero()
		word, short := floor.Word()
		if remainder.IsZero() || !short {
			continue
		}
		part := math.Exp2(remainder.Log2() - r.X.Den.Log2())
		if f := (fraction{j, word, max(integrality, min(part, 1-integrality))}); t.divides(f) {
			t.fractions = append(t.fractions, f)
		}
	}
	if whole {
		t.best.Offer(x, t.bound)
	}
	switch {
	case !t.bound.Less(t.best.Cost):
		return closed
	case len(t.fractions) == 0:
		return doubtful
	}
	return fractional
}

// exactStart returns the floating-point basis, with no variable at a bound that p lacks.
// It returns nil if that basis is a guess of the wrong size.
func (t *tree) exactStart(p *simplex.Program) simplex.Basis {
	basis, basic := t.lp.Basis(), 0
	for j, at := range basis {
		switch {
		case at == floating.Basic:
			basic++
		case at == floating.AtMin && p.Min[j].IsInf() || at == floating.AtMax && p.Max[j].IsInf():
			basis[j] = floating.AtZero
		}
	}
	if basic != len(p.Rows) {
		return nil
	}
	return basis
}
