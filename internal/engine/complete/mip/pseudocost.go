package mip

// The search expects of a branch what earlier branches on the same variable, in the same
// direction, have given: a rise of the objective for each unit that the variable moved (its
// pseudocost), a chance to close the node, and inferences by propagation. The last two decide
// where the costs are flat. This is hybrid branching (Achterberg and Berthold, 2009).

const (
	// The weights of the other two effects beside that of the rise.
	closingWeight, inferenceWeight = 0.1, 0.001
	// balanceWeight is that of a part near one half, beside the inferences.
	balanceWeight = 0.01
	// priorWeight is how many branches the mean over all variables counts for in a variable's history.
	priorWeight = 0.1
	// leastEffect stands in for a smaller share of the mean effect, so that the other branch still counts.
	leastEffect = 1e-3
)

// An observation is a branch whose effect is yet to be recorded.
type observation struct {
	j          int
	up         bool
	distance   float64 // that the variable must move; 0 if there is nothing to record
	from       float64 // the objective before
	inferences int     // the bounds that propagation has changed
}

// observation returns that of a branch on a fraction of the last relaxation.
func (t *tree) observation(f fraction, up bool) observation {
	if up {
		return observation{j: f.j, up: true, distance: 1 - f.part, from: t.objective}
	}
	return observation{j: f.j, distance: f.part, from: t.objective}
}

// A history adds up the effects of branches.
type history struct {
	tries, closings  int
	rise, inferences float64 // over the tries that did not close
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
func (t *tree) learn(l *observation, result outcome) {
	if l.distance == 0 || result == doubtful {
		return
	}
	news := lesson{*l, history{tries: 1, closings: 1}}
	if result != closed {
		news.effect = history{tries: 1, rise: max(0, t.objective-l.from) / l.distance, inferences: float64(l.inferences)}
	}
	if t.record(news); t.worker {
		t.lessons = append(t.lessons, news)
	}
	l.distance = 0
}

func (t *tree) record(l lesson) {
	for _, h := range [...]*history{t.history(l.j, l.up), &t.overall} {
		h.tries, h.closings = h.tries+l.effect.tries, h.closings+l.effect.closings
		h.rise, h.inferences = h.rise+l.effect.rise, h.inferences+l.effect.inferences
	}
}

// An effect is what a branch is expected to do.
type effect struct{ rise, closing, inferences float64 }

// mean returns the mean effect, for a variable that moves by some distance.
func (h *history) mean(prior effect, distance float64) effect {
	open := float64(h.tries-h.closings) + priorWeight
	return effect{
		rise:       distance * (h.rise + priorWeight*prior.rise) / open,
		closing:    (float64(h.closings) + prior.closing) / float64(h.tries+1),
		inferences: (h.inferences + priorWeight*prior.inferences) / open,
	}
}

// A candidate is a fraction with the effects of its two branches.
type candidate struct {
	fraction
	effects [2]effect // down and up
	score   float64
}

func (t *tree) rate(f fraction, prior effect) candidate {
	c := candidate{fraction: f, effects: [2]effect{t.history(f.j, false).mean(prior, f.part), t.history(f.j, true).mean(prior, 1-f.part)}}
	c.rescore(prior)
	return c
}

// rescore weighs the products of the two branches' effects. Among equals it prefers a part near one half.
func (c *candidate) rescore(prior effect) {
	product := func(down, up, mean float64) float64 { // from 0 to 1
		mean += integrality
		p := (down/mean + leastEffect) * (up/mean + leastEffect)
		return p / (p + 1)
	}
	down, up := c.effects[0], c.effects[1]
	c.score = product(down.rise, up.rise, prior.rise) +
		closingWeight*product(down.closing, up.closing, 1) +
		inferenceWeight*(product(down.inferences, up.inferences, prior.inferences)+balanceWeight*c.part*(1-c.part))
}
