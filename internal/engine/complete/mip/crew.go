package mip

// A tree that has grown large hands its nodes to a crew of workers, each with a domain and a relaxation of
// its own. They work in shifts. Before a shift the best open nodes are dealt out, and after it the tree takes
// back what is open, and all learn what each has found. The size of the crew and the length of a shift
// depend on counted work alone, so the result is the same on any number of cores.

import (
	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

const (
	// The crew starts once the tree has done crewWork and has nodesPerWorker open nodes for two. It
	// doubles each time that the work grows by crewGrowth, up to largestCrew.
	crewWork, crewGrowth, nodesPerWorker, largestCrew = 1 << 23, 8, 4, 16

	// crewBytes is the most memory that a crew may need.
	crewBytes = 1 << 29

	// A shift is the work of shiftNodes average nodes, and at least shortestShift. A worker is dealt
	// at most hand nodes for it.
	shiftNodes, shortestShift, hand = 4, 1 << 20, 32
)

// A lesson is the outcome of a branch, as a worker passes it on.
type lesson struct {
	observation
	effect history
}

// hire adds the workers that the tree has work for by now.
func (t *tree) hire() {
	size := max(2, 2*len(t.crew))
	if t.work() < t.hireAt || t.open.Len() < size*nodesPerWorker || size > largestCrew || !schedule.Crew.Applies(t.meter, t.traits()) {
		return
	}
	t.hireAt = crewGrowth * t.work()
	if float64(size)*memory(t.program) > crewBytes {
		return
	}
	t.meter.ReserveBytes("branch and cut", float64(size)*memory(t.program))
	if t.current != nil && len(t.crew) == 0 {
		t.postpone(t.current, t.lp.Basis())
		t.current = nil
	}
	for len(t.crew) < size {
		twin := new(halt.Meter)
		t.meter.As(twin, func() { t.crew = append(t.crew, t.newWorker(twin)) })
	}
}

func (t *tree) newWorker(m *halt.Meter) *tree {
	w := newTree(m, t.snapshot.program, nil, new(incumbent), t.settings)
	w.root, w.path, w.current, w.worker = t.root, []*node{t.root}, nil, true
	w.firstCut, w.domain.orders, w.rootProof, w.rootBasis = t.firstCut, t.domain.orders, t.rootProof, t.rootBasis
	w.snapshot, w.progress = t.snapshot, nil
	return w
}

// shift deals out the open nodes, lets the crew work on them, and gathers the results in a fixed order.
func (t *tree) shift() {
	for k := 0; k < hand*len(t.crew) && t.open.Len() > 0; k++ {
		t.crew[k%len(t.crew)].open.Push(t.pop())
	}
	work, nodes := t.work(), t.nodes
	for _, w := range t.crew {
		*w.best = *t.best
		w.best.Changed, w.nodes, w.trialWork, w.created, w.stored = nil, nodes, t.trialWork, t.created, 0
	}
	trialWork, length := t.trialWork, max(shortestShift, shiftNodes*work/int64(nodes))
	t.meter.Atomically(func() {
		par.Each(t.meter, len(t.crew), 1, func(m *halt.Meter, k, _ int) {
			w := t.crew[k]
			m.As(w.meter, func() {
				for w.began = w.meter.Spent() - work; w.work() < work+length && (w.current != nil || w.open.Len() > 0); {
					w.step()
				}
			})
		})
		for _, w := range t.crew {
			t.nodes, t.trialWork = t.nodes+w.nodes-nodes, t.trialWork+w.trialWork-trialWork
			t.gather(w)
		}
	})
	if t.snapshot = t.crew[0].snapshot; t.work() >= t.reportAt {
		t.report()
	}
}

// gather takes over what a worker has found in a shift. The worker keeps only the node of its plunge.
func (t *tree) gather(w *tree) {
	if w.best.Found {
		t.best.Offer(w.best.Best, w.best.Cost)
	}
	t.abandoned, t.created = num.Min(t.abandoned, w.abandoned), max(t.created, w.created)
	for _, n := range w.open.Items {
		basis := n.basis
		n.basis = nil
		t.postpone(n, basis)
	}
	for _, l := range w.lessons {
		t.record(l)
		for _, other := range t.crew {
			if other != w {
				other.record(l)
			}
		}
	}
	w.open.Items, w.lessons = w.open.Items[:0], w.lessons[:0]
}

// plunging reports whether a worker is still at a node, and returns the least bound of those.
func (t *tree) plunging() (busy bool, least num.Int) {
	least = num.Inf
	for _, w := range t.crew {
		if w.current != nil {
			busy, least = true, num.Min(least, w.current.bound)
		}
	}
	return busy, least
}
