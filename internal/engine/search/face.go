package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/engine/bound/interior"
	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/heuristic/sweep"
	"github.com/unimod/unimod/internal/num"
)

const (
	// settledBarrier is where the prices of the interior-point method begin to be worth rounding to small ones.
	settledBarrier = 0.1

	// With steps of less work than quickStep, it ends in less time than a few such tries take.
	quickStep = 1 << 17

	// The interior-point method goes to faceTolerance to tell the face of the solutions, or with many bricks to
	// brickTolerance over their number. If sweeps come close on that face and yet fail, it goes closerBy times further.
	faceTolerance, brickTolerance, closerBy = 1e-4, 0.02, 1000
)

// priceBits is the precision at which its prices are tried as a Farkas certificate.
const priceBits = 30

// round is the heuristic part of decide. The interior-point method finds the face on which all
// real solutions lie, or prices that refute them. Its point is then rounded and repaired, for as
// long again. If that decides nothing, round returns the points and the repairs that can go on.
func (s *solver) round(r *refuter, p *fold.Program) (d decision, x []num.Int, repairs portfolio) {
	start, point := s.meter.Spent(), interior.New(s.meter, p)
	first := min(faceTolerance, brickTolerance/float64(len(p.Bricks)))
	var open []bool
	var work int64
	for _, tolerance := range []float64{first, first / closerBy} {
		if no := s.approach(r, p, point, tolerance); no != nil {
			return decision{over: true, no: no}, nil, nil
		}
		x, open = relax.Round(s.meter, s.shape, p, point.Rounder(math.Sqrt(point.Barrier)))
		if num.AllZero(p.Residual(x)) {
			return decision{over: true, x: x}, nil, nil
		}
		work = cmp.Or(work, s.meter.Spent()-start)
		face := relax.NewCore(s.meter, p, x, func(at int) bool { return open[at] })
		var sweeper *sweep.Sweeper
		if s.canSweep(face.Program) {
			sweeper = sweep.New(s.meter, s.shape.Graph, face.Program, face.X, face.Residual(face.X))
			sweeper.Descend(s.report, nil)
			x, repairs = face.Whole(face.X), portfolio{inCore{sweeper, face}}
		}
		if num.AllZero(p.Residual(x)) {
			return decision{over: true, x: x}, nil, nil
		}
		if no := r.atEnd(p, x, point); no != nil {
			return decision{over: true, no: no}, nil, nil
		}
		if sweeper == nil || !sweeper.IsClose() {
			break
		}
		if y, solved := repairs[0].Run(work); solved {
			return decision{over: true, x: y}, nil, nil
		}
	}
	if repairs == nil {
		repairs = portfolio{s.newLocalSearch(p, fold.NewIncumbent[[]num.Int](num.Inf))}
	} else if y := s.sweepAll(p, x); y != nil {
		return decision{over: true, x: y}, nil, nil
	}
	repairs = append(s.samples(p, x, open), repairs...)
	d.x, d.over = repairs.run(s.meter, float64(work), func(int, int) {})
	return d, x, repairs
}

// sweepAll returns the solution that sweeps make of x in all of p, or nil. Floating point takes a total far
// below the others for 0, and then the face is too narrow.
func (s *solver) sweepAll(p *fold.Program, x []num.Int) []num.Int {
	x = slices.Clone(x)
	sweeper := sweep.New(s.meter, s.shape.Graph, p, x, p.Residual(x))
	sweeper.Descend(s.report, nil)
	if !sweeper.Solved() {
		return nil
	}
	return x
}

// atEnd tries the prices at which the interior-point method has ended on p, and their last step.
// The points x of p are close to a solution.
func (r *refuter) atEnd(p *fold.Program, x []num.Int, point *interior.Method) *fold.Infeasible {
	if p == r.Program {
		r = r.from(x)
	}
	for _, direction := range [][]float64{point.Prices(), point.Trend()} {
		if no := r.along(relax.Integers(direction, priceBits)); no != nil {
			return no
		}
	}
	return nil
}

// approach steps until the point is within the tolerance. It returns a verdict if the prices give one on the way.
func (s *solver) approach(r *refuter, p *fold.Program, point *interior.Method, tolerance float64) *fold.Infeasible {
	for point.Barrier+point.Infeasibility > tolerance && point.Step() {
		s.report("relax", point.Steps, 0)
		if point.Barrier < settledBarrier && interior.StepWork(p) > quickStep {
			if no := r.nearest(relax.Integers(point.Prices(), priceBits)); no != nil {
				return no
			}
		}
	}
	return nil
}

// sampleSizes is how many bricks may change in the searches for a solution near given points. A
// few can mostly make up a small residual.
var sampleSizes = [...]int{64, 16, 4}

// samples returns searches for a solution of p that differs from x in the open positions of a few bricks.
func (s *solver) samples(p *fold.Program, x []num.Int, open []bool) (all portfolio) {
	for _, size := range sampleSizes {
		if len(all) > 0 && size >= len(p.Bricks) {
			continue
		}
		stride := max(len(p.Bricks)/size, 1)
		all = append(all, &lazy{start: func() pausable {
			core := relax.NewCore(s.meter, p, x, func(at int) bool { return open[at] && at/p.Dim()%stride == 0 })
			return inCore{s.newTree(core.Program, core.X, relax.Start{}, fold.NewIncumbent[[]num.Int](num.Inf)), core}
		}})
	}
	return all
}

// An inCore is a search of a core. Its failure says nothing of the whole program.
type inCore struct {
	search pausable
	core   *relax.Core
}

func (s inCore) Run(work int64) (x []num.Int, over bool) {
	y, over := s.search.Run(work)
	if over && y != nil {
		return s.core.Whole(y), true
	}
	return nil, false
}
