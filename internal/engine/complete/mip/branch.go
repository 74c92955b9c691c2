package mip

// Until a variable has some history, both its branches are tried out before it is chosen.
// This is reliability branching (Achterberg, Koch and Martin, 2005).

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/linear/simplex"
)

// Raising any of these makes the tree smaller and its nodes dearer.
const (
	reliable  = 2 // the number of branches after which a history is trusted
	lookahead = 4 // the number of candidates in a row that may fail to beat the best

	trialShare = 1.0 / 3 // of the work
	trialNodes = 2       // the work of one trial, in average nodes
)

// branch divides the node n, whose relaxation has just been solved, and enters the upper part,
// which in an equation fixes more. If a trial closes one part, n is narrowed to the other instead.
func (t *tree) branch(n *node) {
	prior, basis := t.overall.mean(effect{}, 1), t.lp.Basis()
	candidates := make([]candidate, len(t.fractions))
	for k, f := range t.fractions {
		candidates[k] = t.rate(f, prior)
	}
	t.meter.Spend(100 * len(candidates))
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Or(cmp.Compare(b.score, a.score), a.j-b.j) })

	best, misses := candidates[0], 0
	for k, c := range candidates {
		if len(candidates) > 1 && t.deservesTrial(c.j) {
			for side, b := range [...]bound{c.down(), c.up()} {
				result, rise := t.try(b, t.observation(c.fraction, !b.upper), basis)
				if result == closed {
					t.narrow(n, b.opposite())
					return
				}
				c.effects[side].rise = rise
			}
			c.rescore(prior)
		}
		misses++
		if k == 0 || c.score > best.score {
			best, misses = c, 0
		}
		if misses == lookahead {
			break
		}
	}
	down, up := t.child(n, best.down()), t.child(n, best.up())
	down.observation, up.observation = t.observation(best.fraction, false), t.observation(best.fraction, true)
	t.postpone(down, basis)
	t.enter(up)
}

func (t *tree) deservesTrial(j int) bool {
	tries := min(t.history(j, false).tries, t.history(j, true).tries)
	return tries < reliable && !t.model.partial && float64(t.trialWork) <= trialShare*float64(t.work())
}

// try solves the relaxation under one more bound, with little work, and returns how far its
// objective rises. It then goes back to the node's domain and basis.
func (t *tree) try(b bound, l observation, basis simplex.Basis) (result outcome, rise float64) {
	before, mark := t.meter.Spent(), len(t.domain.trail)
	result = closed
	if t.domain.impose(b) {
		l.inferences = len(t.domain.trail) - mark
		result = t.relax(trialNodes * t.work() / int64(t.nodes))
	}
	if result == fractional || result == paused {
		rise = max(0, t.objective-l.from)
	}
	t.learn(&l, result)
	t.domain.undo(mark)
	t.lp.SetBasis(basis)
	t.objective = l.from
	t.trialWork += t.meter.Spent() - before
	return result, rise
}

// narrow adds a bound to the current node n, which is then visited again.
func (t *tree) narrow(n *node, b bound) {
	n.bounds = append(n.bounds, b)
	if !t.domain.impose(b) {
		t.current = nil
	}
}
