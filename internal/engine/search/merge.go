package search

import (
	"github.com/unimod/unimod/internal/engine/bound/dual"
	"github.com/unimod/unimod/internal/engine/bound/interior"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass"
	"github.com/unimod/unimod/internal/engine/pass/aggregate"
	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// classes returns the coarsest partition of the bricks of p, which is trivial unless they are to be aggregated.
func (s *solver) classes(p *fold.Program) *aggregate.Partition {
	return aggregate.New(s.meter, s.shape, p, schedule.Merge.Applies(s.meter, pass.Traits(p)))
}

// decideByClasses decides ever finer aggregates, until best is done or the partition is trivial. If that
// takes long, the relaxation of the whole program is rounded beside it.
func (s *solver) decideByClasses(r *dual.FarkasSearch, classes *aggregate.Partition, best *incumbent) {
	merge := func(*halt.Meter, *incumbent) {
		for round := 0; !classes.Trivial() && !best.Done(); round++ {
			s.report("merge", round, 0)
			q, points := classes.Aggregate(r.X)
			sums := anySolution()
			sums.Explain = best.Explain
			s.decide(r, q, points, nil, sums)
			if sums.Found {
				sums.Best = s.disaggregate(r.Program, q, classes, sums.Best)
				sums.Found = sums.Best != nil
			}
			pass.Adopt(s.meter, r.Program, sums, best)
		}
	}
	round := func(m *halt.Meter, best *incumbent) { s.beside(m).round(r.From(m, r.X), r.Program, best) }
	schedule.Run(s.meter, best, s.traits(r.Program), entry{Method: schedule.Blocks, Search: merge},
		entry{Method: schedule.Interior, Search: round, Delay: max(aggregationStart*interior.StepWork(r.Program), shortWork)})
}

// minimiseByClasses is the same for a program with costs, which best has a solution of.
func (s *solver) minimiseByClasses(p *fold.Program, best *incumbent) {
	classes := s.classes(p)
	for round := 0; !classes.Trivial() && !best.Done(); round++ {
		s.report("merge", round, 0)
		q, points := classes.Aggregate(best.Best)
		sums := restatement{LiftRay: classes.Ray}.Search(s.meter, best, func(sums *incumbent) { s.minimiseEach(q, points, nil, sums) })
		if !sums.Found || best.Done() {
			continue
		}
		if x := s.disaggregate(p, q, classes, sums.Best); x != nil {
			best.Offer(x, p.Cost(s.meter, x))
		}
	}
}

// disaggregate returns a solution of p with the same sum as y, which solves its aggregate q, or nil.
// The classes are refined unless it also has the same sum in each class.
//
// The sums that meet a Link may be few and far apart, and only a coarse aggregate finds one quickly.
// So that one is not given up before p has been searched for it, which needs no Link, and
// leaves the bricks of each shape to themselves.
func (s *solver) disaggregate(p, q *fold.Program, classes *aggregate.Partition, y []num.Int) []num.Int {
	x := classes.Disaggregate(y, num.One)
	if x != nil || p.Link == nil {
		return x
	}
	x, sum := num.Zeros(p.Positions()), q.Sum(y)
	for _, members := range byShape(p) {
		first := members[0]
		alike := &fold.Program{A: p.Matrix(first), Total: fold.Of(&p.Bricks[first], sum)}
		for _, k := range members {
			b := p.Bricks[k]
			b.Shape = nil
			alike.Bricks = append(alike.Bricks, b)
		}
		some := (&solver{s.meter, brick.NewShape(alike.A), s.report}).find(alike, nil)
		if !some.Found {
			return nil
		}
		for i, k := range members {
			copy(p.Point(x, k), alike.Point(some.Best, i))
		}
	}
	return x
}

// byShape returns the numbers of the bricks of each shape.
func byShape(p *fold.Program) (groups [][]int) {
	place := map[*fold.Shape]int{}
	for k, b := range p.Bricks {
		if _, seen := place[b.Shape]; !seen {
			place[b.Shape], groups = len(groups), append(groups, nil)
		}
		groups[place[b.Shape]] = append(groups[place[b.Shape]], k)
	}
	return groups
}
