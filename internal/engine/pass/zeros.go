package pass

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/bound/dual"
	"github.com/unimod/unimod/internal/engine/brick"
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
func (q *narrowed) gatherer(m *halt.Meter) func([]num.Int) []num.Int {
	store, scratch := new(fold.Store), make([]num.Int, len(q.kept))
	return func(v []num.Int) []num.Int {
		if v == nil {
			return nil
		}
		m.Spend(len(v))
		for c, j := range q.kept {
			scratch[c] = v[j]
		}
		return store.Keep(scratch)
	}
}

// widen returns a point of each brick of q with the zeros put back, and only zeros for nil.
func (q *narrowed) widen(m *halt.Meter, x []num.Int) []num.Int {
	wide := num.Zeros(len(q.Bricks) * q.dim)
	for k := 0; k < len(q.Bricks) && x != nil; k++ {
		m.Spend(q.dim)
		for c, v := range q.Point(x, k) {
			num.Put(&wide[k*q.dim+q.kept[c]], v)
		}
	}
	return wide
}

// dropZeros is the pass. A solution that is known already is worth more than it.
func dropZeros(m *halt.Meter, p *fold.Program, best *incumbent, rest Chain) bool {
	if best.Found {
		return false
	}
	q := withoutZeros(m, p)
	if q == nil {
		return false
	}
	widen := func(x []num.Int) []num.Int { return q.widen(m, x) }
	explain := func(m *halt.Meter, no *fold.Infeasible) *fold.Infeasible {
		if no.Cause == fold.NoIntegerPoint {
			return no
		}
		r, empty := dual.Fit(m, brick.NewShape(p.A), p, q.widen(m, no.Points), fold.Silence) // from there a wrong penalty fails soon
		if empty != nil {
			return empty
		}
		return q.refute(r, no.Prices)
	}
	restatement{Lift: widen, LiftRay: widen, LiftNo: explain}.Search(m, best, func(inner *incumbent) { rest.Solve(m, q.Program, inner) })
	return true
}

// refute extends prices that refute q, or nil if a brick of it is empty, by a penalty on the
// missing coordinates. No circuit gains by using those once the penalty exceeds all the prices
// together, but a small one reads better, and mostly does.
func (q *narrowed) refute(r *dual.FarkasSearch, prices []num.Int) *fold.Infeasible {
	enough := num.One
	for _, v := range prices {
		enough = enough.Add(v.Abs())
	}
	for penalty := 1; ; penalty *= 2 {
		small := penalty <= 2*dual.SmallPrice && num.Of(penalty).Less(enough)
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
			return r.Prove(wide)
		}
		if no := r.Try(wide); no != nil {
			return no
		}
	}
}
