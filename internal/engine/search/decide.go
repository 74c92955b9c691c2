package search

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/interior"
	"github.com/unimod/unimod/internal/engine/relax"
	"github.com/unimod/unimod/internal/engine/sweep"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
)

const (
	// fewCircuits is the size up to which the simplex method alone is quicker than the
	// interior-point method before it.
	fewCircuits = 300

	// faceTolerance is how far the interior-point method goes to tell the face of the solutions.
	faceTolerance = 1e-6
)

// priceBits is the precision at which its prices are tried as a Farkas certificate.
const priceBits = 30

// isSmall reports whether p has few circuits.
func (s *solver) isSmall(p *fold.Program) bool {
	circuits := 0
	for k := 0; k < len(p.Bricks) && circuits <= fewCircuits; k++ {
		free := 0
		for j, least := range p.Bricks[k].Min {
			if least.Less(p.Bricks[k].Max[j]) {
				free++
			}
		}
		s.meter.Spend(p.Dim())
		circuits += max(free-len(p.A.Rows)+1, min(free, 1))
	}
	return circuits <= fewCircuits
}

// decide returns a solution of p, or nil if it has none. That program has no costs, is that of
// r or an aggregate of it, and has the points x in its bricks. If decide comes upon a Farkas
// certificate, it returns the verdict as well. Searches that have begun on p go on.
func (s *solver) decide(r *refuter, p *fold.Program, x []num.Int, searches portfolio) ([]num.Int, *fold.Infeasible) {
	if searches == nil {
		searches = searches.withPropagation(s.meter, p)
	}
	if !s.isSmall(p) {
		solution, near, no := s.round(r, p)
		if solution != nil || no != nil {
			return solution, no
		}
		x, searches = near.x, append(searches, near.repairs...)
	}
	tree := &lazy{start: func() pausable { return s.newTree(p, x, frac.Vector{}, fold.NewIncumbent[[]num.Int](num.Inf)) }}
	x, _ = append(portfolio{tree}, searches...).run(s.meter, math.Inf(1), func(int, int) {})
	return x, nil
}

// A nearMiss is points of the bricks that almost add up to Total, and the heuristics that
// can go on from there.
type nearMiss struct {
	x       []num.Int
	repairs portfolio
}

// round is the heuristic part of decide. The interior-point method finds the face on which all
// real solutions lie, or prices that refute them. Its point is then rounded and repaired.
func (s *solver) round(r *refuter, p *fold.Program) (solution []num.Int, near nearMiss, no *fold.Infeasible) {
	point := interior.New(s.meter, p)
	for point.Barrier+point.Infeasibility > faceTolerance && point.Step() {
		s.report("relax", point.Steps, 0)
	}
	for _, direction := range [][]float64{point.Prices(), point.Trend()} {
		if no := r.along(relax.Integers(direction, priceBits)); no != nil {
			return nil, near, no
		}
	}
	face := p.With(func(int, *fold.Brick) {})
	x := relax.Round(s.meter, s.shape, p, point, math.Sqrt(point.Barrier), face)
	residual := p.Residual(x)
	if s.canSweep(p) && !num.AllZero(residual) {
		sweeper := sweep.New(s.meter, s.shape.Graph, face, x, residual)
		sweeper.Descend(s.report, nil)
		near.repairs = portfolio{sweeper}
	} else {
		near.repairs = portfolio{s.newLocalSearch(p, fold.NewIncumbent[[]num.Int](num.Inf))}
	}
	if num.AllZero(residual) {
		return x, near, nil
	}
	near.x = slices.Clone(x)
	return s.searchSamples(face, near.x), near, nil
}

const (
	// A sample has firstSample bricks, and each further one sampleGrowth times as many, up to one
	// in sampleGrowth of all. A few bricks can mostly make up a small residual.
	firstSample, sampleGrowth = 4, 4

	// sampleWork is the work that a sample gets for each position in it.
	sampleWork = 1 << 13
)

// searchSamples returns a solution of p that differs from x in a few bricks, or nil.
func (s *solver) searchSamples(p *fold.Program, x []num.Int) []num.Int {
	for size := firstSample; size*sampleGrowth <= len(p.Bricks); size *= sampleGrowth {
		stride := len(p.Bricks) / size
		sample := relax.NewCore(s.meter, p, x, func(at int) bool { return at/p.Dim()%stride == 0 })
		best := fold.NewIncumbent[[]num.Int](num.Inf)
		s.newTree(sample.Program, sample.X, frac.Vector{}, best).Run(sampleWork * int64(len(sample.X)))
		if best.Found {
			return sample.Whole(best.Best)
		}
	}
	return nil
}
