// Package pass restates a compressed program as smaller or better ones, and lifts what is found of those.
package pass

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/aggregate"
	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

type incumbent = fold.Incumbent[[]num.Int]

// A step restates p, has the rest solve that, and reports true. Or it reports false, and has done nothing.
type step func(m *halt.Meter, p *fold.Program, best *incumbent, rest Chain) (applied bool)

// passes lists the passes in the order in which a program goes through them. Package engine has made
// two before, which cannot be left out: ranges to slack columns, and Count bricks to one.
var passes []row

type row struct {
	*schedule.Method
	run step
}

func init() { // and no initializer, since each step leads back to the table
	passes = []row{
		{schedule.Pass("transpose", schedule.Layers), transpose},
		{schedule.Pass("zeros", schedule.Unimodular|schedule.PlainSum), dropZeros},
		{schedule.Pass("tighten", schedule.General), tighten},
		{schedule.Pass("components", 0), components},
	}
}

// A Chain is the passes that a program has yet to go through, and what comes after them.
type Chain struct {
	Search  func(*halt.Meter, *fold.Program, *incumbent, fold.Reporter) // until the incumbent is done
	Explain func(*halt.Meter, *fold.Program) *fold.Infeasible           // for a program without a solution
	Report  fold.Reporter

	next int
}

// Solve searches p until best is done.
func (c Chain) Solve(m *halt.Meter, p *fold.Program, best *incumbent) {
	best.Explain = func(m *halt.Meter) *fold.Infeasible { return c.Explain(m, p) }
	traits := Traits(p)
	for _, pass := range passes[c.next:] {
		if c.next++; pass.Applies(m, traits) && pass.run(m, p, best, c) {
			return
		}
	}
	c.Search(m, p, best, c.Report)
}

// Traits returns those of p that take no work to tell.
func Traits(p *fold.Program) schedule.Traits {
	return schedule.Costs.If(p.HasCost()) | schedule.General.If(p.General) | schedule.Unimodular.If(!p.General) |
		schedule.PlainSum.If(p.Link == nil) | schedule.Layers.If(p.LayerRows > 0) | schedule.ManyBricks.If(aggregate.Pays(p))
}

// Adopt gives best the verdict of a search of p without its costs.
func Adopt(m *halt.Meter, p *fold.Program, some, best *fold.Incumbent[[]num.Int]) {
	if some.Found {
		best.Offer(some.Best, p.Cost(m, some.Best))
	} else if some.Refuted() {
		best.Explain = some.Explain
		best.Raise(num.Inf)
	}
}

// A restatement is one of a compressed program as another.
type restatement = fold.Restatement[[]num.Int, []num.Int]

// tighten propagates the bounds. That holds for integer points only, so no certificate comes back through it.
func tighten(m *halt.Meter, p *fold.Program, best *incumbent, rest Chain) bool {
	q := propagate.Tighten(m, p)
	if q == nil {
		best.Raise(num.Inf)
		return true
	}
	restatement{Lift: fold.Same, Project: fold.Same, Faithful: true, LiftRay: fold.Same}.Search(m, best, func(inner *incumbent) { rest.Solve(m, q, inner) })
	return true
}
