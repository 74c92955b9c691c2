package search

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/bound/dual"
	"github.com/unimod/unimod/internal/engine/bound/interior"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/heuristic/repair"
	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// leastPasses is the least work that local search can use, in passes over the nonzeros. Branching
	// decides most tiny programs sooner.
	leastPasses = 256

	// gapPasses is about the work, in such passes, that local search takes to reach a gap. That may
	// cost gapSteps steps of the interior-point method, which is about half of all.
	gapPasses, gapSteps = 1024, 12

	// Otherwise a unimodular program has mostly been solved within lateSteps such steps.
	lateSteps = 40

	// The simplex method takes a pass for each row, up to mostLongPivots. Those of larger programs are mostly local.
	mostLongPivots = 1 << 11

	// With more than longSimplex of such work it is a last resort.
	longSimplex = 1 << 26
)

// repairLead returns how much work local search does before the complete method starts, which is
// negative if it waits for that.
func (s *solver) repairLead(p *fold.Program, best *incumbent) float64 {
	if !p.General {
		work := gapSteps * interior.StepWork(p)
		if best.Gap != nil && p.HasCost() && work > shortWork && work > gapPasses*measure(s.meter, p).nonzeros {
			return work
		}
		work = lateSteps * interior.StepWork(p)
		if p.Link != nil { // no sweeps lead to a first solution
			work = min(work, leastPasses*measure(s.meter, p).nonzeros)
		}
		return -max(work, shortWork)
	}
	// Branching is of no use before it has solved the relaxation. Without costs, local search usually needs only its least.
	size := measure(s.meter, p)
	least, work := leastPasses*size.nonzeros, size.simplexWork()
	if !p.HasCost() || work > max(least, shortWork) {
		return max(work, least)
	}
	return -least
}

// A programSize counts the rows of a program, and the nonzeros of its free positions.
type programSize struct{ rows, nonzeros float64 }

func measure(m *halt.Meter, p *fold.Program) programSize {
	size, link := programSize{1 + float64(p.Rows()), 1}, p.Linking()
	for k, b := range p.Bricks {
		m.Spend(len(b.Min))
		for j, lo := range b.Min {
			if !lo.Eq(b.Max[j]) {
				size.nonzeros += float64(len(p.Matrix(k).Cols[j]) + len(link.Cols[b.First()+j]))
			}
		}
	}
	return size
}

func (s programSize) simplexWork() float64 { return min(s.rows, mostLongPivots) * s.nonzeros }

// localSearch checks what package repair proposes, and puts it in the incumbent. That finds good solutions
// of programs far too large for branching, and proves a bound that is close to the relaxation's.
func localSearch(m *halt.Meter, p *fold.Program, best *incumbent, report fold.Reporter) {
	if !p.General { // or else a pass has done it
		if p = propagate.Tighten(m, p); p == nil {
			return
		}
	}
	search, origin := startRepair(m, p, best)
	for rounds := 0; search != nil && !best.Done(); {
		if best.Found && origin == nil && !best.Bound.IsInf() {
			search.HeedGap(best.Cost.Sub(best.Bound).Float())
		}
		if search.Relax(m) {
			report("repair", rounds, 0)
			rounds++
			if p.HasCost() && origin == nil {
				best.Raise(dual.Bound(m, p, search.Multipliers(m), dual.FineScale))
			}
			if !best.Found && refuteRoughly(m, p, search) != nil {
				best.Raise(num.Inf)
			}
		} else if x := search.Walk(m); x != nil {
			num.AddTo(x, origin)
			if p.Check(m, x) == nil {
				best.Offer(x, p.Cost(m, x))
			}
		}
	}
}

// startRepair returns the search, or nil, and the origin from which it measures its solutions, or nil.
//
// Values that are too long for floating point become short ones when they are measured from the exact
// optimum of the relaxation. Large unimodular programs have quicker ways than the flat simplex method.
func startRepair(m *halt.Meter, p *fold.Program, best *incumbent) (*repair.Search, []num.Int) {
	if search := repair.New(m, p); search != nil || !p.General && measure(m, p).simplexWork() > longSimplex {
		return search, nil
	}
	relaxed := relaxExactly(m, p)
	if relaxed.Status != simplex.Optimal {
		return nil, nil
	}
	best.Raise(p.Cost(m, relaxed.X.Num).CeilDiv(relaxed.X.Den))
	origin := relaxed.X.Floor(m)
	return repair.New(m, measuredFrom(m, p, origin)), origin
}

// measuredFrom returns the program whose solutions are those of p less the origin.
func measuredFrom(m *halt.Meter, p *fold.Program, origin []num.Int) *fold.Program {
	q := p.With(func(k int, b *fold.Brick) {
		m.Spend(2 * b.Size())
		b.RHS, b.Min, b.Max = slices.Clone(b.RHS), slices.Clone(b.Min), slices.Clone(b.Max)
		num.SubFrom(b.Min, p.Point(origin, k))
		num.SubFrom(b.Max, p.Point(origin, k))
		for i, row := range p.Matrix(k).Rows {
			b.RHS[i] = b.RHS[i].Sub(sparse.Dot(row, p.Point(origin, k)))
		}
	})
	q.Total = p.Residual(origin)
	return q
}

// refuteRoughly returns the verdict that p has no real solution, if the last relaxation of the search leads to a proof.
func refuteRoughly(m *halt.Meter, p *fold.Program, search *repair.Search) *fold.Infeasible {
	if y := search.Farkas(m); y != nil {
		return dual.Farkas(m, p, dual.Integers(m, y, dual.FineScale))
	}
	return nil
}
