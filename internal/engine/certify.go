package engine

// A certificate is made after the solve, and is about the program as the caller gave it. With the
// bound as a cutoff, that program has no solution, and that is what is proved:
//
//  1. The multipliers of the engine's verdict, or the duals of its relaxation, mostly show that at
//     once. If not, their reduced costs fix most variables. Many alike bricks are aggregated instead.
//  2. What is left is propagated, divided into its independent parts, and relaxed, for as long as it shrinks.
//  3. The tree of package mip searches the rest, with a log.

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/proof"
	"github.com/unimod/unimod/internal/engine/search"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/vipr"
)

const (
	// A hint that fixes few variables is tried again after each of so many passes of propagation.
	hintPasses = 2

	// Step 2 is repeated if it has fixed at least one variable in shrinkShare.
	shrinkShare = 5

	// Independent parts are searched for firstWork each, and then for workGrowth times as long, and so on.
	firstWork, workGrowth = 1 << 20, 4
)

// Evidence returns what helps to prove a verdict of [Solve] on h: either its "no", or else a bound. That
// is multipliers for the rows, with a CostWeight for a bound. It may also be a class for each coordinate of each
// type, such that the sums over the classes have the same verdict; 0 is no class. Both may be nil.
func Evidence(m *halt.Meter, h *fold.Huge, no *fold.Infeasible, bound num.Int) (multipliers *fold.Infeasible, classes []num.Int) {
	switch {
	case no != nil && no.Duals != nil:
		return no, nil
	case no != nil && no.Cause != fold.NoIntegerPoint:
		return nil, nil
	}
	p, _ := compress(m, withSlack(m, h))
	if no != nil {
		p.Program, bound = p.WithoutCost(), num.Inf
	}
	multipliers, classes = search.Evidence(m, p.Program, bound.Sub(h.Offset))
	if multipliers != nil {
		multipliers = p.proof(multipliers)
	}
	if len(classes) > 0 {
		classes = p.byType(h, classes)
	}
	return multipliers, classes
}

// A Hint is [Evidence] in the terms of a certificate's program. Any will do, even none, but a good
// one spares the simplex method on the whole.
type Hint struct {
	Prices     []num.Int // by row; a positive one is on its lower bound
	CostWeight num.Int
	Classes    []num.Int // by variable
}

// Certify proves a claim that [Solve] has arrived at, and writes its certificate to o.Proof. The
// error is that of the context, of the writer or of a limit.
func Certify(m *halt.Meter, o Options, state func(*halt.Meter) (*vipr.Program, vipr.Claim, Hint)) error {
	if *o.Proof == nil { // a front end may say "no" before it calls Solve
		return errNilWriter
	}
	return halt.Under(m.Context(), m, func(m *halt.Meter) error {
		p, claim, hint := state(m)
		w := newMonitor(&fold.Huge{Scale: p.Scale}, o)
		c := certifier{m, fold.Reporter(w.report).Phase("prove")}
		var log *proof.Log
		refute := func() {
			c.progress(0, 0)
			c.follow(log, hint)
			c.refute(log)
		}
		var conclusion *vipr.Constraint
		if !claim.Feasible {
			log = proof.New(m, p, nil)
			refute()
			conclusion = log.Conclusion()
		} else if len(p.Cost) > 0 {
			log, w.cost, w.bound = proof.New(m, p, p.Cost), claim.Cost, claim.Bound
			conclusion = log.BoundCost(claim.Bound, refute)
		}
		p.Write(*o.Proof, claim, conclusion)
		return nil
	})
}

type certifier struct {
	meter    *halt.Meter
	progress func(nodes, total int)
}

// follow draws the conclusions of a hint. That may rest on bounds which the engine has derived from rows.
func (c certifier) follow(log *proof.Log, hint Hint) {
	if len(hint.Classes) > 0 && !log.Closed() {
		sums := log.Aggregate(numbered(c.meter, hint.Classes))
		c.refute(sums)
		log.Close(sums.Refutation())
	}
	for pass := 0; hint.Prices != nil && !log.Closed(); pass++ {
		before := log.Free()
		if log.Follow(hint.Prices, hint.CostWeight); log.Closed() || pass == hintPasses || 2*log.Free() < before {
			return
		}
		log.PropagateAll()
	}
}

// numbered renumbers classes from 0, and gives one of its own to each variable that has none.
func numbered(m *halt.Meter, classes []num.Int) []int {
	numbers, index := make([]int, len(classes)), map[int64]int{}
	for j, class := range classes {
		m.Spend(30)
		key, _ := class.Word()
		if key == 0 {
			key = -1 - int64(j)
		}
		if _, seen := index[key]; !seen {
			index[key] = len(index)
		}
		numbers[j] = index[key]
	}
	return numbers
}

// refute closes the one node of a log, if its program has no solution below its cutoff.
func (c certifier) refute(log *proof.Log) {
	for !log.Closed() {
		log.Reduce()
		before := log.Free()
		shrunken := func() bool { return log.Closed() || shrinkShare*(before-log.Free()) >= max(before, 1) }
		if log.PropagateAll(); shrunken() {
			continue
		}
		if log.Reduce(); log.Closed() {
			return
		}
		if parts := log.Parts(); parts != nil {
			c.refuteParts(log, parts)
			return
		}
		p, _ := log.Program()
		relaxed := simplex.Solve(c.meter, p, nil)
		if log.Relaxed(relaxed); !shrunken() {
			mip.Refute(c.meter, log, relaxed, c.progress)
			return
		}
	}
}

// refuteParts is refute for a program that falls into parts. It first searches them without a log, until one
// has no solution or their bounds add up to the cutoff. A tree of the whole would be the product of theirs.
func (c certifier) refuteParts(log *proof.Log, parts []*proof.Log) {
	_, cutoff := log.Program()
	found := slices.Repeat([]fold.Incumbent[[]num.Int]{*fold.NewIncumbent[[]num.Int](num.Inf)}, len(parts))
	for work, open := float64(firstWork), true; open; work *= workGrowth {
		var sum num.Int
		open = false
		for k, part := range parts {
			p, _ := part.Program()
			if best := &found[k]; !best.Done() && !c.meter.Within(work, func() { mip.Solve(c.meter, p, best, mip.Options{}) }) {
				open = true
			} else if best.Refuted() {
				c.refute(part)
				log.Close(part.Refutation())
				return
			}
			sum = sum.Add(found[k].Bound)
		}
		if !sum.Less(cutoff) {
			var bounds []*vipr.Constraint
			for k, part := range parts {
				bounds = append(bounds, part.BoundCost(found[k].Bound, func() { c.refute(part) }))
			}
			log.CloseByParts(bounds)
			return
		}
	}
}
