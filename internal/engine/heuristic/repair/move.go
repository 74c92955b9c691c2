package repair

import (
	"math/rand/v2"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

const (
	// moveSweeps is the work, in sweeps, that a move may take: about that of a new Search.
	moveSweeps = 64
	// unitWork is about what each unit of a move takes, so a long one is not worth trying.
	unitWork = 1 << 15
)

// A Mover goes from one solution of a program without costs to another, which has a given
// value at some position. It starts where it is, so it costs far less than a Search.
type Mover struct {
	meter    *halt.Meter
	walk     *walk
	variable []int32 // by position, one more than the movable variable that it is, or 0
}

// NewMover returns a Mover for p. If the numbers of p are too long, it moves nothing.
func NewMover(m *halt.Meter, p *fold.Program) *Mover {
	mover, mod := &Mover{meter: m, variable: make([]int32, p.Positions())}, newModel(m, p)
	if mod == nil {
		return mover
	}
	mover.walk = newWalk(m, mod, rand.New(rand.NewPCG(1, 1)))
	for _, j := range mover.walk.movable {
		if pieces := mod.vars[j].pieces; len(pieces) == 1 {
			mover.variable[pieces[0].position] = j + 1
		}
	}
	return mover
}

// Move returns what seems a solution near the solution x, with a value at a position, or
// nil. The value must be within the position's bounds.
func (mover *Mover) Move(x []num.Int, position int, value num.Int) []num.Int {
	m, w, j := mover.meter, mover.walk, mover.variable[position]-1
	if j < 0 || unitWork*value.Sub(x[position]).Abs().Float() > moveSweeps*float64(w.size) {
		return nil
	}
	for _, other := range w.movable {
		m.Spend(4)
		w.x[other] = 0
		for _, pc := range w.vars[other].pieces {
			w.x[other] += x[pc.position].Float()
		}
	}
	w.x[j] = value.Float()
	w.restart(m, make([]float64, len(w.rows)))
	w.inChain[j] = true // which keeps the chains off it
	for end := m.Spent() + moveSweeps*int64(w.size); m.Spent() < end && len(w.violated) > 0; {
		w.step(m)
	}
	w.inChain[j] = false
	if len(w.violated) > 0 {
		return nil
	}
	return w.solution(m, w.values(m))
}
