package configuration

import (
	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

// explain returns the verdict on a problem that is known to have no solution.
func (s *solver) explain() *fold.Infeasible {
	for _, set := range s.sets {
		best := fold.NewIncumbent[[]num.Int](num.Inf)
		mip.Solve(s.meter, set.program(set.max, make([]num.Int, set.dim())), best, mip.Options{})
		if best.Refuted() {
			return &fold.Infeasible{Cause: fold.EmptyBrick, Brick: set.index}
		}
	}
	q := s.compress(s.root, s.wholeSets())
	clear(q.Cost)
	r := simplex.Solve(s.meter, q, nil)
	if r.Status != simplex.Infeasible {
		return &fold.Infeasible{Cause: fold.NoIntegerPoint}
	}
	return &fold.Infeasible{Cause: fold.NoRealPoint, Prices: r.Prices.Num[:s.links()], Excess: q.Least(s.meter, q.Reduced(s.meter, nil, r.Prices))}
}
