package configuration

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

// explain returns the verdict on a problem that is known to have no solution.
func (s *solver) explain() error {
	for _, set := range s.sets {
		best := fold.NewIncumbent[[]num.Int](num.Inf)
		mip.Solve(s.meter, s.brickProgram(set, set.max, make([]num.Int, s.dim())), best)
		if !best.Found {
			return &fold.Infeasible{Cause: fold.EmptyBrick, Brick: set.index}
		}
	}
	q := s.compress(s.root, s.wholeSets(), nil)
	clear(q.Cost)
	r := simplex.Solve(s.meter, q, nil)
	if r.Status != simplex.Infeasible {
		return &fold.Infeasible{Cause: fold.NoIntegerPoint}
	}
	return &fold.Infeasible{Cause: fold.NoRealPoint, Prices: r.Prices.Num[:s.links()], Excess: excess(s.meter, q, r.Prices.Num)}
}

// excess returns by how much a Farkas certificate for q is violated: the least that the
// rows are worth within their ranges, less the most that the variables can make them.
func excess(m *halt.Meter, q *simplex.Program, prices []num.Int) (sum num.Int) {
	weights := append(make([]num.Int, len(q.Cost)), prices...)
	for i, row := range q.Rows {
		for _, e := range row {
			weights[e.At] = m.Made(weights[e.At].Sub(e.Value.Mul(prices[i])))
		}
	}
	for j, w := range weights {
		sum = sum.Add(m.Made(num.Min(w.Mul(q.Min[j]), w.Mul(q.Max[j]))))
	}
	return sum
}

// unbounded returns the verdict on h, whose relaxation has a ray. That holds for the
// integers too, if there is any solution.
func (s *solver) unbounded(h *fold.Huge) error {
	free := *h
	free.Types = slices.Clone(h.Types)
	for k := range free.Types {
		free.Types[k].Cost = nil
	}
	some := fold.NewIncumbent[[][]fold.Term](num.Inf)
	if err := Solve(s.meter, &free, some, s.report); err != nil {
		return err
	}
	d := s.dim()
	verdict := &fold.Unbounded{Point: make([]num.Int, s.stated*d), Ray: make([]num.Int, s.stated*d)}
	for k, set := range s.sets {
		point, ray := verdict.Point[set.index*d:][:d], verdict.Ray[set.index*d:][:d]
		for _, t := range some.Best[set.index] {
			num.AddMul(point, t.Count, t.Point)
		}
		copy(ray, s.ray[k*d:])
		set.fillSlacks(s.a, ray, num.Int{})
	}
	return verdict
}
