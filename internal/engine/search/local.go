package search

import (
	"math"
	"slices"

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
	// gapPasses is about the work, in passes over the nonzeros, that local search takes to reach a gap.
	gapPasses = 1024
	// gapSteps is how many steps of the interior-point method it may cost to try, about half of all.
	gapSteps = 12
)

// reachGap gives local search the first try at a unimodular program that is allowed a gap,
// if it has so many linking rows that the relaxation is dear. It reports whether that did it.
func reachGap(m *halt.Meter, p *fold.Program, best *incumbent, report fold.Reporter) bool {
	if best.Gap == nil || best.Gap.Sign() == 0 || len(p.Total) == 0 || !p.HasCost() {
		return false
	}
	work := min(gapSteps*interior.StepWork(p), math.MaxInt64/2)
	if work < timeSlice || work < gapPasses*float64(measure(m, p).nonzeros) {
		return false
	}
	if q := propagate.Tighten(m, p); q != nil {
		(&localSearch{meter: m, program: q, best: best, report: report}).run(int64(work))
	}
	return best.Found && best.Done()
}

// A localSearch checks what package repair proposes, and puts it in the incumbent.
type localSearch struct {
	meter   *halt.Meter
	program *fold.Program
	best    *incumbent
	report  fold.Reporter

	started bool
	search  *repair.Search // nil if the program does not suit it
	origin  []num.Int      // from which the search measures its solutions; nil is 0
	rounds  int
}

// run searches for about that much work.
func (l *localSearch) run(work int64) {
	m, p := l.meter, l.program
	end := m.Spent() + work
	if !l.started {
		l.start()
	}
	for l.search != nil && !l.best.Done() && m.Spent() < end {
		l.report("repair", l.rounds, 0)
		if l.search.Relax(m) {
			l.rounds++
			l.raiseBound()
		} else if x := l.search.Walk(m, end-m.Spent()); x != nil {
			if l.origin != nil {
				num.AddTo(x, l.origin)
			}
			if p.Check(m, x) == nil {
				l.best.Offer(x, p.Cost(x))
			}
		}
	}
}

// runBeside is run on another core, while this one calls other. Each learns what the other
// has found only when both are done, so the result does not depend on which is quicker.
func (l *localSearch) runBeside(work int64, other func()) {
	m, best, report, own := l.meter, l.best, l.report, *l.best
	own.Changed = nil
	l.best, l.report = &own, fold.Silence
	stopped := make(chan error)
	go func() {
		_, err := halt.Run(m.Context(), func(m *halt.Meter) (struct{}, error) {
			l.meter = m
			l.run(work)
			return struct{}{}, nil
		})
		stopped <- err
	}()
	defer func() { // also if other stops m
		err := <-stopped
		if own.Found {
			best.Offer(own.Best, own.Cost)
		}
		best.Raise(own.Bound)
		l.meter, l.best, l.report = m, best, report
		m.Charge(work)
		m.Stop(err)
	}()
	other()
}

// start sets up the search. Values that are too long for floating point become short
// ones when they are measured from the exact optimum of the relaxation. Large unimodular
// programs do without that, as they have quicker ways than the flat simplex method.
func (l *localSearch) start() {
	m, p := l.meter, l.program
	l.started, l.search = true, repair.New(m, p)
	if l.search != nil || !p.General && measure(m, p).simplexWork() > longestSlice {
		return
	}
	relaxed := relaxExactly(m, p)
	switch relaxed.Status {
	case simplex.Infeasible:
		l.best.Raise(num.Inf)
	case simplex.Optimal:
		l.best.Raise(p.Cost(relaxed.X.Num).CeilDiv(relaxed.X.Den))
		l.origin = make([]num.Int, len(relaxed.X.Num))
		for j, v := range relaxed.X.Num {
			l.origin[j] = m.Made(v.FloorDiv(relaxed.X.Den))
		}
		l.search = repair.New(m, measuredFrom(m, p, l.origin))
	}
}

// measuredFrom returns the program whose solutions are those of p less the origin.
func measuredFrom(m *halt.Meter, p *fold.Program, origin []num.Int) *fold.Program {
	q := p.With(func(k int, b *fold.Brick) {
		m.Spend(2 * b.Size())
		b.RHS, b.Min, b.Max = slices.Clone(b.RHS), slices.Clone(b.Min), slices.Clone(b.Max)
		num.SubFrom(b.Min, p.Point(origin, k))
		num.SubFrom(b.Max, p.Point(origin, k))
		for i, row := range p.A.Rows {
			b.RHS[i] = b.RHS[i].Sub(sparse.Dot(row, p.Point(origin, k)))
		}
	})
	q.Total = p.Residual(origin)
	return q
}

func (l *localSearch) raiseBound() {
	m, p := l.meter, l.program
	if !p.HasCost() {
		l.best.Raise(num.Int{})
	} else if l.origin == nil {
		l.best.Raise(safeBound(m, p, l.search.Multipliers(m), fineScale))
	}
	if y := l.search.Farkas(m); y != nil && !l.best.Found && dualValue(m, p, toIntegers(m, y, fineScale), num.Int{}).Sign() > 0 {
		l.best.Raise(num.Inf)
	}
}
