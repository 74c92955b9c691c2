package repair

import (
	"math/rand/v2"

	"github.com/unimod/unimod/internal/halt"
)

// The energies here are in units of a typical cost. They were tuned on tables of four to six axes.
const (
	leastWeight   = 0.35 // of a row; more finds solutions sooner, and less finds cheaper ones
	weightStep    = 0.02 // the share of the base weight that a row gains when a chain fails to repair it
	weightDrift   = 0.1  // the share by which adapt changes the weights
	temperature   = 0.05 // the mean rise in energy that a chain may make
	noise         = 0.2  // in the choice of a move, to break ties
	kickCost      = 0.5  // the most that a move may cost to start a chain for no violation
	costPerWeight = 2.5  // a move that costs more than this many times a row's weight is not tried for it
	leastGain     = 1e-3 // less is a rounding error

	chainDepth   = 8                // moves past the best state of a chain; more find rarer repairs, and fail slower
	firstChoices = 8                // moves compared to start every other chain; few make the chains differ
	nextChoices  = 200              // moves compared to go on with one
	mostScanned  = 16 * nextChoices // moves of a row looked at to find those; more suits rows whose moves are mostly blocked
	kickTries    = 20               // draws for a move that is cheap enough
)

// A walk is a local search by ejection chains (Glover, 1996). A move in a table breaks a
// row for each margin, so no single move helps. A chain goes on with the best move for
// one of the rows that it has disturbed, again and again, and then returns to the best
// state that it passed. Rows that resist gain weight, as in the breakout method (Morris,
// 1993), until it pays to repair them at a higher cost or by breaking others.
type walk struct {
	*point
	random  *rand.Rand
	chain   []move
	inChain []bool // by variable
	leads   []lead

	met, metLately bool // no row was violated at some time in the last stretch or this one, and in this one
}

// A lead is a row that the chain has disturbed.
type lead struct {
	row, slot int32   // in change, of the step that would undo that
	brevity   float32 // 1 over the length of the row
}

const noMove move = -1

func newWalk(m *halt.Meter, mod *model, random *rand.Rand) *walk {
	return &walk{point: newPoint(m, mod), random: random, inChain: make([]bool, len(mod.vars))}
}

// step follows one chain: for a violated row or, once the rows have been met, for a lower cost.
func (w *walk) step(m *halt.Meter) {
	m.Spend(32)
	if len(w.violated) == 0 {
		w.met, w.metLately = true, true
	}
	if len(w.violated) == 0 || w.met && w.random.IntN(2) == 0 {
		w.kick(m)
		return
	}
	i := w.violated[w.random.IntN(len(w.violated))]
	r, choices := &w.rows[i], firstChoices
	if w.random.IntN(2) == 0 { // the best start has the shortest column, and a repair may need a swap of two long ones
		choices = 1
	}
	if !w.follow(m, w.choose(m, r, r.violation() < 0, choices)) {
		w.weigh(m, i, r.weight+weightStep*w.base)
	}
}

// kick follows a chain from any cheap move.
func (w *walk) kick(m *halt.Meter) {
	for range min(kickTries, len(w.movable)) {
		m.Spend(8)
		mv := move(2*w.movable[w.random.IntN(len(w.movable))]) + move(w.random.IntN(2))
		if w.cost[mv] < kickCost {
			w.follow(m, mv)
			return
		}
	}
}

// follow makes the chain that starts with mv, and reports whether it keeps any of it.
func (w *walk) follow(m *halt.Meter, mv move) bool {
	least, keep := w.energy+temperature*w.random.ExpFloat64(), 0
	w.chain, w.leads = w.chain[:0], w.leads[:0]
	for ; mv != noMove; mv = w.next(m) {
		w.apply(m, mv)
		w.chain, w.inChain[mv.variable()] = append(w.chain, mv), true
		if w.energy < least {
			least, keep = w.energy, len(w.chain)
		}
		if len(w.chain) == keep+chainDepth || len(w.chain) == 4*chainDepth {
			break
		}
	}
	for _, mv := range w.chain[keep:] {
		w.apply(m, mv.reverse())
		w.inChain[mv.variable()] = false
	}
	for _, mv := range w.chain[:keep] {
		w.inChain[mv.variable()] = false
		for _, e := range w.vars[mv.variable()].column {
			w.relist(e.row)
		}
	}
	return keep > 0
}

// next returns a move for a row that would gain if a move of the chain were made up for.
// It draws the row by that gain, and favours short ones, whose moves it can all compare.
func (w *walk) next(m *halt.Meter) move {
	// The rows that the last move disturbed join those of the moves before it.
	last := w.chain[len(w.chain)-1]
	j := last.variable()
	for t, e := range w.vars[j].column {
		back := w.slots[int(w.first[j])+t] ^ int32(last.reverse()&1)
		w.leads = append(w.leads, lead{e.row, back, 1 / float32(len(w.rows[e.row].raising))})
	}
	m.Spend(4 * len(w.leads))
	sum, kept := float32(0), w.leads[:0]
	for _, l := range w.leads {
		if change := w.change[l.slot]; change < -leastGain {
			sum, kept = sum-change*l.brevity, append(kept, l)
		}
	}
	w.leads, sum = kept, sum*w.random.Float32()
	for _, l := range w.leads {
		sum += w.change[l.slot] * l.brevity
		if sum <= 0 {
			return w.choose(m, &w.rows[l.row], l.slot&1 == 1, nextChoices)
		}
	}
	return noMove
}

// choose returns the best of some moves that raise the left side of r, or lower it.
func (w *walk) choose(m *halt.Meter, r *row, lower bool, choices int) move {
	if len(r.raising) == 0 {
		return noMove
	}
	best, least, dearest, flip := noMove, blocked, float32(costPerWeight*r.weight), move(0)
	if lower {
		flip = 1
	}
	at, work := w.random.IntN(len(r.raising)), 0
	for left := min(len(r.raising), mostScanned); left > 0 && choices > 0; left-- {
		at++
		if at == len(r.raising) {
			at = 0
		}
		mv := r.raising[at] ^ flip
		work++
		if w.cost[mv] > dearest {
			continue
		}
		choices, work = choices-1, work+int(w.first[mv>>1+1]-w.first[mv>>1])
		if delta := w.delta(mv); delta < least && !w.inChain[mv.variable()] {
			if noisy := delta + noise*w.random.Float32(); noisy < least {
				best, least = mv, noisy
			}
		}
	}
	m.Spend(work)
	return best
}

// adapt changes the weights after a stretch of steps. They all fall back after a stretch in which the walk
// has met the rows. After one in which it has not, it keeps to repairs, and they rise until it does.
func (w *walk) adapt(m *halt.Meter) {
	before, kept := w.base, 1.0
	switch {
	case w.metLately:
		w.base, kept = max(w.base*(1-weightDrift), leastWeight), 1-weightDrift
	case !w.met && w.unit != 0:
		w.base = min(w.base*(1+weightDrift), reach)
	default:
		w.met = false
		return
	}
	w.metLately = false
	for i := range w.rows {
		w.weigh(m, int32(i), w.base*(1+kept*(w.rows[i].weight/before-1)))
	}
}
