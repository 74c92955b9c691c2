package relax

import (
	"context"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// A Status is the outcome of Solve.
type Status int

// The outcomes.
const (
	Optimal    Status = iota
	Infeasible        // see Prices and Slack
	TooCostly         // every solution costs more than the cutoff; see Slack
)

// Solve finds a cheapest real solution, unless it shows first that none costs
// cutoff or less. The cutoff may be infinite.
func (lp *LP) Solve(ctx context.Context, cutoff num.Int) (Status, error) {
	for stalls := 0; ; {
		if ok, err := lp.settleAll(ctx); !ok {
			return Infeasible, err
		}
		if cutoff.Mul(lp.det).Less(lp.Value()) {
			return TooCostly, nil
		}
		if err := lp.refresh(ctx); err != nil {
			return 0, err
		}
		s, excess := lp.leaving()
		if s == idle {
			return Optimal, nil
		}
		if lp.OnStep != nil {
			lp.OnStep()
		}
		entering, err := lp.search(ctx, s, excess)
		if err != nil || entering.none() {
			return Infeasible, err
		}
		if err := lp.exchange(ctx, s, entering); err != nil {
			return 0, err
		}
		if stalls++; !num.AllZero(entering.cost[:]) {
			stalls = 0
		} else if stalls > len(lp.slots) {
			lp.perturb()
			stalls = 0
		}
	}
}

// refresh brings the amounts up to date with the rest.
func (lp *LP) refresh(ctx context.Context) error {
	for j, v := range lp.rest {
		if v.Eq(lp.counted[j]) {
			continue
		}
		change := v.Sub(lp.counted[j])
		for s, row := range lp.inverse {
			if !row[j].IsZero() {
				lp.amounts[s] = lp.amounts[s].Add(row[j].Mul(change))
			}
		}
		if lp.counted[j] = v; ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}

// measure records the squared length of the true row of slot s.
func (lp *LP) measure(s int) {
	det := lp.det.Float()
	lp.lengths[s] = num.SumOfSquares(lp.inverse[s]) / (det * det)
}

// perturb breaks the ties on which Solve stalls, and could cycle. It raises
// the tie-breaking cost of every idle circuit, by more each time.
func (lp *LP) perturb() {
	lp.noise = min(lp.noise+2, 60)
	for k := range lp.parts {
		for c := range lp.parts[k].circuits {
			if at := &lp.parts[k].circuits[c]; at.dir != 0 {
				at.cost[tieBreak] = at.cost[tieBreak].AddSigned(at.dir, lp.draw())
			}
		}
	}
}

// shift returns det times what the working circuits add to row i of q.
func (lp *LP) shift(q *part, i int) (sum num.Int) {
	for _, s := range q.slots {
		if e := q.At(i, lp.slots[s].circuit); e != 0 {
			sum = sum.AddSigned(e, lp.amounts[s])
		}
	}
	return sum
}

// excess returns det times the distance by which coordinate j of q, after a
// shift, is above its upper bound, or minus that by which it is below its lower.
func (lp *LP) excess(q *part, j int32, shift num.Int) num.Int {
	if under := q.x[j].Sub(q.lo[j]).Mul(lp.det).Add(shift); under.Sign() < 0 {
		return under
	}
	return num.Max(q.x[j].Sub(q.hi[j]).Mul(lp.det).Add(shift), num.Int{})
}

// leaving picks the coordinate that is most out of bounds, measured against
// about the length of its row of the inverse (steepest edge). It makes that the
// free coordinate of a working circuit, with its base value at the violated bound,
// and returns the slot and the excess. If all is within bounds it returns idle.
func (lp *LP) leaving() (best int, bestExcess num.Int) {
	best, bestRow, bestScore := idle, -1, 0.0
	offer := func(s, i int, excess num.Int, length float64) {
		if score := excess.Log2() - math.Log2(length)/2; best == idle || score > bestScore {
			best, bestRow, bestExcess, bestScore = s, i, excess, score
		}
	}
	for s, at := range lp.slots {
		excess := lp.amounts[s]
		if at.brick != artificial {
			q := &lp.parts[at.brick]
			excess = lp.excess(q, q.Free[at.circuit], excess)
		}
		if !excess.IsZero() {
			offer(s, -1, excess, lp.lengths[s])
		}
	}
	for q := range lp.fractional {
		for i, j := range q.Basic {
			if !q.loose.Has(i) {
				continue
			}
			if excess := lp.excess(q, j, lp.shift(q, i)); !excess.IsZero() {
				through, length := idle, 0.0
				for _, s := range q.slots {
					if q.At(i, lp.slots[s].circuit) != 0 {
						through, length = s, length+lp.lengths[s]
					}
				}
				offer(through, i, excess, length)
			}
		}
	}
	if best == idle || lp.slots[best].brick == artificial {
		return best, bestExcess
	}

	q, c := &lp.parts[lp.slots[best].brick], lp.slots[best].circuit
	if bestRow >= 0 {
		lp.swap(q, bestRow, best)
	}
	j := q.Free[c]
	bound := q.lo[j]
	if bestExcess.Sign() > 0 {
		bound = q.hi[j]
	}
	lp.move(q, c, bound.Sub(q.x[j]))
	return best, bestExcess
}

// fractional yields each brick that has a working circuit.
func (lp *LP) fractional(yield func(*part) bool) {
	for s, at := range lp.slots {
		if at.brick != artificial && lp.parts[at.brick].slots[0] == s && !yield(&lp.parts[at.brick]) {
			return
		}
	}
}

// swap pivots row i of q with the working circuit in slot s. The working
// circuits span the same space afterwards, so the prices stay.
func (lp *LP) swap(q *part, i, s int) {
	row := make([]num.Int, len(lp.rest))
	for _, other := range q.slots {
		if e := q.At(i, lp.slots[other].circuit); e != 0 {
			num.AddMul(row, num.Of(e), lp.inverse[other])
		}
	}
	lp.inverse[s], lp.amounts[s] = row, lp.shift(q, i)
	lp.measure(s)
	q.pivot(i, lp.slots[s].circuit)
	lp.loosen(q)
}

// exchange puts the circuit of a breakpoint in slot s, by one step of
// fraction-free elimination.
func (lp *LP) exchange(ctx context.Context, s int, entering breakpoint) error {
	q, c := &lp.parts[entering.brick], entering.circuit
	row := lp.inverse[s]
	det := q.Dot(c, row)
	if det.Sign() < 0 {
		det, lp.amounts[s] = det.Neg(), lp.amounts[s].Neg()
		for j, v := range row {
			row[j] = v.Neg()
		}
	}
	for level := range levels {
		num.Eliminate(lp.prices[level], det, lp.reduced(q, c, level).Neg(), row, lp.det)
	}
	old := lp.det
	lp.det = det
	for other, target := range lp.inverse {
		f := q.Dot(c, target)
		if other != s && (!f.IsZero() || !det.Eq(old)) {
			num.Eliminate(target, det, f, row, old)
			num.Eliminate(lp.amounts[other:other+1], det, f, lp.amounts[s:s+1], old)
			lp.work += len(row) * (1 + det.BitLen()/32*20) / 4
		}
		if !f.IsZero() {
			lp.measure(other)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}

	if at := lp.slots[s]; at.brick != artificial {
		left := &lp.parts[at.brick]
		left.circuits[at.circuit].slot = idle
		left.park(at.circuit)
		left.slots = slices.DeleteFunc(left.slots, func(v int) bool { return v == s })
		lp.loosen(left)
		lp.unsettle(at.brick)
	}
	lp.slots[s] = slot{entering.brick, c}
	q.circuits[c].slot, q.circuits[c].dir = s, 0
	q.slots = append(q.slots, s)
	lp.loosen(q)
	return nil
}
