package mip

// Cuts are added at the root, in rounds, and stay for as long as they bind there.

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// Raising any of these gives a better bound at the root, and larger relaxations at each node.
const (
	// A round adds up to leastCuts cuts, and one more for every rowsPerCut rows. It tries
	// triesPerCut times as many.
	leastCuts, rowsPerCut, triesPerCut = 100, 3, 3

	// Cutting ends after mostRounds, or after stalledRounds in a row that raise the objective by
	// less than stallShare of what all have. A round counts twice while none has raised it.
	mostRounds, stalledRounds = 50, 4
	stallShare                = 0.001

	// All cuts are dropped unless they close leastClosed of the gap that is known by then.
	leastClosed = 1.0 / 16

	// mostCosine is how nearly parallel two cuts of one round may be.
	mostCosine = 0.8
)

type cutting struct {
	firstCut        int // the number of rows that are not cuts
	rounds, stalled int
	first, last     float64       // the objective before any round and before the last
	uncut           simplex.Basis // the optimal basis before any round
	over            bool
}

// record notes the objective before a round, and reports whether the round is worth making.
func (c *cutting) record(objective float64) bool {
	c.stalled++
	if c.rounds == 0 {
		c.first = objective
	}
	if c.rounds == 0 || objective-c.last > integrality+stallShare*(objective-c.first) {
		c.stalled = 0
	}
	if objective-c.first <= integrality && c.rounds > 0 {
		c.stalled++
	}
	c.last = objective
	c.rounds++
	return c.rounds <= mostRounds && c.stalled < stalledRounds
}

// addCuts adds a round of cuts to the root, whose relaxation has just been solved, and drops
// the cuts that no longer bind. In the end it drops all if they have hardly raised the
// objective. It reports whether it has changed the program.
func (t *tree) addCuts() bool {
	c := &t.cutting
	if c.over || !schedule.Cuts.Applies(t.meter, t.traits()) || t.least.IsInf() || t.model.columnBits > entryBits {
		c.over = true
		return false
	}
	if c.rounds == 0 {
		c.uncut = t.rootBasis
	}
	var cuts []cut
	worthwhile := c.record(t.objective)
	if worthwhile {
		most := leastCuts + c.firstCut/rowsPerCut
		cuts = t.choose(t.separate(triesPerCut*most), most)
	}
	c.over = len(cuts) == 0
	if c.over && c.rounds == 1 {
		return false
	}
	p, basis := withoutSlackCuts(t.restricted(), t.rootBasis, t.firstCut)
	if all := len(c.uncut); c.over && !t.cutsPay() {
		p.Rows, p.Min, p.Max, basis = p.Rows[:c.firstCut], p.Min[:all], p.Max[:all], c.uncut
	}
	for _, cut := range cuts {
		row := make(sparse.Vector[num.Int], 0, len(cut.row))
		for _, e := range cut.row {
			row.Append(e.At, num.Of(e.Value))
		}
		p.Rows, p.Min, p.Max = append(p.Rows, row), append(p.Min, num.Of(cut.least)), append(p.Max, num.Inf)
		basis = append(basis, floating.Basic)
	}
	t.load(p, basis)
	return true
}

// cutsPay reports whether the cuts have closed enough of the gap to be worth their rows at every node.
func (t *tree) cutsPay() bool {
	least := integrality
	if !t.best.Cost.IsInf() {
		least += leastClosed * (t.model.floatCost(t.best.Cost) - t.first)
	}
	return t.last-t.first > least
}

// withoutSlackCuts drops the cuts that are basic from p, whose bounds it overwrites, and from a basis.
func withoutSlackCuts(p *simplex.Program, basis simplex.Basis, firstCut int) (*simplex.Program, simplex.Basis) {
	n := len(p.Cost)
	q := &simplex.Program{Cost: p.Cost, Rows: slices.Clone(p.Rows[:firstCut]), Min: p.Min[:n+firstCut], Max: p.Max[:n+firstCut]}
	kept := slices.Clone(basis[:n+firstCut])
	for j := len(kept); j < len(basis); j++ {
		if basis[j] != floating.Basic {
			q.Rows, q.Min, q.Max, kept = append(q.Rows, p.Rows[j-n]), append(q.Min, p.Min[j]), append(q.Max, p.Max[j]), append(kept, basis[j])
		}
	}
	return q, kept
}

// choose returns the deepest cuts that are not nearly parallel to deeper ones, with about
// as many entries as the program has at most.
func (t *tree) choose(cuts []cut, most int) (chosen []cut) {
	slices.SortStableFunc(cuts, func(a, b cut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	dense := make([]float64, t.model.n)
	room := entries(t.program.Rows[:t.firstCut]) + t.model.n
	for _, c := range cuts {
		if len(chosen) == most || room < 0 {
			break
		}
		for _, e := range c.row {
			dense[e.At] = float64(e.Value)
		}
		parallel := slices.ContainsFunc(chosen, func(other cut) bool {
			t.meter.Spend(len(other.row))
			product := 0.0
			for _, e := range other.row {
				product += dense[e.At] * float64(e.Value)
			}
			return product >= mostCosine*c.norm*other.norm
		})
		for _, e := range c.row {
			dense[e.At] = 0
		}
		if !parallel {
			chosen, room = append(chosen, c), room-len(c.row)
		}
	}
	return chosen
}
