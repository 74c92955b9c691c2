package relax

import (
	"context"
	"slices"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
)

// Det returns the denominator of the solution, which is positive.
func (lp *LP) Det() num.Int { return lp.det }

// Value returns Det times the cost of the solution.
func (lp *LP) Value() num.Int {
	return lp.base.Mul(lp.det).Add(num.Dot(lp.prices[trueCost], lp.rest))
}

// A Basic is a coordinate of the solution that a working circuit moves. Its
// value is Floor + Rest/Det, with 0 <= Rest < Det.
type Basic struct {
	Brick, Coord int
	Floor, Rest  num.Int
}

// Basics yields, brick by brick, the coordinates of an optimal solution that
// may be fractional.
func (lp *LP) Basics(yield func(Basic) bool) {
	for q := range lp.fractional {
		k := lp.slots[q.slots[0]].brick
		emit := func(j int32, shift num.Int) bool {
			whole, rest := shift.DivMod(lp.det)
			return yield(Basic{k, int(j), q.x[j].Add(whole), rest})
		}
		for _, s := range q.slots {
			if !emit(q.Free[lp.slots[s].circuit], lp.amounts[s]) {
				return
			}
		}
		for i, j := range q.Basic {
			if q.loose.Has(i) && !emit(j, lp.shift(q, i)) {
				return
			}
		}
	}
}

// Integral reports whether the optimal solution is integer.
func (lp *LP) Integral() bool {
	return !slices.ContainsFunc(lp.amounts, func(amount num.Int) bool {
		_, rest := amount.DivMod(lp.det)
		return !rest.IsZero()
	})
}

// Floor returns the optimal solution with each coordinate rounded down.
func (lp *LP) Floor() []num.Int {
	d := len(lp.rest)
	x := make([]num.Int, 0, len(lp.parts)*d)
	for k := range lp.parts {
		x = append(x, lp.parts[k].x...)
	}
	for b := range lp.Basics {
		x[b.Brick*d+b.Coord] = b.Floor
	}
	return x
}

// Scaled returns Det times the optimal solution.
func (lp *LP) Scaled() []num.Int {
	x := lp.Floor()
	for at, v := range x {
		x[at] = v.Mul(lp.det)
	}
	for b := range lp.Basics {
		at := b.Brick*len(lp.rest) + b.Coord
		x[at] = x[at].Add(b.Rest)
	}
	return x
}

// Round returns an integer point of each brick of p that is a rounding of the
// optimal solution. Total unimodularity provides one. The points add up to Total
// only roughly.
func (lp *LP) Round(ctx context.Context, shape *brick.Shape, p *fold.Program) ([]num.Int, error) {
	fitter, err := shape.Fitter(ctx)
	if err != nil {
		return nil, err
	}
	x := lp.Floor()
	ceil := map[int][]num.Int{}
	var bricks []int
	for b := range lp.Basics {
		if b.Rest.IsZero() {
			continue
		}
		if ceil[b.Brick] == nil {
			ceil[b.Brick], bricks = slices.Clone(p.Point(x, b.Brick)), append(bricks, b.Brick)
		}
		ceil[b.Brick][b.Coord] = b.Floor.Add(num.One)
	}
	for _, k := range bricks {
		point := p.Point(x, k)
		if _, err := fitter.Fit(ctx, point, p.Bricks[k].RHS, slices.Clone(point), ceil[k]); err != nil {
			return nil, err
		}
	}
	return x, nil
}

// Freedom returns, for each brick, how many of its circuits are not held fixed.
func (lp *LP) Freedom() []int {
	free := make([]int, len(lp.parts))
	for k := range lp.parts {
		for _, c := range lp.parts[k].circuits {
			if c.dir != 0 || c.slot != idle {
				free[k]++
			}
		}
	}
	return free
}

// A conflict is a coordinate that is out of bounds by excess, with no circuit
// left to help it. It is that of a slot, or if that is idle, of a row of a brick.
type conflict struct {
	slot, brick, row int
	way              int
	excess           num.Int
}

// Prices returns, after Infeasible, prices at which Total is worth more than the
// bricks can reach. It returns nil if the cause is an empty brick.
func (lp *LP) Prices() []num.Int {
	if lp.conflict.slot == idle {
		return nil
	}
	prices := make([]num.Int, len(lp.rest))
	num.AddMul(prices, num.Of(lp.conflict.way), lp.inverse[lp.conflict.slot])
	num.Primitive(prices)
	return prices
}

// A Term is Weight times the distance of a coordinate from one of its bounds:
// from the lower upward if Dir is 1, from the upper downward if it is -1.
type Term struct {
	Brick, Coord, Dir int
	Weight            num.Int // positive
}

// Slack returns what the last Solve, with that status and cutoff, has proved.
// Take any x that meets the equations, agrees with the fixed coordinates and costs
// at most the cutoff, in bounds or not. Then the terms add up to at most room.
// Room is negative unless the status is Optimal.
func (lp *LP) Slack(status Status, cutoff num.Int) (terms []Term, room num.Int) {
	weigh := func(k int, weight func(q *part, c int) num.Int) {
		q := &lp.parts[k]
		for c, at := range q.circuits {
			if at.dir != 0 {
				if w := weight(q, c); !w.IsZero() {
					terms = append(terms, Term{k, int(q.Free[c]), at.dir, w.Abs()})
				}
			}
		}
		lp.work += len(q.circuits)
	}
	switch why := lp.conflict; {
	case status != Infeasible:
		for k := range lp.parts {
			weigh(k, func(q *part, c int) num.Int { return lp.reduced(q, c, trueCost) })
		}
		return terms, cutoff.Mul(lp.det).Sub(lp.Value())
	case why.slot == idle:
		weigh(why.brick, func(q *part, c int) num.Int { return num.Of(q.At(why.row, c)) })
		terms = append(terms, Term{why.brick, int(lp.parts[why.brick].Basic[why.row]), why.way, num.One})
	default:
		for k := range lp.parts {
			weigh(k, func(q *part, c int) num.Int { return q.Dot(c, lp.inverse[why.slot]) })
		}
		if at := lp.slots[why.slot]; at.brick != artificial {
			terms = append(terms, Term{at.brick, int(lp.parts[at.brick].Free[at.circuit]), -why.way, lp.det})
		}
	}
	return terms, lp.conflict.excess.Neg()
}
