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
// nil if they leave no solution.
func Tighten(m *halt.Meter, p *fold.Program) *fold.Program {
	m.Reserve("the search", 4*len(p.Bricks)+p.Positions(), 32)
	q := p.With(func(_ int, b *fold.Brick) {
		d := len(b.Min)
		m.Spend(d)
		bounds := slices.Concat(b.Min, b.Max)
		b.Min, b.Max = bounds[:d:d], bounds[d:]
	})
	changed := slices.Repeat([]bool{true}, len(q.Bricks))
	for pass := 0; slices.Contains(changed, true); pass++ {
		var empty atomic.Bool
		par.Each(m, len(q.Bricks), q.Grain(), func(m *halt.Meter, lo, hi int) {
			for k := lo; k < hi; k++ {
				if changed[k] && !Rows(m, q.Matrix(k), &q.Bricks[k]) {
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

// Rows tightens the bounds of b in place by the rows of a, and reports
// whether they stay uncrossed.
func Rows(m *halt.Meter, a *sparse.Matrix, b *fold.Brick) bool {
	stale := slices.Repeat([]bool{true}, len(a.Rows))
	for range rowPasses {
		for i, row := range a.Rows {
			if !stale[i] {
				continue
			}
			stale[i] = false
			activity := ActivityOf(m, row, b.Min, b.Max)
			least, most := activity.Range()
			m.Long(least.BitLen())
			if b.RHS[i].Less(least) || most.Less(b.RHS[i]) {
				return false
			}
			for _, e := range row {
				if b.Min[e.At].Eq(b.Max[e.At]) {
					continue
				}
				factor := num.Of(e.Value)
				lo, hi := Times(m, factor, b.Min[e.At], b.Max[e.At])
				lo, hi = activity.Leaves(b.RHS[i], b.RHS[i], lo, hi)
				lo, hi = Over(m, factor, lo, hi)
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
	sums := make([]Activity, d)
	for _, b := range p.Bricks {
		m.Spend(4 * len(b.Min))
		for j := range b.Min {
			sums[b.First()+j].Add(b.Min[j], b.Max[j])
		}
	}
	sum := fold.Brick{RHS: p.Total, Min: make([]num.Int, d), Max: make([]num.Int, d)}
	for j := range d {
		sum.Min[j], sum.Max[j] = sums[j].Range()
	}
	if !Rows(m, p.Linking(), &sum) {
		return false
	}
	for k := range p.Bricks {
		b := &p.Bricks[k]
		m.Spend(4 * len(b.Min))
		for j := range b.Min {
			if b.Min[j].Eq(b.Max[j]) {
				continue
			}
			c := b.First() + j
			lo, hi := sums[c].Leaves(sum.Min[c], sum.Max[c], b.Min[j], b.Max[j])
			changed[k] = narrow(b, j, lo, hi) || changed[k]
		}
	}
	return true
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
