package search

import (
	"github.com/unimod/unimod/internal/engine/complete/configuration"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// columnsDelay is the work before column generation starts on single bricks. Cuts close most gaps sooner.
const columnsDelay = 1 << 24

// generateColumns bounds p by the integer hulls of its bricks (Dantzig and Wolfe, 1960), and dives for
// solutions from there. Unless the bricks are unimodular, that can be far above the flat relaxation.
func generateColumns(m *halt.Meter, p *fold.Program, best *incumbent) {
	h := &fold.Huge{A: p.A, Link: p.Link, Total: p.Total}
	for _, b := range p.Bricks {
		m.Spend(20)
		t := fold.Type{Count: num.One, RHS: b.RHS, Min: b.Min, Max: b.Max, Cost: b.Cost}
		if b.Shape != nil {
			t.A, t.Link = b.Shape.A, &sparse.Matrix{Cols: fold.Of(&b, p.Link.Cols)}
		}
		h.Types = append(h.Types, t)
	}
	fold.Restatement[[]num.Int, [][]fold.Term]{Lift: h.Sums}.Search(m, best, func(terms *fold.Incumbent[[][]fold.Term]) {
		configuration.Generate(m, h, terms)
	})
}
