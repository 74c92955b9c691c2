package search

import (
	"slices"
	"sync"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/aggregate"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// start returns a refuter with a point of each brick, which it makes from x in place. If p has no Link,
// A times their residual is 0. It returns a verdict instead if one of these simple tests fails.
func (s *solver) start(p *fold.Program, x []num.Int) (*refuter, *fold.Infeasible) {
	sum := make([]num.Int, p.Dim())
	var mu sync.Mutex
	empty, emptyCut := len(p.Bricks), brick.Cut(nil) // the first
	par.EachReported(s.meter, len(p.Bricks), p.Grain(), s.report.Phase("fit"), func(m *halt.Meter, lo, hi int) {
		solver, part := s.shape.Solver(m), make([]num.Int, p.Dim())
		k, cut := lo, brick.Cut(nil)
		for ; k < hi && cut == nil; k++ {
			b, point := &p.Bricks[k], p.Point(x, k)
			cut = solver.Fit(point, b.RHS, b.Min, b.Max)
			num.AddTo(part, point)
		}
		mu.Lock()
		defer mu.Unlock()
		num.AddTo(sum, part)
		if cut != nil && k-1 < empty {
			empty, emptyCut = k-1, cut
		}
	})
	if emptyCut != nil {
		return nil, emptyBrick(s.meter, p, empty, emptyCut)
	}
	r := &refuter{solver: s, Program: p, x: x, residual: slices.Clone(p.Total), checked: map[string]bool{}}
	num.SubFrom(r.residual, p.Linked(sum))
	if p.Link != nil {
		return r, nil
	}
	for _, row := range p.A.Rows {
		s.meter.Spend(len(row))
		if sign := sparse.Dot(row, r.residual).Sign(); sign != 0 {
			prices := make([]num.Int, p.Dim())
			for _, entry := range row {
				prices[entry.At] = num.Of(entry.Value).Mul(num.Of(sign))
			}
			return nil, r.verdict(prices, num.Dot(prices, r.residual))
		}
	}
	return r, r.oneCoordinate()
}

// firstPoints returns where a search of p starts if nothing is known.
func (s *solver) firstPoints(p *fold.Program) []num.Int {
	x := num.Zeros(len(p.Bricks) * p.Dim())
	if s.canSweep(p) && !aggregate.Pays(p) {
		shareOut(s.meter, p, x)
	}
	return x
}

// shareOut divides Total among the points of x, in proportion to the right-hand sides. From
// there the bricks fit to points with few zeros, which leave a sweep many cycles to push on.
// That matters where the bricks are too few to make up for each other.
func shareOut(m *halt.Meter, p *fold.Program, x []num.Int) {
	before := make([]num.Int, len(p.Bricks)+1) // the size of the bricks before each
	for k, b := range p.Bricks {
		before[k+1] = before[k]
		for _, v := range b.RHS {
			before[k+1] = before[k+1].Add(m.Made(v.Abs()))
		}
	}
	all := before[len(p.Bricks)]
	if all.IsZero() {
		return
	}
	const shareBits, golden = 24, 0x9e3779 // the golden ratio spreads the roundings evenly
	for k, v := range before {
		before[k] = m.Made(v.Lsh(shareBits).FloorDiv(all))
	}
	high, low := make([]num.Int, p.Dim()), make([]num.Int, p.Dim()) // apart, their products stay short
	for j, total := range p.Total {
		high[j] = m.Made(total.Rsh(shareBits))
		low[j] = total.Sub(high[j].Lsh(shareBits))
	}
	par.Each(m, len(p.Bricks), p.Grain(), func(m *halt.Meter, lo, hi int) {
		for k := lo; k < hi; k++ {
			share := before[k+1].Sub(before[k])
			for j := range p.Total {
				phase := num.Of(int64(j) * golden % (1 << shareBits))
				upTo := func(k int) num.Int { return low[j].Mul(before[k]).Add(phase).Rsh(shareBits) }
				p.Point(x, k)[j] = m.Made(high[j].Mul(share).Add(upTo(k + 1).Sub(upTo(k))))
			}
		}
	})
}

// emptyBrick returns the verdict that a cut proves for brick k.
func emptyBrick(m *halt.Meter, p *fold.Program, k int, cut brick.Cut) *fold.Infeasible {
	b := &p.Bricks[k]
	no := &fold.Infeasible{Cause: fold.EmptyBrick, Brick: k, Excess: num.Dot(cut, b.RHS)}
	for j, col := range p.A.Cols {
		w := sparse.Dot(col, cut)
		no.Excess = m.Made(no.Excess.Sub(num.Max(w.Mul(b.Min[j]), w.Mul(b.Max[j]))))
	}
	if no.Excess.Sign() <= 0 {
		m.Stop(errUnproved)
	}
	no.Duals = func(_ *halt.Meter, brick int) []num.Int {
		duals := make([]num.Int, len(cut))
		if brick == k {
			num.SubFrom(duals, cut)
		}
		return duals
	}
	return no
}
