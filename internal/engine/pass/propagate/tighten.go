package propagate

import (
	"slices"
	"sync/atomic"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// Propagation need not end, as it can raise two bounds in turn by one unit at a time.
// These limits trade the last few bounds for time.
const (
	rowPasses  = 8 // over the rows of one brick
	linkPasses = 4 // from the linking rows to the bricks and back
)

// Tighten returns p with the bounds that single equations imply for integer points, or
// nil if they leave no solution. This is bound propagation (Savelsbergh, 1994).
func Tighten(m *halt.Meter, p *fold.Program) *fold.Program {
	d := p.Dim()
	m.Reserve("the search", len(p.Bricks), 128+32*d)
	q := p.With(func(_ int, b *fold.Brick) {
		m.Spend(d)
		bounds := slices.Concat(b.Min, b.Max)
		b.Min, b.Max = bounds[:d:d], bounds[d:]
	})
	changed := slices.Repeat([]bool{true}, len(q.Bricks))
	for pass := 0; slices.Contains(changed, true); pass++ {
		var empty atomic.Bool
		par.Each(m, len(q.Bricks), q.Grain(), func(m *halt.Meter, lo, hi int) {
			for k := lo; k < hi; k++ {
				if changed[k] && !propagateRows(m, q.A, &q.Bricks[k]) {
					empty.Store(true)
				}
			}
		})
		clear(changed)
		if empty.Load() || pass < linkPasses && !propagateLink(m, q, changed) {
			return nil
		}
	}
	return q
}

// propagateRows tightens the bounds of b in place by the rows of a, and reports
// whether they stay uncrossed.
func propagateRows(m *halt.Meter, a *sparse.Matrix, b *fold.Brick) bool {
	stale := slices.Repeat([]bool{true}, len(a.Rows))
	for range rowPasses {
		for i, row := range a.Rows {
			if !stale[i] {
				continue
			}
			stale[i] = false
			var least, most openSum
			for _, e := range row {
				lo, hi := termRange(e, b)
				least.add(lo)
				most.add(hi)
			}
			m.Spend(8 * len(row))
			m.Long(least.finite.BitLen())
			if b.RHS[i].Less(least.value(num.NegInf)) || most.value(num.Inf).Less(b.RHS[i]) {
				return false
			}
			for _, e := range row {
				if b.Min[e.At].Eq(b.Max[e.At]) {
					continue
				}
				lo, hi := termRange(e, b)
				lo, hi = b.RHS[i].Sub(most.without(hi, num.Inf)), b.RHS[i].Sub(least.without(lo, num.NegInf))
				lo, hi = divideRange(lo, hi, e.Value)
				if !narrow(b, e.At, lo, hi) {
					continue
				}
				if b.Max[e.At].Less(b.Min[e.At]) {
					return false
				}
				for _, other := range a.Cols[e.At] {
					stale[other.At] = stale[other.At] || other.At != i
				}
			}
		}
	}
	return true
}

// propagateLink tightens the bounds of the bricks in place by way of their sum, which
// the linking rows hold as the rows of A hold a brick. It marks the bricks that it
// changes, and reports whether all bounds stay uncrossed.
func propagateLink(m *halt.Meter, p *fold.Program, changed []bool) bool {
	if p.Link != nil && len(p.Link.Rows) == 0 {
		return true
	}
	d := p.Dim()
	least, most := make([]openSum, d), make([]openSum, d)
	for _, b := range p.Bricks {
		m.Spend(4 * d)
		for j := range d {
			least[j].add(b.Min[j])
			most[j].add(b.Max[j])
		}
	}
	sum := fold.Brick{RHS: p.Total, Min: make([]num.Int, d), Max: make([]num.Int, d)}
	for j := range d {
		sum.Min[j], sum.Max[j] = least[j].value(num.NegInf), most[j].value(num.Inf)
	}
	if !propagateRows(m, p.Linking(), &sum) {
		return false
	}
	for k := range p.Bricks {
		b := &p.Bricks[k]
		m.Spend(4 * d)
		for j := range d {
			if b.Min[j].Eq(b.Max[j]) {
				continue
			}
			lo, hi := sum.Min[j].Sub(most[j].without(b.Max[j], num.Inf)), sum.Max[j].Sub(least[j].without(b.Min[j], num.NegInf))
			changed[k] = narrow(b, j, lo, hi) || changed[k]
		}
	}
	return true
}

// termRange returns the range of one term of a row within the bounds of b.
func termRange(e sparse.Entry[int], b *fold.Brick) (lo, hi num.Int) {
	lo, hi = b.Min[e.At], b.Max[e.At]
	switch {
	case e.Value == 1:
		return lo, hi
	case e.Value < 0:
		lo, hi = hi, lo
	}
	return lo.Mul(num.Of(e.Value)), hi.Mul(num.Of(e.Value))
}

// divideRange returns the range of the integers x with lo <= factor * x <= hi.
func divideRange(lo, hi num.Int, factor int) (num.Int, num.Int) {
	if factor < 0 {
		lo, hi = hi.Neg(), lo.Neg()
	}
	if factor == 1 || factor == -1 {
		return lo, hi
	}
	if !lo.IsInf() {
		lo = lo.CeilDiv(num.Of(factor).Abs())
	}
	if !hi.IsInf() {
		hi = hi.FloorDiv(num.Of(factor).Abs())
	}
	return lo, hi
}

// narrow holds coordinate j of b between lo and hi, and reports whether that is news.
func narrow(b *fold.Brick, j int, lo, hi num.Int) (changed bool) {
	if b.Min[j].Less(lo) {
		b.Min[j], changed = lo, true
	}
	if hi.Less(b.Max[j]) {
		b.Max[j], changed = hi, true
	}
	return changed
}

// An openSum adds up terms that are finite or have one infinity, so that any of them
// can be taken out again.
type openSum struct {
	finite num.Int
	open   int // how many terms are infinite
}

func (s *openSum) add(term num.Int) {
	if term.IsInf() {
		s.open++
	} else {
		s.finite = s.finite.Add(term)
	}
}

func (s *openSum) value(infinity num.Int) num.Int { return s.without(num.Int{}, infinity) }

func (s *openSum) without(term, infinity num.Int) num.Int {
	switch {
	case term.IsInf() && s.open == 1:
		return s.finite
	case s.open > 0:
		return infinity
	}
	return s.finite.Sub(term)
}
