package search

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A narrowed program lacks the coordinates that are 0 in every brick, because Total is 0 there
// and no brick can be negative. Tight margins and real tables have many.
type narrowed struct {
	*fold.Program
	kept []int // the coordinates that it has
	dim  int   // of the program that it came from
}

// withoutZeros returns p narrowed, or nil if it has no such coordinate.
func withoutZeros(m *halt.Meter, p *fold.Program) *narrowed {
	if p.Link != nil {
		return nil
	}
	q := &narrowed{dim: p.Dim()}
	for j, total := range p.Total {
		forced := total.IsZero() && !slices.ContainsFunc(p.Bricks, func(b fold.Brick) bool {
			m.Spend(1)
			return !b.Min[j].IsZero()
		})
		if !forced {
			q.kept = append(q.kept, j)
		}
	}
	if len(q.kept) == p.Dim() {
		return nil
	}
	rows := make([]sparse.Vector[int], len(p.A.Rows))
	for c, j := range q.kept {
		m.Spend(8)
		for _, e := range p.A.Cols[j] {
			rows[e.At].Append(c, e.Value)
		}
	}
	m.Reserve("the program without its zeros", len(p.Bricks), 96+48*len(q.kept))
	lower, upper, cost := q.gatherer(m), q.gatherer(m), q.gatherer(m)
	q.Program = p.With(func(_ int, b *fold.Brick) { b.Min, b.Max, b.Cost = lower(b.Min), upper(b.Max), cost(b.Cost) })
	q.A, q.Total = sparse.FromRows(m, rows, len(q.kept)), q.gatherer(m)(p.Total)
	return q
}

// gatherer returns a function that takes the kept coordinates from a vector, and nil from nil.
// Calls in a row on the same vector share their result.
func (q *narrowed) gatherer(m *halt.Meter) func([]num.Int) []num.Int {
	var from, to []num.Int
	return func(v []num.Int) []num.Int {
		if v == nil {
			return nil
		}
		if from == nil || &from[0] != &v[0] {
			m.Spend(len(v))
			from, to = v, make([]num.Int, len(q.kept))
			for c, j := range q.kept {
				to[c] = v[j]
			}
		}
		return to
	}
}

// widen returns n points of q, which lie end to end in x, with the zeros put back.
func (q *narrowed) widen(m *halt.Meter, x []num.Int, n int) []num.Int {
	wide := num.Zeros(n * q.dim)
	for k := range n {
		m.Spend(q.dim)
		for c, v := range q.Point(x, k) {
			num.Put(&wide[k*q.dim+q.kept[c]], v)
		}
	}
	return wide
}

// solve is Solve for p, the program that q came from.
func (q *narrowed) solve(s *solver, p *fold.Program, best *incumbent) error {
	widen := func(x []num.Int) []num.Int { return q.widen(s.meter, x, len(q.Bricks)) }
	switch verdict := Solve(s.meter, q.Program, follower(best, num.Int{}, num.Inf, widen), s.report).(type) {
	case *fold.Unbounded:
		return &fold.Unbounded{Point: widen(verdict.Point), Ray: widen(verdict.Ray)}
	case *fold.Infeasible:
		if verdict.Cause == fold.NoIntegerPoint {
			return verdict
		}
		x := verdict.Points // they leave little of Total, so a wrong penalty fails soon
		if x == nil {
			x = make([]num.Int, len(q.Bricks)*q.Dim())
		}
		r, no := s.start(withoutCost(p), widen(x))
		if no != nil {
			return no
		}
		return q.refute(r, verdict.Prices)
	}
	return nil
}

// refute extends prices that refute q, or nil if a brick of it is empty, by a penalty on the
// missing coordinates. No circuit gains by using those once the penalty exceeds all the prices
// together, but a small one reads better, and mostly does.
func (q *narrowed) refute(r *refuter, prices []num.Int) *fold.Infeasible {
	enough := num.One
	for _, v := range prices {
		enough = enough.Add(v.Abs())
	}
	for penalty := 1; ; penalty *= 2 {
		small := penalty <= 2*smallPrice && num.Of(penalty).Less(enough)
		wide := num.Repeat(enough.Neg(), q.dim)
		if small {
			wide = num.Repeat(num.Of(-penalty), q.dim)
		}
		for c, j := range q.kept {
			wide[j] = num.Int{}
			if prices != nil {
				wide[j] = prices[c]
			}
		}
		if !small {
			return r.prove(wide)
		}
		if no := r.try(wide); no != nil {
			return no
		}
	}
}
