package search

import (
	"github.com/unimod/unimod/internal/engine/bound/dual"
	"github.com/unimod/unimod/internal/engine/bound/network"
	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/heuristic/repair"
	"github.com/unimod/unimod/internal/engine/pass"
	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// Evidence returns what helps to prove that no solution of p costs less than a bound. That is the duals
// of the relaxation, with a CostWeight. Unless they suffice, it is also the class of each position in an
// aggregate that has no such solution either. It returns neither if no method for blocks would pay.
func Evidence(m *halt.Meter, p *fold.Program, bound num.Int) (duals *fold.Infeasible, classes []num.Int) {
	if t := pass.Transpose(m, p); t != nil {
		if duals, classes = Evidence(m, t.Program, bound); duals != nil {
			duals = t.Multipliers(m, duals)
		}
		return duals, t.Lift(classes)
	}
	parts := pass.Split(m, p)
	switch {
	case p.General:
		return roughDuals(m, p, parts, bound), nil
	case p.HasCost():
		if y := network.Duals(m, p); y != nil {
			return dualsOf(p, frac.Vector{Num: y[len(y)-len(p.Total):], Den: num.One}, y), nil
		}
	}
	s := &solver{m, brick.NewShape(p.A), fold.Silence}
	if parts != nil && p.HasCost() {
		return s.dualsAt(p, pricesByParts(m, p, parts), num.Zeros(p.Positions())), nil
	}
	q, classes := s.sufficientAggregate(p, bound)
	if !p.HasCost() || !s.exceeds(p, fewCircuits) {
		return nil, classes
	}
	l := s.lagrangian(q, bound)
	if !l.Bound().Less(bound) {
		classes = nil
	}
	if q != p {
		l.X = num.Zeros(p.Positions())
	}
	return s.dualsAt(p, l.Prices, l.X), classes
}

// lagrangian solves the relaxation of p, or stops early once it has proved the bound.
func (s *solver) lagrangian(p *fold.Program, bound num.Int) *relax.Lagrangian {
	var near *relax.Estimate
	if s.traits(p).Has(schedule.Ascent.Needs) {
		near = s.estimate(p)
	}
	return relax.Solve(s.meter, s.shape, p, near, s.report, fold.NewIncumbent[[]num.Int](bound)).Lagrangian
}

// pricesByParts returns the optimal prices of each part of p, rounded to one denominator that leaves simple fractions exact.
func pricesByParts(m *halt.Meter, p *fold.Program, parts *pass.Parts) frac.Vector {
	own, bits := make([]frac.Vector, len(parts.List)), 0
	for n, part := range parts.List {
		if len(part.Links) > 0 && part.HasCost() {
			own[n] = (&solver{m, brick.NewShape(part.A), fold.Silence}).lagrangian(part.Program, num.Inf).Prices
			bits = max(bits, own[n].Den.BitLen())
		}
	}
	prices := frac.Vector{Num: make([]num.Int, len(p.Total)), Den: num.Of(dual.VertexScale).Lsh(bits)}
	for n, part := range parts.List {
		for i, price := range own[n].Num {
			prices.Num[part.Links[i]] = m.Made(price.Mul(prices.Den)).FloorDiv(own[n].Den)
		}
	}
	return prices
}

// sufficientAggregate refines a partition of the bricks until its aggregate has no solution below the bound. It
// returns that, and the class of each position, counted from 1. If the partition gets trivial, that is p and nil.
func (s *solver) sufficientAggregate(p *fold.Program, bound num.Int) (*fold.Program, []num.Int) {
	for classes := s.classes(p); !classes.Trivial(); {
		q, _ := classes.Aggregate(num.Zeros(p.Positions()))
		sums := fold.NewIncumbent[[]num.Int](num.Inf)
		undecided := func(int64) bool { return sums.Bound.Less(bound) && !sums.Cost.Less(bound) }
		if s.meter.While(undecided, func() { Solve(s.meter, q, sums, s.report) }); !sums.Cost.Less(bound) {
			return q, classes.ByPosition()
		}
		classes.Disaggregate(sums.Best, num.One) // which fails, and so refines
	}
	return p, nil
}

// roughDuals returns the best multipliers that local search finds in the time that it has ahead of the simplex method.
func roughDuals(m *halt.Meter, p *fold.Program, parts *pass.Parts, bound num.Int) (duals *fold.Infeasible) {
	work := measure(m, p).simplexWork()
	if parts != nil {
		work = 0
		for _, part := range parts.List {
			if own := measure(m, part.Program).simplexWork(); own > shortWork {
				work += own
			}
		}
	}
	if !p.HasCost() || work < shortWork {
		return nil
	}
	q, scale, most := propagate.Tighten(m, p), num.Of(int64(dual.FineScale)), num.NegInf
	m.Within(work, func() {
		for search := repair.New(m, q); search != nil && !bound.Sub(num.One).Mul(scale).Less(most); {
			if !search.Relax(m) {
				search.Walk(m)
				continue
			}
			y := dual.Integers(m, search.Multipliers(m), dual.FineScale)
			if value := dual.Value(m, q, y, scale); most.Less(value) {
				most, duals = value, dualsOf(p, frac.Vector{Num: y[:len(p.Total)], Den: scale}, y[len(p.Total):])
			}
		}
	})
	return duals
}

// dualsAt returns the best duals that go with some prices. The search of each brick starts near its part of x.
func (s *solver) dualsAt(p *fold.Program, prices frac.Vector, x []num.Int) *fold.Infeasible {
	worth, y := p.Worth(prices.Num), make([]num.Int, p.Rows()-len(p.Total))
	par.Each(s.meter, len(p.Bricks), p.Grain(), func(m *halt.Meter, lo, hi int) {
		solvers := s.shape.Solvers(m)
		for k := lo; k < hi; k++ {
			b, point := &p.Bricks[k], p.Point(x, k)
			solver, cost := solvers(b), make([]num.Int, len(point))
			num.SubFrom(cost, fold.Of(b, worth))
			num.AddMul(cost, prices.Den, b.Cost)
			solver.Fit(point, b.RHS, b.Min, b.Max)
			solver.Minimise(point, b.Min, b.Max, cost)
			copy(y[p.FirstRow(k)-len(p.Total):], solver.Duals())
		}
	})
	return dualsOf(p, prices, y)
}

// dualsOf returns the verdict with the given prices, and the multipliers y for the rows of one brick after another.
func dualsOf(p *fold.Program, prices frac.Vector, y []num.Int) *fold.Infeasible {
	return &fold.Infeasible{Cause: fold.NoRealPoint, Prices: prices.Num, CostWeight: prices.Den, Duals: func(m *halt.Meter, k int) []num.Int {
		return frac.Scaled(m, num.Of(-1), y[p.FirstRow(k)-len(p.Total):][:len(p.Bricks[k].RHS)])
	}}
}
