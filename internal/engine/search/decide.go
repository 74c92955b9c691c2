package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/interior"
	"github.com/unimod/unimod/internal/engine/relax"
	"github.com/unimod/unimod/internal/engine/sweep"
	"github.com/unimod/unimod/internal/num"
)

const (
	// fewCircuits is the size up to which the simplex method alone is quicker than the
	// interior-point method before it.
	fewCircuits = 300

	// settledBarrier is where its prices begin to be worth rounding to small ones.
	settledBarrier = 0.1

	// With steps of less work than quickStep, it ends in less time than a few such tries take.
	quickStep = 1 << 17

	// The interior-point method goes to faceTolerance to tell the face of the solutions, or with many bricks to
	// brickTolerance over their number. If sweeps come close on that face and yet fail, it goes closerBy times further.
	faceTolerance, brickTolerance, closerBy = 1e-4, 0.02, 1000
)

// priceBits is the precision at which its prices are tried as a Farkas certificate.
const priceBits = 30

// isSmall reports whether p has few circuits.
func (s *solver) isSmall(p *fold.Program) bool { return !s.exceeds(p, fewCircuits) }

// exceeds reports whether a basis of the circuits of p has more than about so many.
func (s *solver) exceeds(p *fold.Program, most int) bool {
	circuits := 0
	for k := 0; k < len(p.Bricks) && circuits <= most; k++ {
		free := 0
		for j, least := range p.Bricks[k].Min {
			if least.Less(p.Bricks[k].Max[j]) {
				free++
			}
		}
		s.meter.Spend(p.Dim())
		circuits += max(free-len(p.A.Rows)+1, min(free, 1))
	}
	return circuits > most
}

// A decision is what is known of a program without costs: a solution, or the verdict of a Farkas
// certificate, or just that it has no integer solution. Until it is over, it is none of them.
type decision struct {
	over bool
	x    []num.Int
	no   *fold.Infeasible
}

// decide searches p for up to about the given work. That program is the one of r or an aggregate
// of it, and has the points x in its bricks. Searches that have begun on p go on.
func (s *solver) decide(r *refuter, p *fold.Program, x []num.Int, searches portfolio, work float64) (d decision) {
	if searches == nil {
		searches = searches.withPropagation(s.meter, p)
	}
	if !s.isSmall(p) {
		var repairs portfolio
		d, x, repairs = s.round(r, p)
		if d.over {
			return d
		}
		searches = slices.Concat(searches, repairs)
	}
	tree := &lazy{start: func() pausable { return s.newTree(p, x, relax.Start{}, fold.NewIncumbent[[]num.Int](num.Inf)) }}
	d.x, d.over = append(portfolio{tree}, searches...).run(s.meter, work, func(int, int) {})
	return d
}

// round is the heuristic part of decide. The interior-point method finds the face on which all
// real solutions lie, or prices that refute them. Its point is then rounded and repaired, for as
// long again; sweeps go first, before its last prices are tried. If that decides nothing, round returns
// the points and the repairs that can go on.
func (s *solver) round(r *refuter, p *fold.Program) (d decision, x []num.Int, repairs portfolio) {
	start, point := s.meter.Spent(), interior.New(s.meter, p)
	first := min(faceTolerance, brickTolerance/float64(len(p.Bricks)))
	var open []bool
	var work float64
	for _, tolerance := range []float64{first, first / closerBy} {
		if no := s.approach(r, p, point, tolerance); no != nil {
			return decision{over: true, no: no}, nil, nil
		}
		x, open = relax.Round(s.meter, s.shape, p, point.Rounder(math.Sqrt(point.Barrier)))
		if num.AllZero(p.Residual(x)) {
			return decision{over: true, x: x}, nil, nil
		}
		work = cmp.Or(work, float64(s.meter.Spent()-start))
		face := relax.NewCore(s.meter, p, x, func(at int) bool { return open[at] })
		if !s.canSweep(face.Program) {
			repairs = portfolio{s.newLocalSearch(p, fold.NewIncumbent[[]num.Int](num.Inf))}
			break
		}
		sweeper := sweep.New(s.meter, s.shape.Graph, face.Program, face.X, face.Residual(face.X))
		sweeper.Descend(s.report, nil)
		if sweeper.IsClose() {
			sweeper.Run(int64(work))
		}
		x, repairs = face.Whole(face.X), portfolio{inCore{sweeper, face}}
		if sweeper.Solved() {
			return decision{over: true, x: x}, nil, nil
		}
		if !sweeper.IsClose() {
			break
		}
	}
	if s.canSweep(p) { // floating point takes a total far below the others for 0, and then the face is too narrow
		whole := slices.Clone(x)
		free := sweep.New(s.meter, s.shape.Graph, p, whole, p.Residual(whole))
		free.Descend(s.report, nil)
		if free.Solved() {
			return decision{over: true, x: whole}, nil, nil
		}
	}
	if p == r.Program {
		r = r.from(x)
	}
	for _, direction := range [][]float64{point.Prices(), point.Trend()} {
		if no := r.along(relax.Integers(direction, priceBits)); no != nil {
			return decision{over: true, no: no}, nil, nil
		}
	}
	repairs = append(s.samples(p, x, open), repairs...)
	d.x, d.over = repairs.run(s.meter, work, func(int, int) {})
	return d, x, repairs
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
