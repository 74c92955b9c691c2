package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/engine/bound/dual"
	"github.com/unimod/unimod/internal/engine/bound/interior"
	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/heuristic/sweep"
	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/halt"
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

// wholePrices returns rough prices at the precision at which they are tried as a Farkas certificate.
func wholePrices(m *halt.Meter, prices []float64) []num.Int {
	const largest = 1 << 30
	top := 0.0
	for _, price := range prices {
		top = max(top, price, -price)
	}
	return dual.Integers(m, prices, largest/top)
}

// round finds the face of p on which all real solutions lie, or prices that refute them, by the
// interior-point method. It rounds the point there, and repairs it. If that does not settle best, it
// returns the points and the repairs that can go on.
func (s *solver) round(r *dual.FarkasSearch, p *fold.Program, best *incumbent) (x []num.Int, repairs []entry) {
	m, start, point := s.meter, s.meter.Spent(), interior.New(s.meter, p)
	first := min(faceTolerance, brickTolerance/float64(len(p.Bricks)))
	solves := func(x []num.Int) bool { return num.AllZero(p.Residual(x)) && best.Offer(x, num.Int{}) }
	var work int64
	for _, tolerance := range []float64{first, first / closerBy} {
		if best.Refute(s.approach(r, p, point, tolerance)); best.Done() {
			return nil, nil
		}
		var open []bool
		if x, open = relax.Round(m, s.shape, p, point.Rounder(math.Sqrt(point.Barrier))); solves(x) {
			return nil, nil
		}
		work = cmp.Or(work, m.Spent()-start)
		face := relax.NewCore(m, p, x, func(at int) bool { return open[at] })
		var sweeper *sweep.Sweeper
		if s.canSweep(face.Program) {
			sweeper = sweep.New(m, s.shape.Graph, face.Program, face.X, face.Residual(face.X))
			sweeper.Descend(s.report, nil)
			x, repairs = face.Whole(face.X), []entry{sweeps(sweeper, face.Whole)}
		}
		if !solves(x) {
			best.Refute(s.atEnd(r, p, x, point))
		}
		if best.Done() || sweeper == nil || !sweeper.IsClose() {
			break
		}
		if m.Within(float64(work), func() { repairs[0].Search(m, best) }) {
			break
		}
	}
	if best.Done() || s.canSweep(p) && solves(s.sweepAll(p, x)) {
		return nil, nil
	}
	return x, repairs
}

// sweepAll returns the points that sweeps make of x in all of p. Floating point takes a total far
// below the others for 0, and then the face is too narrow.
func (s *solver) sweepAll(p *fold.Program, x []num.Int) []num.Int {
	x = slices.Clone(x)
	sweep.New(s.meter, s.shape.Graph, p, x, p.Residual(x)).Descend(s.report, nil)
	return x
}

// atEnd tries the prices at which the interior-point method has ended on p, and their last step.
// The points x of p are close to a solution.
func (s *solver) atEnd(r *dual.FarkasSearch, p *fold.Program, x []num.Int, point *interior.Method) *fold.Infeasible {
	if p == r.Program {
		r = r.From(s.meter, x)
	}
	for _, direction := range [][]float64{point.Prices(), point.Trend()} {
		if no := r.Along(wholePrices(s.meter, direction)); no != nil {
			return no
		}
	}
	return nil
}

// approach steps until the point is within the tolerance. It returns a verdict if the prices give one on the way.
func (s *solver) approach(r *dual.FarkasSearch, p *fold.Program, point *interior.Method, tolerance float64) *fold.Infeasible {
	for point.Barrier+point.Infeasibility > tolerance && point.Step() {
		s.report("relax", point.Steps, 0)
		if point.Barrier < settledBarrier && interior.StepWork(p) > quickStep {
			if no := r.Nearest(wholePrices(s.meter, point.Prices())); no != nil {
				return no
			}
		}
	}
	return nil
}

// canSweep reports whether p suits the sweeps.
func (s *solver) canSweep(p *fold.Program) bool {
	return schedule.Sweep.Applies(s.meter, schedule.Networks.If(s.shape.Graph != nil && len(p.Bricks) > 0)|schedule.PlainSum.If(p.Link == nil))
}
