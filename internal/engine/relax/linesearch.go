package relax

import (
	"context"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// A breakpoint is where, as the prices move along a line, an idle circuit
// begins to pay: at the distance cost/rate.
type breakpoint struct {
	cost           [levels]num.Int // reduced, in the circuit's direction
	rate           num.Int         // positive, or 0 if there is no breakpoint
	brick, circuit int
}

func (b *breakpoint) none() bool { return b.rate.IsZero() }

// order compares the distances of a and b at one level.
func order(a, b *breakpoint, level int) int {
	if a.rate.Eq(b.rate) || a.cost[level].IsZero() || b.cost[level].IsZero() {
		return a.cost[level].Cmp(b.cost[level])
	}
	return a.cost[level].Mul(b.rate).Cmp(b.cost[level].Mul(a.rate))
}

// consider replaces first, a breakpoint of brick k, by that of circuit c if
// this comes sooner. Ties go to the least coordinate.
func (lp *LP) consider(first *breakpoint, k, c int, rate num.Int) {
	q := &lp.parts[k]
	next := breakpoint{rate: rate, brick: k, circuit: c}
	sooner := first.none()
	for level := range levels {
		if next.cost[level] = lp.reduced(q, c, level); q.circuits[c].dir < 0 {
			next.cost[level] = next.cost[level].Neg()
		}
		if !sooner {
			o := order(&next, first, level)
			if o > 0 {
				return
			}
			sooner = o < 0
		}
	}
	if sooner || q.Free[c] < q.Free[first.circuit] {
		*first = next
	}
}

// next sets first to the next breakpoint of brick k as the prices move along way*row.
func (lp *LP) next(first *breakpoint, k int, row []num.Int, way int) {
	q := &lp.parts[k]
	first.rate = num.Int{}
	for c := range q.circuits {
		if dir := q.circuits[c].dir; dir != 0 {
			if rate := q.Dot(c, row); rate.Sign() == dir*way {
				lp.consider(first, k, c, rate.Abs())
			}
		}
	}
}

// search moves the prices along the row of slot s, whose excess must go to 0.
// Each breakpoint lets a brick take on some of it, and the search
// returns the one that can take all that is left. If none can, the program is
// infeasible, and search records the conflict.
func (lp *LP) search(ctx context.Context, s int, excess num.Int) (breakpoint, error) {
	row, way, left := lp.inverse[s], excess.Sign(), excess.Abs()
	h := &lp.breaks
	h.of = slices.Grow(h.of[:0], len(lp.parts))[:len(lp.parts)]
	err := par.Chunks(ctx, len(lp.parts), 1+4096/len(lp.slots), func(lo, hi int) error {
		for k := lo; k < hi; k++ {
			lp.next(&h.of[k], k, row, way)
		}
		return nil
	})
	if err != nil {
		return breakpoint{}, err
	}
	lp.work += len(lp.parts) * len(lp.slots)

	var moved []int
	for h.init(); len(h.heap) > 0; h.fix() {
		if err := ctx.Err(); err != nil {
			return breakpoint{}, err
		}
		at := &h.of[h.heap[0]]
		q, c := &lp.parts[at.brick], at.circuit
		dir := q.circuits[c].dir
		step, i := q.Block(q.x, q.lo, q.hi, c, dir, q.loose)
		if left = left.Sub(step.Mul(at.rate)); left.Sign() <= 0 {
			return *at, nil
		}
		if dir < 0 {
			step = step.Neg()
		}
		if lp.move(q, c, step); i >= 0 {
			q.pivot(i, c)
		}
		q.park(c)
		moved = append(moved, at.brick)
		lp.next(at, at.brick, row, way)
		lp.work += 2 * len(lp.slots)
	}
	for _, k := range moved { // they suit prices that are never adopted
		lp.unsettle(k)
	}
	lp.conflict = conflict{slot: s, way: way, excess: left}
	return breakpoint{}, nil
}

// breakpoints holds the next breakpoint of each brick, and a heap of the bricks
// that have one, with the soonest on top.
type breakpoints struct {
	of   []breakpoint
	heap []int32
}

func (h *breakpoints) init() {
	h.heap = h.heap[:0]
	for k := range h.of {
		if !h.of[k].none() {
			h.heap = append(h.heap, int32(k))
		}
	}
	for i := len(h.heap)/2 - 1; i >= 0; i-- {
		h.sink(i)
	}
}

// fix restores the heap after the top brick has got its next breakpoint.
func (h *breakpoints) fix() {
	if last := len(h.heap) - 1; h.of[h.heap[0]].none() {
		h.heap[0], h.heap = h.heap[last], h.heap[:last]
	}
	h.sink(0)
}

func (h *breakpoints) sink(i int) {
	for child := 2*i + 1; child < len(h.heap); i, child = child, 2*child+1 {
		if child+1 < len(h.heap) && h.sooner(child+1, child) {
			child++
		}
		if !h.sooner(child, i) {
			return
		}
		h.heap[i], h.heap[child] = h.heap[child], h.heap[i]
	}
}

func (h *breakpoints) sooner(i, j int) bool {
	a, b := &h.of[h.heap[i]], &h.of[h.heap[j]]
	for level := range levels {
		if o := order(a, b, level); o != 0 {
			return o < 0
		}
	}
	return a.brick < b.brick
}
