package search

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/engine/complete/configuration"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// columnsDelay is the work before column generation starts on single bricks. Cuts close most gaps sooner.
const columnsDelay = 1 << 23

// generateColumns bounds p by the integer hulls of its bricks (Dantzig and Wolfe, 1960), and dives for
// solutions from there. Unless the bricks are unimodular, that can be far above the flat relaxation.
//
// Equal bricks become one type with a Count. If that halves their number, p gets all the methods for such types,
// which do not try the equal bricks in one order after another.
func generateColumns(m *halt.Meter, p *fold.Program, best *incumbent) {
	h, classes := &fold.Huge{A: p.A, Link: p.Link, Total: p.Total}, equalBricks(m, p)
	for _, class := range classes {
		b := &p.Bricks[class[0]]
		t := fold.Type{Count: num.Of(len(class)), RHS: b.RHS, Min: b.Min, Max: b.Max, Cost: b.Cost}
		if b.Shape != nil {
			t.A, t.Link = b.Shape.A, &sparse.Matrix{Cols: fold.Of(b, p.Link.Cols)}
		}
		h.Types = append(h.Types, t)
	}
	lift := func(types [][]fold.Term) []num.Int {
		x := make([]num.Int, p.Positions())
		m.Spend(len(x))
		for at, class := range classes {
			for _, term := range types[at] {
				count, _ := term.Count.Word()
				for _, k := range class[:count] {
					copy(p.Point(x, k), term.Point)
				}
				class = class[count:]
			}
		}
		return x
	}
	fold.Restatement[[]num.Int, [][]fold.Term]{Lift: lift}.Search(m, best, func(terms *fold.Incumbent[[][]fold.Term]) {
		if 2*len(classes) <= len(p.Bricks) {
			configuration.Solve(m, h, terms, fold.Silence)
		} else if p.HasCost() {
			configuration.Generate(m, h, terms)
		}
	})
}

// equalBricks returns the bricks of p in classes of equal ones.
func equalBricks(m *halt.Meter, p *fold.Program) (classes [][]int) {
	compare := func(k, l int) int {
		a, b := &p.Bricks[k], &p.Bricks[l]
		m.Spend(4*a.Size() + len(a.RHS))
		by := func(v, w []num.Int) int { return slices.CompareFunc(v, w, num.Int.Cmp) }
		return cmp.Or(a.First()-b.First(), by(a.RHS, b.RHS), by(a.Cost, b.Cost), by(a.Min, b.Min), by(a.Max, b.Max))
	}
	order := make([]int, len(p.Bricks))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, compare)
	for at, k := range order {
		if at == 0 || compare(order[at-1], k) != 0 || p.Matrix(order[at-1]) != p.Matrix(k) {
			classes = append(classes, nil)
		}
		classes[len(classes)-1] = append(classes[len(classes)-1], k)
	}
	return classes
}
