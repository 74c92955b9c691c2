package fold

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A Restatement says how one program, the inner, stands for another, the outer. A solution that costs c
// in the inner costs Offset + Step*c in the outer. The zero value of a field changes nothing.
type Restatement[Outer, Inner any] struct {
	Offset, Step num.Int

	// Lift returns the outer solution that goes with an inner one. It is nil if the inner program is a
	// relaxation, whose solutions the caller deals with.
	Lift func(Inner) Outer

	// Project returns an inner point near an outer solution, for the heuristics.
	Project func(Outer) Inner

	// Faithful says that the projection of a solution is one, at the same cost.
	Faithful bool

	// Outside is set if the inner program is a restriction. It is a lower bound on the cost of the
	// solutions that are left out, and minus infinity if none is known.
	Outside *num.Int

	// LiftRay and LiftNo return the outer forms of the other verdicts, which are otherwise dropped.
	LiftRay func([]num.Int) []num.Int
	LiftNo  func(*halt.Meter, *Infeasible) *Infeasible
}

// Same is the map between two programs with the same variables.
func Same(x []num.Int) []num.Int { return x }

// Search runs a search of the inner program, and returns its incumbent. Solutions and bounds pass to
// the outer incumbent at once, and what others find there comes back as a cutoff and a bound.
// The search is stopped once the outer one is done.
func (r Restatement[Outer, Inner]) Search(m *halt.Meter, outer *Incumbent[Outer], search func(*Incumbent[Inner])) *Incumbent[Inner] {
	inner := NewIncumbent[Inner](num.Inf)
	r.Step = num.Max(r.Step, num.One)
	if r.Step.Eq(num.One) { // otherwise the gap of the outer incumbent has to do
		inner.Gap, inner.Offset = outer.Gap, outer.Offset.Add(r.Offset)
	}
	inner.Changed = func() { m.Atomically(func() { r.passOut(m, outer, inner) }) }
	if r.LiftNo != nil {
		outer.Explain = func(m *halt.Meter) *Infeasible { return r.LiftNo(m, inner.Explain(m)) }
	}
	goOn := func(int64) bool {
		r.passIn(m, outer, inner)
		return !outer.Done()
	}
	if goOn(0) {
		m.While(goOn, func() { search(inner) })
	}
	inner.Changed() // a cutoff may have settled it
	if inner.Ray != nil && r.LiftRay != nil {
		outer.Ray = r.LiftRay(inner.Ray)
	}
	return inner
}

func (r *Restatement[Outer, Inner]) passOut(m *halt.Meter, outer *Incumbent[Outer], inner *Incumbent[Inner]) {
	outward := func(cost num.Int) num.Int { return m.Made(cost.Mul(r.Step)).Add(r.Offset) }
	if cost := outward(inner.Cost); r.Lift != nil && inner.Found && cost.Less(outer.Cost) {
		outer.Offer(r.Lift(inner.Best), cost)
	}
	bound := outward(inner.Bound)
	if r.Outside != nil {
		bound = num.Min(bound, *r.Outside)
	}
	outer.Raise(bound)
}

func (r *Restatement[Outer, Inner]) passIn(m *halt.Meter, outer *Incumbent[Outer], inner *Incumbent[Inner]) {
	inward := func(cost num.Int) num.Int {
		if cost = cost.Sub(r.Offset); cost.IsInf() || r.Step.Eq(num.One) {
			return cost
		}
		return m.Made(cost).CeilDiv(r.Step)
	}
	if cutoff := inward(outer.Cost); cutoff.Less(inner.Cost) {
		inner.Cost, inner.Found = cutoff, r.Faithful && outer.Found
		if r.Project != nil {
			inner.Best = r.Project(outer.Best)
		}
	}
	inner.Bound = num.Min(num.Max(inner.Bound, inward(outer.Bound)), inner.Cost)
}
