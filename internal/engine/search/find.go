package search

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/engine/bound/interior"
	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/heuristic/sweep"
	"github.com/unimod/unimod/internal/engine/pass/aggregate"
	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

// These are in steps of the interior-point method on the whole program.
const (
	// headStart is for how long a few large bricks are searched without it first. It is of
	// little use on puzzles.
	headStart = 2

	// aggregationStart is for how long ever finer aggregates are solved without it. It takes
	// a few times as long itself.
	aggregationStart = 4
)

// Sweeps that have stalled seldom recover in less than leastHeadStart times their work so far. So
// without propagation there is no shorter head start.
const leastHeadStart = 3

// find returns a solution of the program of r, which has no costs, or the verdict that there
// is none. Where costs are to follow, the sweeps get twice the patience: such problems mostly have room to
// spare, and the interior-point method would otherwise run twice.
func (s *solver) find(r *refuter, costsFollow bool) (x []num.Int, no *fold.Infeasible) {
	p, start := r.Program, s.meter.Spent()
	var searches portfolio
	if s.canSweep(p) && !num.AllZero(r.residual) {
		sweeper := sweep.New(s.meter, s.shape.Graph, p, r.x, r.residual)
		if costsFollow {
			sweeper.Patience *= 2
		}
		sweeper.Descend(s.report, func() bool {
			if aggregate.Pays(p) { // a few bricks give noisy multipliers
				no = r.near(sweeper.Multipliers())
			}
			return no != nil
		})
		searches = portfolio{sweeper}
	}
	switch {
	case no != nil:
		return nil, no
	case num.AllZero(r.residual):
		return r.x, nil
	}

	swept := float64(s.meter.Spent() - start)
	classes := aggregate.New(s.meter, s.shape, p)
	var d decision
	if work := headStart * interior.StepWork(p); classes.Trivial() && work > timeSlice {
		guesses := propagate.New(s.meter, p)
		if guesses != nil {
			searches = append(searches, guesses)
		}
		if guesses != nil || len(searches) > 0 && work > leastHeadStart*swept {
			d.x, d.over = searches.run(s.meter, work, s.report.Phase("guess"))
		}
	} else {
		searches = nil
	}
	if !d.over {
		d = s.decideByClasses(r, classes, searches)
	}
	if d.x == nil && d.no == nil {
		return nil, r.whyNot(classes)
	}
	return d.x, d.no
}

// decideByClasses decides ever finer aggregates, until one has no solution or has one that can be
// disaggregated. The searches, if there are any, have begun on the whole program.
func (s *solver) decideByClasses(r *refuter, classes *aggregate.Partition, searches portfolio) decision {
	roundAt := float64(s.meter.Spent()) + max(aggregationStart*interior.StepWork(r.Program), timeSlice)
	for round := 0; ; round++ {
		if classes.Trivial() {
			roundAt = math.Inf(1) // that is part of the last decision
		}
		work := roundAt - float64(s.meter.Spent())
		if work <= 0 {
			if d, _, _ := s.round(r, r.Program); d.over {
				return d
			}
			roundAt, work = math.Inf(1), math.Inf(1)
		}
		s.report("merge", round, 0)
		q, points := classes.Aggregate(r.x)
		switch d := s.decide(r, q, slices.Clone(points), searches, work); {
		case !d.over:
			roundAt = 0
		case d.x == nil:
			return d
		default:
			if x := s.disaggregate(r.Program, q, classes, d.x); x != nil {
				return decision{over: true, x: x}
			}
		}
	}
}

// disaggregate returns a solution of p with the same sum as y, which solves its aggregate q, or nil.
// The classes are refined unless it also has the same sum in each class.
//
// The sums that meet a Link may be few and far apart, and only a coarse aggregate finds one quickly.
// So that one is not given up before p has been searched for it, which needs no Link.
func (s *solver) disaggregate(p, q *fold.Program, classes *aggregate.Partition, y []num.Int) []num.Int {
	x := classes.Disaggregate(y, num.One)
	if x != nil || p.Link == nil {
		return x
	}
	return s.solveAny(&fold.Program{A: p.A, Total: q.Sum(y), Bricks: p.Bricks})
}

// solveAny returns a solution of p at any cost, or nil if there is none.
func (s *solver) solveAny(p *fold.Program) (x []num.Int) {
	r, no := s.start(withoutCost(p), s.firstPoints(p))
	if no == nil {
		x, _ = s.find(r, false)
	}
	return x
}

// Explain returns the *fold.Infeasible, with its cause, of a program that is known to have no
// solution.
func Explain(m *halt.Meter, p *fold.Program, report fold.Reporter) error {
	s := newSolver(m, p, report)
	r, no := s.start(withoutCost(p), s.firstPoints(p))
	if no != nil {
		return no
	}
	return r.whyNot(aggregate.New(m, s.shape, r.Program))
}

// whyNot returns the verdict on a program without an integer solution. It solves exact
// relaxations until one gives a Farkas certificate, or a real solution that can be disaggregated.
func (r *refuter) whyNot(classes *aggregate.Partition) *fold.Infeasible {
	for {
		q, points := classes.Aggregate(r.x)
		flat := relax.Flatten(r.meter, r.shape, q, points, relax.Start{})
		relaxed := simplex.Solve(r.meter, &flat.Program, nil)
		if relaxed.Status == simplex.Infeasible {
			return r.prove(flat.Prices(relaxed).Num)
		}
		if classes.Trivial() || classes.Disaggregate(flat.Point(relaxed.X.Num, relaxed.X.Den), relaxed.X.Den) != nil {
			return &fold.Infeasible{Cause: fold.NoIntegerPoint}
		}
	}
}
