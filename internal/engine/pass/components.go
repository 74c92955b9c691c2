package pass

import (
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/engine/bound/dual"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// partsPerShare is how many parts a core takes at a time. More save on scheduling, and fewer
// even out parts of unequal difficulty.
const partsPerShare = 4

// components solves the bricks of a program without linking rows side by side. It finds a point of
// each, so that a deadline meets a whole solution, and then the cheapest.
//
// Each gets the whole program's gap, and an equal part of its offset. That falls short only if
// their costs differ in sign, and then the gap is halved.
func components(m *halt.Meter, p *fold.Program, best *incumbent, rest Chain) bool {
	if p.Link == nil || len(p.Total) > 0 || len(p.Bricks) < 2 {
		return false
	}
	m.Reserve("a solution", len(p.Bricks), 32*p.Dim()+256)
	parts, report := make([]incumbent, len(p.Bricks)), rest.Report
	rest.Report = fold.Silence
	each := func(phase string, do func(*halt.Meter, *fold.Program, *incumbent)) {
		par.EachReported(m, len(parts), partsPerShare, report.Phase(phase), func(m *halt.Meter, lo, hi int) {
			for k := lo; k < hi; k++ {
				do(m, &fold.Program{A: p.A, Link: p.Link, Bricks: p.Bricks[k : k+1], General: p.General}, &parts[k])
			}
		})
	}
	each("fit", func(m *halt.Meter, q *fold.Program, part *incumbent) {
		part.Cost, part.Bound = num.Inf, num.NegInf
		if rest.Solve(m, q.WithoutCost(), part); part.Found {
			part.Cost, part.Bound = q.Cost(m, part.Best), dual.Value(m, q, make([]num.Int, len(p.A.Rows)), num.One)
		}
	})
	if k := slices.IndexFunc(parts, func(part incumbent) bool { return part.Refuted() }); k >= 0 {
		best.Explain = func(m *halt.Meter) *fold.Infeasible { return parts[k].Explain(m).InBrick(k) }
		best.Raise(num.Inf)
		return true
	}
	defer gather(p, parts, best) // also if m is stopped
	offset := best.Offset.Quo(num.Of(len(parts)))
	for gap := best.Gap; !gather(p, parts, best); {
		each("branch", func(m *halt.Meter, q *fold.Program, part *incumbent) {
			if part.Gap, part.Offset = gap, offset; !part.Done() {
				rest.Solve(m, q, part)
			}
		})
		if gap != nil {
			gap = new(big.Rat).Quo(gap, big.NewRat(2, 1))
		}
	}
	return true
}

// gather gives best the solution that the parts make, the sum of their bounds and any ray, and
// reports whether it is then done.
func gather(p *fold.Program, parts []incumbent, best *incumbent) bool {
	var cost, bound num.Int
	x := make([]num.Int, 0, len(parts)*p.Dim())
	for k, part := range parts {
		x, cost, bound = append(x, part.Best...), cost.Add(part.Cost), bound.Add(part.Bound)
		if part.Ray != nil && best.Ray == nil {
			best.Ray = make([]num.Int, cap(x))
			copy(p.Point(best.Ray, k), part.Ray)
		}
	}
	best.Offer(x, cost)
	best.Raise(bound)
	return best.Done()
}
