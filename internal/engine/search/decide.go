package search

import (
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
	face := p
	if x = slices.Clone(x); !s.isSmall(p) {
		point := interior.New(s.meter, p)
		for point.Barrier+point.Infeasibility > faceTolerance && point.Step() {
			s.report("relax", point.Steps, 0)
		}
		for _, direction := range [][]float64{point.Prices(), point.Trend()} {
			prices := relax.Integers(direction, priceBits)
			if no := r.near(prices); no != nil {
				return nil, no
			}
			if no := r.try(prices); no != nil {
				return nil, no
			}
		}
		face = p.With(func(int, *fold.Brick) {})
		x = relax.Round(s.meter, s.shape, p, point, math.Sqrt(point.Barrier), face)
	}
	residual := p.Residual(x)
	if s.canSweep(p) && !num.AllZero(residual) {
		sweeper := sweep.New(s.meter, s.shape.Graph, face, x, residual)
		if face != p {
			sweeper.Descend(s.report, nil)
		}
		searches = append(searches, sweeper)
	}
	if num.AllZero(residual) {
		return x, nil
	}
	tree := s.newTree(p, slices.Clone(x), fold.NewIncumbent[[]num.Int](num.Inf))
	x, _ = append(portfolio{tree}, searches...).run(s.meter, math.Inf(1), func(int, int) {})
	return x, nil
}
