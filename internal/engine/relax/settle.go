package relax

import (
	"context"
	"sync"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

func (lp *LP) unsettle(k int) {
	if q := &lp.parts[k]; !q.unsettled {
		q.unsettled = true
		lp.unsettled = append(lp.unsettled, k)
	}
}

// settleAll settles every brick that needs it, and reports false if one is empty.
func (lp *LP) settleAll(ctx context.Context) (bool, error) {
	if grain := 1 + 2048/(1+len(lp.rest)); len(lp.unsettled) > grain {
		if err := lp.settleApart(ctx, grain); err != nil {
			return false, err
		}
	}
	for ; len(lp.unsettled) > 0; lp.unsettled = lp.unsettled[1:] {
		if k := lp.unsettled[0]; lp.parts[k].unsettled {
			if ok, err := lp.settle(ctx, k); !ok {
				return false, err
			}
		}
	}
	return true, nil
}

// settleApart settles bricks on all cores, each share with running totals of its
// own. Empty bricks stay unsettled.
func (lp *LP) settleApart(ctx context.Context, grain int) error {
	var mu sync.Mutex
	return par.Chunks(ctx, len(lp.unsettled), grain, func(lo, hi int) error {
		share := LP{parts: lp.parts, det: lp.det, prices: lp.prices, rest: make([]num.Int, len(lp.rest))}
		for _, k := range lp.unsettled[lo:hi] {
			if _, err := share.settle(ctx, k); err != nil {
				return err
			}
		}
		mu.Lock()
		defer mu.Unlock()
		num.AddTo(lp.rest, share.rest)
		lp.base, lp.work = lp.base.Add(share.base), lp.work+share.work
		return nil
	})
}

// settle makes the base point of brick k the cheapest at the current prices,
// and puts it within bounds on all rows but the loose ones. This is the dual
// simplex method on that brick alone, by Bland's rule. It reports false, and
// records the conflict, if the brick is empty.
func (lp *LP) settle(ctx context.Context, k int) (bool, error) {
	q := &lp.parts[k]
	for c, j := range q.Free {
		if q.circuits[c].slot != idle {
			continue
		}
		bound := q.lo[j]
		if !bound.Eq(q.hi[j]) && lp.prefers(q, c) < 0 {
			bound = q.hi[j]
		}
		if !bound.Eq(q.x[j]) {
			lp.move(q, c, bound.Sub(q.x[j]))
		}
		q.park(c)
	}
	for ctx.Err() == nil {
		lp.work += len(q.x)
		i, way := q.Stray(q.x, q.lo, q.hi, q.loose)
		if way == 0 {
			q.unsettled = false
			return true, nil
		}
		var first breakpoint
		for c := range q.circuits {
			if q.circuits[c].dir*q.At(i, c) == way {
				lp.consider(&first, k, c, num.One)
			}
		}
		j := q.Basic[i]
		lack := q.x[j].Clamp(q.lo[j], q.hi[j]).Sub(q.x[j])
		if first.none() {
			lp.conflict = conflict{brick: k, row: i, slot: idle, way: way, excess: lack.Abs()}
			return false, nil
		}
		c := first.circuit
		lp.move(q, c, lack.Mul(num.Of(q.At(i, c))))
		q.pivot(i, c)
		q.park(c)
	}
	return false, ctx.Err()
}

// prefers returns 1 if the free coordinate of circuit c is best at its lower
// bound, and -1 if at its upper. Where nothing decides, it stays as it is.
func (lp *LP) prefers(q *part, c int) int {
	for level := range levels {
		if sign := lp.reduced(q, c, level).Sign(); sign != 0 {
			return sign
		}
	}
	return q.circuits[c].dir
}
