package dual

import (
	"slices"
	"sync"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// Fit returns a FarkasSearch with a point of each brick, which it makes from x in place. If p has no Link,
// A times their residual is 0. It returns a verdict instead if one of these simple tests fails.
func Fit(m *halt.Meter, shape *brick.Shape, p *fold.Program, x []num.Int, report fold.Reporter) (*FarkasSearch, *fold.Infeasible) {
	sum := make([]num.Int, p.Dim())
	var mu sync.Mutex
	empty, emptyCut := len(p.Bricks), brick.Cut(nil) // the first
	par.EachReported(m, len(p.Bricks), p.Grain(), report.Phase("fit"), func(m *halt.Meter, lo, hi int) {
		solver, part := shape.Solvers(m), make([]num.Int, p.Dim())
		k, cut := lo, brick.Cut(nil)
		for ; k < hi && cut == nil; k++ {
			b, point := &p.Bricks[k], p.Point(x, k)
			cut = solver(b).Fit(point, b.RHS, b.Min, b.Max)
			num.AddTo(fold.Of(b, part), point)
		}
		mu.Lock()
		defer mu.Unlock()
		num.AddTo(sum, part)
		if cut != nil && k-1 < empty {
			empty, emptyCut = k-1, cut
		}
	})
	if emptyCut != nil {
		return nil, emptyBrick(m, p, empty, emptyCut)
	}
	r := &FarkasSearch{meter: m, shape: shape, Program: p, X: x, Unmet: slices.Clone(p.Total), checked: map[string]bool{}}
	num.SubFrom(r.Unmet, p.Linked(sum))
	if p.Link != nil {
		return r, nil
	}
	for _, row := range p.A.Rows {
		m.Spend(len(row))
		if sign := sparse.Dot(row, r.Unmet).Sign(); sign != 0 {
			prices := make([]num.Int, p.Dim())
			for _, entry := range row {
				prices[entry.At] = num.Of(sign).Mul(num.Of(entry.Value))
			}
			return nil, r.verdict(prices, num.Dot(prices, r.Unmet))
		}
	}
	return r, r.oneCoordinate()
}

// emptyBrick returns the verdict that a cut proves for brick k.
func emptyBrick(m *halt.Meter, p *fold.Program, k int, cut brick.Cut) *fold.Infeasible {
	no := Farkas(m, p.Alone(k), cut)
	if no == nil {
		m.Stop(ErrUnproved)
	}
	return no.InBrick(p, k)
}
