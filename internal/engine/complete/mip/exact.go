package mip

// Where floating point cannot prove what it claims, or the numbers do not fit it, a node's
// relaxation is solved exactly.

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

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
	t.logExact(r)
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
