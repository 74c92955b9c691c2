package mip

// The methods that run beside the tree. Dives and neighbourhoods find solutions sooner than it does.
//
// Branching on variables may never end if ranges are unbounded, and takes time by their length if
// the polytope is thin. Lattice branching has neither fault, but its nodes cost far more.
//
// Branching on variables also hardly meets an integer point if the relaxation's bases have
// large determinants. The search of the corner aims at those points directly.

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/bound/corner"
	"github.com/unimod/unimod/internal/engine/complete/lenstra"
	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

const (
	// Lattice branching gets latticeBoost times its share if an entry exceeds smallEntry or the
	// program had to be translated.
	latticeBoost, smallEntry = 96, 1 << 6

	// Reducing a basis of the lattice takes about this much work for each entry of the matrix, zeros
	// included. The method waits until its share would pay for that.
	workPerEntry = 64

	// Its trial is trialPerLine for each variable and row. That is a few nodes, which settle many programs
	// with dense equations.
	trialPerLine = 3000

	// The corner is searched if the root's values have no common denominator up to smallOrder.
	smallOrder = 1 << 10

	// heuristicDelay is the work that the tree of a small program does before any heuristic. Most end sooner.
	heuristicDelay = 1 << 19
)

// A snapshot is what the other methods may know of a tree. It is read-only.
type snapshot struct {
	settings
	program         *simplex.Program // of the root, with its bounds and its cuts
	firstCut        int
	orders          orders
	values, reduced []float64 // of the relaxation of a recent node
}

// runPortfolio runs the tree and the other methods, until the incumbent is done or the tree is over.
func (t *tree) runPortfolio(translated bool) {
	p, d := t.program, t.model
	if t.latticeBoost == 0 {
		t.latticeBoost = 1
		if translated || d.partial || d.largestEntry > smallEntry || t.domain.logger != nil {
			t.latticeBoost = latticeBoost
		}
	}
	delay := 0.0
	if d.largestCost > 0 && (t.heuristic || d.n < leastPresolved) {
		delay = heuristicDelay // the tree's own plunges do as well
	}
	fee, trial := workPerEntry*float64(d.n)*float64(len(d.rows)), trialPerLine*float64(d.n+len(d.rows))
	if fee > trial {
		fee /= schedule.Lattice.Share * t.latticeBoost
	}
	logger := t.domain.logger // the tree replaces its domain while the others run
	var seen *snapshot
	look := func() bool {
		seen = t.snapshot
		return seen != nil && !d.partial
	}
	type entry = schedule.Entry[[]num.Int]
	schedule.Run(t.meter, t.best, t.traits(),
		entry{Method: schedule.Tree, Search: func(m *halt.Meter, best *incumbent) {
			if t.search(); t.exhausted && !t.heuristic && !best.Done() { // it has abandoned some nodes
				lenstra.New(m, p, best).RunLogged(logger.forkLog(m, 0))
			}
		}},
		entry{
			Method: schedule.Lattice, Boost: t.latticeBoost, Ready: func() bool { return t.bounded },
			Delay: fee, Trial: trial,
			Search: func(m *halt.Meter, best *incumbent) { lenstra.New(m, p, best).RunLogged(logger.forkLog(m, 1)) },
		},
		entry{Method: schedule.Corner, Ready: func() bool { return t.cornerBasis != nil }, Search: func(m *halt.Meter, best *incumbent) {
			corner.Search(m, p, t.cornerBasis, best)
		}},
		entry{Method: schedule.Dive, Delay: delay, Ready: look, Search: func(m *halt.Meter, best *incumbent) {
			dive(m, &seen, best)
		}},
		entry{Method: schedule.Neighbourhood, Delay: delay, Ready: look, Search: func(m *halt.Meter, best *incumbent) {
			searchNeighbourhoods(m, &seen, best)
		}},
	)
}

func (t *tree) traits() schedule.Traits {
	return schedule.Whole.If(!t.heuristic) | schedule.Logged.If(t.domain.logger != nil)
}

// publish makes a snapshot at the root, or renews its relaxation at another node.
func (t *tree) publish(atRoot bool) {
	s := &snapshot{settings: t.settings, firstCut: t.firstCut, orders: t.domain.orders}
	s.histories, s.progress, s.start = slices.Clone(t.histories), nil, t.rootBasis
	s.values, s.reduced = slices.Clone(t.lp.Values()[:t.model.n]), slices.Clone(t.lp.Reduced()[:t.model.n])
	t.meter.Spend(8 * t.model.n)
	if atRoot {
		s.program = t.restricted()
	} else {
		s.program = t.snapshot.program
	}
	t.snapshot = s
}
