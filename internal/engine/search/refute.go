package search

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// A refuter looks for prices at which Total is worth more than the bricks can reach:
// those at which the rest is worth more than all bricks can gain over their points.
// Its methods fail with a *fold.Infeasible if they find some.
type refuter struct {
	*fold.Program
	shape   *brick.Shape
	x, rest []num.Int       // a point of each brick, and what they leave of Total
	checked map[string]bool // prices that are no proof
}

// A gain sets up a function, for one goroutine, that gives no less than the most
// that brick k can gain over its point.
type gain func(context.Context) (func(k int) (num.Int, error), error)

// atPrices returns the exact gain.
func (r *refuter) atPrices(prices []num.Int) gain {
	return func(ctx context.Context) (func(int) (num.Int, error), error) {
		simplex, err := r.shape.Simplex(ctx)
		var point []num.Int
		return func(k int) (num.Int, error) {
			point = append(point[:0], r.Point(r.x, k)...)
			most, err := simplex.Maximise(ctx, point, r.Bricks[k].Min, r.Bricks[k].Max, prices)
			return most.Sub(num.Dot(prices, r.Point(r.x, k))), err
		}, err
	}
}

// atOne returns a quick gain for the price dir at coordinate j and 0 elsewhere.
func (r *refuter) atOne(j, dir int) gain {
	return func(ctx context.Context) (func(int) (num.Int, error), error) {
		return func(k int) (num.Int, error) {
			return r.shape.Leeway(r.Point(r.x, k), r.Bricks[k].Min, r.Bricks[k].Max, j, dir), ctx.Err()
		}, nil
	}
}

// oneCoordinate tries the prices that are 0 at all coordinates but one.
func (r *refuter) oneCoordinate(ctx context.Context) error {
	for _, dir := range []int{1, -1} {
		for j, v := range r.rest {
			if v.Sign() != dir {
				continue
			}
			if likely, err := r.likely(ctx, v.Abs(), r.atOne(j, dir)); err != nil {
				return err
			} else if !likely {
				continue
			}
			if excess, err := r.excess(ctx, v.Abs(), r.atOne(j, dir), 1); err != nil {
				return err
			} else if excess.Sign() > 0 {
				prices := make([]num.Int, r.Dim())
				prices[j] = num.Of(dir)
				return r.verdict(prices, excess)
			}
		}
	}
	return nil
}

// small is the largest price that near tries.
const small = 8

// near tries coarse roundings of a direction.
func (r *refuter) near(ctx context.Context, direction []num.Int) error {
	kernel, err := r.shape.Kernel(ctx)
	if err != nil {
		return err
	}
	// Only the prices of circuits matter, and those of the free coordinates can carry them.
	exact, top := make([]num.Int, r.Dim()), num.One
	for c, j := range kernel.Free {
		exact[j] = kernel.Dot(c, direction)
		top = num.Max(top, exact[j].Abs())
	}
	for scale := 1; scale <= small; scale++ {
		rounded := make([]num.Int, r.Dim())
		for j, v := range exact {
			rounded[j] = v.Mul(num.Of(2 * scale)).Add(top).FloorDiv(top.Lsh(1))
		}
		num.Primitive(rounded)
		key := fmt.Sprint(rounded)
		if r.checked[key] {
			continue
		}
		if r.checked[key], err = r.likely(ctx, num.Dot(rounded, r.rest), r.atPrices(rounded)); r.checked[key] {
			err = r.check(ctx, rounded)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// likely reports whether no sample of the bricks gains far more than its share of
// worth. The larger the sample, the less is far.
func (r *refuter) likely(ctx context.Context, worth num.Int, g gain) (bool, error) {
	for i, sample := range []int{16, 64, 256} {
		stride := len(r.Bricks) / sample
		if stride < 4 {
			break
		}
		share := worth.Add(worth.Rsh(i)).CeilDiv(num.Of(stride))
		if left, err := r.excess(ctx, share, g, stride); err != nil || left.Sign() <= 0 {
			return false, err
		}
	}
	return true, nil
}

// check fails with the verdict that the prices prove, if they prove one.
func (r *refuter) check(ctx context.Context, prices []num.Int) error {
	excess, err := r.excess(ctx, num.Dot(prices, r.rest), r.atPrices(prices), 1)
	if err != nil || excess.Sign() <= 0 {
		return err
	}
	return r.verdict(prices, excess)
}

// excess returns worth less the gains of every stride-th brick. It stops early if
// that is not positive.
func (r *refuter) excess(ctx context.Context, worth num.Int, g gain, stride int) (num.Int, error) {
	var mu sync.Mutex
	spend := func(amount num.Int) num.Int {
		mu.Lock()
		defer mu.Unlock()
		worth = worth.Sub(amount)
		return worth
	}
	err := par.Chunks(ctx, len(r.Bricks), r.Grain()*stride, func(lo, hi int) error {
		left := spend(num.Int{})
		if left.Sign() <= 0 {
			return nil
		}
		of, err := g(ctx)
		var sum, one num.Int
		for k := lo; k < hi && sum.Less(left) && err == nil; k += stride {
			one, err = of(k)
			sum = sum.Add(one)
		}
		spend(sum)
		return err
	})
	return worth, err
}

// verdict returns the verdict that the prices have been found to prove.
func (r *refuter) verdict(prices []num.Int, excess num.Int) *fold.Infeasible {
	return &fold.Infeasible{Cause: fold.NoRealPoint, Prices: prices, Excess: excess, Duals: func(ctx context.Context, k int) ([]num.Int, error) {
		simplex, err := r.shape.Simplex(ctx)
		if err != nil {
			return nil, err
		}
		_, err = simplex.Maximise(ctx, slices.Clone(r.Point(r.x, k)), r.Bricks[k].Min, r.Bricks[k].Max, prices)
		return simplex.Duals(prices), err
	}}
}
