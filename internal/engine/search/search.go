// Package search solves compressed programs. After the passes it runs a portfolio, whose complete
// method for totally unimodular bricks goes from the cheapest step to the most thorough:
//
//  1. Find a point of each brick on its own, and sweep over the bricks to repair their sum (find.go).
//  2. Aggregate bricks, so that their number no longer matters (merge.go).
//  3. Solve the linear relaxation of what is left, and round it (face.go).
//  4. Branch (tree.go).
//
// With costs it then solves the relaxation, and branches on the positions that its reduced
// costs leave open (cost.go). Other bricks go straight to step 4. docs/algorithms.md has the proofs.
package search

import (
	"github.com/unimod/unimod/internal/engine/bound/network"
	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass"
	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

type (
	incumbent   = fold.Incumbent[[]num.Int]
	entry       = schedule.Entry[[]num.Int]
	restatement = fold.Restatement[[]num.Int, []num.Int]
)

// Solve searches p until best is done. If m is stopped, best holds what was found.
func Solve(m *halt.Meter, p *fold.Program, best *fold.Incumbent[[]num.Int], report fold.Reporter) {
	pass.Chain{Search: search, Explain: Explain, Report: report}.Solve(m, p, best)
}

// A solver solves programs with the same matrices.
type solver struct {
	meter  *halt.Meter
	shape  *brick.Shape // nil unless those are totally unimodular
	report fold.Reporter
}

// beside returns the solver for a method that runs beside that of s.
func (s *solver) beside(m *halt.Meter) *solver { return &solver{m, s.shape, fold.Silence} }

func (s *solver) traits(p *fold.Program) schedule.Traits {
	if p.General {
		return pass.Traits(p)
	}
	return pass.Traits(p) | schedule.Networks.If(s.shape.Graph != nil && len(p.Bricks) > 0) | schedule.Large.If(s.exceeds(p, fewCircuits))
}

// besideRelaxation scales the shares of the heuristics for a unimodular program, whose own steps use all cores
// and mostly end near the optimum. With a gap, the heuristics often end the search.
const besideRelaxation = 0.25

// search is Solve after the passes.
func search(m *halt.Meter, p *fold.Program, best *incumbent, report fold.Reporter) {
	s := &solver{meter: m, report: report}
	if !p.General {
		s.shape = brick.NewShape(p.A)
	}
	if !p.HasCost() {
		best.Raise(num.Int{})
	}
	traits := s.traits(p)
	schedule.Once(m, best, traits, schedule.Flow, func() {
		if x := network.Cheapest(m, p); x != nil {
			best.Offer(x, p.Cost(m, x))
			best.Raise(num.Inf)
		}
	})
	lead, boost := s.repairLead(p, best), 1.0
	if lead < 0 && !p.General && p.HasCost() && best.Gap == nil {
		boost = besideRelaxation
	}
	schedule.Run(m, best, traits,
		entry{Method: schedule.Blocks, Delay: max(lead, 0), Search: func(*halt.Meter, *incumbent) {
			if p.General {
				mip.Solve(m, flatten(m, p), best, mip.Options{Progress: report.Phase("branch")})
			} else {
				s.solveUnimodular(p, traits, best)
			}
		}},
		entry{Method: schedule.Repair, Delay: max(-lead, 0), Boost: boost, Trial: -lead, Search: func(m *halt.Meter, best *incumbent) { localSearch(m, p, best, report) }},
		entry{
			Method: schedule.Hulls, Delay: max(lead, 0) + columnsDelay, Ready: func() bool { return len(p.Bricks) > 1 },
			Search: func(m *halt.Meter, best *incumbent) { generateColumns(m, p, best) },
		},
		entry{
			Method: schedule.Bricks, Delay: max(-lead, shortWork), Boost: boost, Ready: func() bool { return best.Found },
			Search: func(m *halt.Meter, best *incumbent) { resolveBricks(m, p, best) },
		},
	)
}

func (s *solver) solveUnimodular(p *fold.Program, traits schedule.Traits, best *incumbent) {
	m := s.meter
	var near *relax.Estimate
	schedule.Once(m, best, traits, schedule.Ascent, func() { near = s.estimate(p) })
	if !best.Found && !best.Done() {
		m.While(func(int64) bool { return !best.Found }, func() { pass.Adopt(m, p, s.find(p, near), best) })
	}
	if !best.Done() {
		s.minimise(p, near, best)
	}
}
