package search

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/bound/dual"
	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/heuristic/repair"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/par"
)

// Explain returns the cause of a program that is known to have no solution.
func Explain(m *halt.Meter, p *fold.Program) *fold.Infeasible {
	p = p.WithoutCost()
	if p.General {
		return explainGeneral(m, p)
	}
	s := &solver{m, brick.NewShape(p.A), fold.Silence}
	r, no := dual.Fit(m, s.shape, p, s.firstPoints(p, nil), s.report)
	if no != nil {
		return no
	}
	return s.whyNot(r)
}

// whyNot solves exact relaxations of ever finer aggregates, until one gives a Farkas certificate, or a real
// solution that can be disaggregated.
func (s *solver) whyNot(r *dual.FarkasSearch) *fold.Infeasible {
	for classes := s.classes(r.Program); ; {
		q, points := classes.Aggregate(r.X)
		flat := relax.Flatten(s.meter, s.shape, q, points, relax.Start{})
		relaxed := simplex.Solve(s.meter, &flat.Program, nil)
		if relaxed.Status == simplex.Infeasible {
			return r.Prove(flat.Prices(relaxed).Num)
		}
		if classes.Trivial() || classes.Disaggregate(flat.Point(relaxed.X.Num, relaxed.X.Den), relaxed.X.Den) != nil {
			return &fold.Infeasible{Cause: fold.NoIntegerPoint}
		}
	}
}

// explainGeneral is Explain for bricks of any matrix.
func explainGeneral(m *halt.Meter, p *fold.Program) *fold.Infeasible {
	if len(p.Bricks) == 1 && len(p.Total) == 0 {
		return refuteRelaxation(m, p).InBrick(p, 0)
	}
	empty := make([]bool, len(p.Bricks))
	par.Each(m, len(empty), bricksPerShare, func(m *halt.Meter, lo, hi int) {
		for k := lo; k < hi; k++ {
			some := anySolution()
			Solve(m, p.Alone(k), some, fold.Silence)
			empty[k] = some.Refuted()
		}
	})
	if k := slices.Index(empty, true); k >= 0 {
		return refuteRelaxation(m, p.Alone(k)).InBrick(p, k)
	}
	return refuteRelaxation(m, p)
}

// refuteRelaxation returns a Farkas certificate for p, or else the verdict that only integrality fails. The
// simplex method always decides, and its prices are small. A large program tries the rough relaxation first.
func refuteRelaxation(m *halt.Meter, p *fold.Program) (no *fold.Infeasible) {
	if measure(m, p).simplexWork() > longSimplex {
		if search := repair.New(m, p); search != nil && search.Relax(m) {
			no = refuteRoughly(m, p, search)
		}
	}
	if no != nil {
		return no
	}
	relaxed := relaxExactly(m, p)
	if relaxed.Status != simplex.Infeasible {
		return &fold.Infeasible{Cause: fold.NoIntegerPoint}
	}
	if no = dual.Farkas(m, p, relaxed.Prices.Num); no == nil {
		m.Stop(dual.ErrUnproved)
	}
	return no
}
