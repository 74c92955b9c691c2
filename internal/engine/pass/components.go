package pass

import (
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/engine/bound/dual"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

const (
	// In the first round a part gets firstWork for each position and row, and in each further one
	// workGrowth times as much. A search starts afresh in each round, from what the last has found.
	firstWork, workGrowth = 1 << 15, 16

	// Gathering writes out a whole solution, so it waits for gatherWork of search for each position.
	gatherWork = 16

	// The parts are dealt out to the cores in about so many shares.
	shares = 256
)

// components solves the independent parts of a program side by side. It first looks for any solution of
// each, and then goes in rounds, so that at a deadline no hard part has kept the others from their turn.
//
// Each part gets the whole program's gap, and an equal part of its offset. That falls short only if
// their costs differ in sign, and then the gap is halved.
func components(m *halt.Meter, p *fold.Program, best *incumbent, rest Chain) bool {
	parts := Split(m, p)
	if parts == nil {
		return false
	}
	c := &composite{Parts: parts, p: p, best: best, fixedCost: p.Cost(m, parts.Fixed), found: make([]*incumbent, len(parts.List))}
	whole := best.Explain
	best.Explain = func(m *halt.Meter) *fold.Infeasible {
		if no := c.explain(m); no != nil {
			return no
		}
		return whole(m)
	}
	for n, part := range parts.List {
		found := fold.NewIncumbent[[]num.Int](num.Inf)
		found.Gap, found.Offset = best.Gap, best.Offset.Add(c.fixedCost).Quo(num.Of(len(parts.List)))
		found.Raise(dual.Value(m, part.Program, make([]num.Int, part.Rows()), num.One))
		if best.Found {
			x := part.Project(best.Best)
			found.Offer(x, part.Cost(m, x))
		}
		c.found[n] = found
	}
	silent := rest
	silent.Report = fold.Silence
	each := func(phase string, open []int, work float64, search func(*halt.Meter, *fold.Program, *incumbent)) {
		par.EachReported(m, len(open), 1+len(open)/shares, rest.Report.Phase(phase), func(m *halt.Meter, lo, hi int) {
			for _, n := range open[lo:hi] {
				q := parts.List[n].Program
				m.Within(work*float64(q.Positions()+q.Rows()), func() { search(m, q, c.found[n]) })
			}
		})
	}
	defer c.gather() // also if m is stopped
	if !best.Found && p.HasCost() && len(parts.List) > 1 {
		each("fit", c.open(), firstWork, func(m *halt.Meter, q *fold.Program, found *incumbent) {
			some := fold.NewIncumbent[[]num.Int](num.Inf)
			silent.Solve(m, q.WithoutCost(), some)
			Adopt(m, q, some, found)
		})
	}
	for work := float64(firstWork); !c.gather(); work *= workGrowth {
		open := c.open()
		if len(open) == 1 { // it need not share the time, and can tell of what it finds as it goes
			due := int64(0)
			c.found[open[0]].Changed = func() {
				if !best.Found || m.Spent() >= due {
					c.gather()
					due = m.Spent() + gatherWork*int64(len(parts.Fixed))
				}
			}
			rest.Solve(m, parts.List[open[0]].Program, c.found[open[0]])
		} else {
			each("branch", open, work, silent.Solve)
		}
	}
	return true
}

// A composite is a program that is being solved part by part.
type composite struct {
	*Parts
	p         *fold.Program
	best      *incumbent
	fixedCost num.Int
	found     []*incumbent // by part
}

// open returns the parts that are not done. It narrows their gap if there are none.
func (c *composite) open() (parts []int) {
	for n, found := range c.found {
		if !found.Done() {
			parts = append(parts, n)
		}
	}
	for n := 0; n < len(c.found) && parts == nil; n++ {
		c.found[n].Gap = new(big.Rat).Quo(c.found[n].Gap, big.NewRat(2, 1))
	}
	return parts
}

// gather gives best what is known of the parts, and reports whether it is then done.
func (c *composite) gather() bool {
	cost, bound, solved := c.fixedCost, c.fixedCost, true
	for _, found := range c.found {
		if found.Refuted() {
			c.best.Raise(num.Inf)
			return true
		}
		cost, bound, solved = cost.Add(found.Cost), bound.Add(found.Bound), solved && found.Found
	}
	if solved && cost.Less(c.best.Cost) {
		x := slices.Clone(c.Fixed)
		for n, part := range c.List {
			part.into(x, c.found[n].Best)
		}
		c.best.Offer(x, cost)
	}
	for n, found := range c.found {
		if solved && found.Ray != nil {
			c.best.Ray = c.List[n].into(make([]num.Int, len(c.Fixed)), found.Ray)
			break
		}
	}
	c.best.Raise(bound)
	return c.best.Done()
}

// explain returns the cause of a "no", if the prices of a unimodular part give it.
func (c *composite) explain(m *halt.Meter) *fold.Infeasible {
	n := slices.IndexFunc(c.found, (*incumbent).Refuted)
	if n < 0 || c.p.General {
		return nil
	}
	r, no := dual.Fit(m, brick.NewShape(c.p.A), c.p, num.Zeros(len(c.Fixed)), fold.Silence)
	if no != nil {
		return no
	}
	if no = c.found[n].Explain(m); no.Cause != fold.NoRealPoint {
		return nil
	}
	prices := make([]num.Int, len(c.p.Total))
	for i, row := range c.List[n].Links {
		prices[row] = no.Prices[i]
	}
	return r.Prove(prices)
}
