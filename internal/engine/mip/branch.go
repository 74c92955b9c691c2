package mip

// The search branches where it expects the bound to rise most on both sides. It expects
// what earlier branches on the same variable have given, for each unit that the variable
// moved: its pseudocosts. Until a variable has some history, both branches are tried out.
// This is reliability branching (Achterberg, Koch and Martin, 2005).

import (
	"cmp"
	"math"
	"slices"
)

var (
	// reliable is the number of branches after which a pseudocost is trusted.
	reliable = 2
	// lookahead is the number of candidates in a row that may be tried without beating the best.
	lookahead = 4
	// Trials get one unit of work in trialShare, and each at most trialNodes times an average node's.
	trialShare = 3
	trialNodes = 2
)

// A probe is a branch whose effect is yet to be recorded.
type probe struct {
	j          int
	up         bool
	distance   float64 // that the variable must move; 0 if there is nothing to record
	from       float64 // the objective before
	inferences int     // the bounds that propagation has changed
}

// history adds up the effects of branches.
type history struct {
	tries, closings  int
	gain, inferences float64 // over the tries that did not close
}

func (t *tree) probe(f fraction, up bool) probe {
	if up {
		return probe{j: f.j, up: true, distance: 1 - f.part, from: t.objective}
	}
	return probe{j: f.j, distance: f.part, from: t.objective}
}

func (t *tree) history(j int, up bool) *history {
	if t.histories == nil {
		t.histories = make([][2]history, t.model.n+t.firstCut)
	}
	if up {
		return &t.histories[j][1]
	}
	return &t.histories[j][0]
}

// learn records the outcome of a branch, once.
func (t *tree) learn(p *probe, result outcome) {
	if p.distance == 0 || result == doubtful {
		return
	}
	for _, h := range [...]*history{t.history(p.j, p.up), &t.overall} {
		h.tries++
		if result == closed {
			h.closings++
		} else {
			h.gain += max(0, t.objective-p.from) / p.distance
			h.inferences += float64(p.inferences)
		}
	}
	p.distance = 0
}

// means returns the pseudocost, the share of the branches that closed, and the
// inferences of a branch. A short history is filled up from the prior.
func (h *history) means(prior effect) effect {
	const weight = 0.1 // of the prior, in tries
	open := float64(h.tries-h.closings) + weight
	return effect{
		gain:       (h.gain + weight*prior.gain) / open,
		closing:    (float64(h.closings) + prior.closing) / float64(h.tries+1),
		inferences: (h.inferences + weight*prior.inferences) / open,
	}
}

type effect struct{ gain, closing, inferences float64 }

// A candidate is a fraction with the gains that are expected of its two branches.
type candidate struct {
	fraction
	down, up effect
	score    float64
}

func (t *tree) rate(f fraction, prior effect) candidate {
	c := candidate{fraction: f, down: t.history(f.j, false).means(prior), up: t.history(f.j, true).means(prior)}
	c.down.gain *= f.part
	c.up.gain *= 1 - f.part
	c.rescore(prior)
	return c
}

var drift, childRule, firstDive, diveEvery, keepCuts = 0, 0, 1, 2, 0.0
var wClosing, wInfer = 1.0, 0.01

// rescore weighs the products of the two branches' effects, each against the prior's.
func (c *candidate) rescore(prior effect) {
	product := func(down, up, mean float64) float64 {
		mean += 1e-9
		p := (down/mean + 1e-3) * (up/mean + 1e-3)
		return p / (p + 1)
	}
	c.score = product(c.down.gain, c.up.gain, prior.gain) +
		wClosing*product(c.down.closing, c.up.closing, 1) +
		wInfer*product(c.down.inferences, c.up.inferences, prior.inferences) +
		1e-4*c.part*(1-c.part)
}

// branch divides the node n, whose relaxation has just been solved, and enters one part.
// If a trial closes one part, n is narrowed to the other instead.
func (t *tree) branch(n *node) {
	prior, basis, objective := t.overall.means(effect{}), t.lp.Basis(), t.objective
	candidates := make([]candidate, len(t.fractions))
	for k, f := range t.fractions {
		candidates[k] = t.rate(f, prior)
	}
	t.meter.Spend(100 * len(candidates))
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })

	best, misses := candidate{score: -1}, 0
	for _, c := range candidates {
		if len(candidates) > 1 && t.deservesTrial(c.j) {
			for _, side := range [...]struct {
				bound
				gain *float64
			}{{c.fraction.down(), &c.down.gain}, {c.fraction.up(), &c.up.gain}} {
				result := t.try(side.bound, t.probe(c.fraction, !side.upper))
				*side.gain, t.objective = max(0, t.objective-objective), objective
				if drift == 0 {
					t.lp.SetBasis(basis)
				}
				if result == closed {
					t.narrow(n, side.opposite())
					return
				}
			}
			c.rescore(prior)
		}
		misses++
		if c.score > best.score {
			best, misses = c, 0
		}
		if misses == lookahead {
			break
		}
	}
	t.lp.SetBasis(basis)
	up := best.part > 0.5
	if childRule == 1 {
		up = true
	} else if childRule == 2 {
	} else if prior.gain > 0 {
		up = best.up.gain <= best.down.gain
	}
	near, far := t.children(n, best.fraction, up)
	t.postpone(far, basis)
	t.enter(near)
}

// children returns the two parts of n, with the one in the given direction first.
func (t *tree) children(n *node, f fraction, up bool) (near, far *node) {
	near, far = t.child(n, f.down()), t.child(n, f.up())
	near.probe, far.probe = t.probe(f, false), t.probe(f, true)
	if up {
		return far, near
	}
	return near, far
}

func (t *tree) deservesTrial(j int) bool {
	return min(t.history(j, false).tries, t.history(j, true).tries) < reliable && !t.model.partial &&
		int64(trialShare)*t.trialWork <= t.work
}

// try solves the relaxation under one more bound, with little work, and takes the bound back.
func (t *tree) try(b bound, p probe) outcome {
	before, mark, result := t.meter.Spent(), len(t.domain.trail), closed
	if t.domain.impose(b) {
		p.inferences = len(t.domain.trail) - mark
		result = t.relax(int64(trialNodes) * t.work / int64(t.nodes))
	}
	if math.IsInf(t.objective, 0) || math.IsNaN(t.objective) {
		t.objective = p.from
	}
	t.learn(&p, result)
	t.domain.undo(mark)
	t.trialWork += t.meter.Spent() - before
	return result
}

// narrow adds a bound to the current node n, which is then visited again.
func (t *tree) narrow(n *node, b bound) {
	n.bounds = append(n.bounds, b)
	if !t.domain.impose(b) {
		t.current = nil
	}
}
