package dual

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/split/tableau"
)

// SmallPrice is the largest price in the roundings of a direction. Small prices make a proof
// that people can read, and rounding to them removes the noise.
const SmallPrice = 8

// A rounding that moves no price by more than 2^-closeBits is no accident. It is tried on all
// bricks, since samples mislead where a few bricks make all the gain.
const closeBits = 4

// The first largeTries such roundings to prices of up to largePrice are a last resort.
const largeTries, largePrice = 2, 2000

// Prices are tried on samples of so many bricks before all, if a sample is at most one in
// leastStride. Most wrong prices fail on the first.
var samples = [...]int{16, 64, 256}

const leastStride = 4

// ErrUnproved is for a certificate that must hold and does not.
var ErrUnproved = errors.New("internal error: a proof of infeasibility fails its check")

// A FarkasSearch looks for a Farkas certificate: prices at which Total is worth more than the bricks
// can reach, so that the residual is worth more than all bricks can gain over their points. Its
// methods return the verdict, or nil if they find none.
type FarkasSearch struct {
	meter *halt.Meter
	shape *brick.Shape
	*fold.Program
	X, Unmet []num.Int       // a point of each brick, and what they leave of Total
	checked  map[string]bool // prices that are no proof
	kernel   *tableau.System // of A, once near needs it
}

// From returns a FarkasSearch of its own for another meter, with other points. The less they leave of Total, the sooner wrong prices fail.
func (r *FarkasSearch) From(m *halt.Meter, x []num.Int) *FarkasSearch {
	return &FarkasSearch{meter: m, shape: r.shape, Program: r.Program, X: x, Unmet: r.Residual(x), checked: map[string]bool{}}
}

// A gain sets up a function, for one goroutine, that gives no less than the most that brick k
// can gain over its point.
type gain func(*halt.Meter) func(k int) num.Int

// atPrices returns the exact gain.
func (r *FarkasSearch) atPrices(prices []num.Int) gain {
	cost := r.costOf(prices)
	return func(m *halt.Meter) func(int) num.Int {
		solver := r.shape.Solvers(m)
		var point []num.Int
		return func(k int) num.Int {
			point = append(point[:0], r.Point(r.X, k)...)
			b := &r.Bricks[k]
			if !solver(b).Minimise(point, b.Min, b.Max, fold.Of(b, cost)) {
				return num.Inf
			}
			num.SubFrom(point, r.Point(r.X, k))
			return m.Made(num.Dot(point, fold.Of(b, cost)).Neg())
		}
	}
}

// costOf returns the cost that is least where a point is worth most.
func (r *FarkasSearch) costOf(prices []num.Int) []num.Int {
	cost := make([]num.Int, r.Dim())
	num.SubFrom(cost, r.Worth(prices))
	return cost
}

// atOne returns a quick gain for the price dir at coordinate j and 0 elsewhere.
func (r *FarkasSearch) atOne(j, dir int) gain {
	return func(m *halt.Meter) func(int) num.Int {
		return func(k int) num.Int {
			m.Spend(len(r.A.Rows))
			return m.Made(r.shape.Leeway(r.Point(r.X, k), r.Bricks[k].Min, r.Bricks[k].Max, j, dir))
		}
	}
}

// oneCoordinate tries the prices that are 0 at all coordinates but one.
func (r *FarkasSearch) oneCoordinate() *fold.Infeasible {
	if r.shape.Graph == nil {
		return nil
	}
	for _, dir := range []int{1, -1} {
		for j, v := range r.Unmet {
			if v.Sign() != dir || !r.likely(v.Abs(), r.atOne(j, dir)) {
				continue
			}
			if excess := r.excess(v.Abs(), r.atOne(j, dir), 1); excess.Sign() > 0 {
				prices := make([]num.Int, r.Dim())
				prices[j] = num.Of(dir)
				return r.verdict(prices, excess)
			}
		}
	}
	return nil
}

// Near tries the roundings of a direction to small prices.
func (r *FarkasSearch) Near(direction []num.Int) *fold.Infeasible {
	direction, top := r.normalised(direction)
	for scale := 1; scale <= SmallPrice; scale++ {
		if no := r.tryRounded(direction, top, scale); no != nil {
			return no
		}
	}
	return nil
}

// Nearest tries just the one of those roundings that moves the direction least. It is for a direction
// that is still improving.
func (r *FarkasSearch) Nearest(direction []num.Int) *fold.Infeasible {
	direction, top := r.normalised(direction)
	best, least := 0, num.Inf
	for scale := 1; scale <= SmallPrice; scale++ {
		var moved num.Int
		for _, v := range direction {
			moved = moved.Add(r.offset(v, top, scale))
		}
		if moved.Less(least) {
			best, least = scale, moved
		}
	}
	return r.tryRounded(direction, top, best)
}

// tryRounded tries one rounding of a normalised direction, unless that has been checked.
func (r *FarkasSearch) tryRounded(direction []num.Int, top num.Int, scale int) *fold.Infeasible {
	rounded := r.rounded(direction, top, scale)
	key := fmt.Sprint(rounded)
	if r.checked[key] || !r.isClose(direction, top, scale) && !r.likely(num.Dot(rounded, r.Unmet), r.atPrices(rounded)) {
		return nil
	}
	r.checked[key] = true
	return r.check(rounded)
}

// Along tries a direction rounded to small prices, then to larger ones, and then as it is.
//
// A mixture of a few proofs has no small form. But at some scale all its entries are close to integers,
// by Dirichlet's theorem, and those keep the ties between its entries that the proofs need.
func (r *FarkasSearch) Along(direction []num.Int) *fold.Infeasible {
	if no := r.Near(direction); no != nil {
		return no
	}
	normal, top := r.normalised(direction)
	for scale, tries := SmallPrice+1, 0; scale <= largePrice && tries < largeTries; scale++ {
		if !r.isClose(normal, top, scale) {
			continue
		}
		tries++
		if no := r.check(r.rounded(normal, top, scale)); no != nil {
			return no
		}
	}
	return r.Try(direction)
}

// normalised returns prices that prove the same as a direction, and the size of the largest.
func (r *FarkasSearch) normalised(direction []num.Int) (prices []num.Int, top num.Int) {
	prices, top = direction, num.One
	if r.Link == nil {
		// Only the prices of circuits matter, and those of the free coordinates can carry them.
		if r.kernel == nil {
			r.kernel, _ = r.shape.Kernel(r.meter)
		}
		r.kernel.Price(direction)
		prices = make([]num.Int, r.Dim())
		for j := range prices {
			prices[j] = r.kernel.Reduced(j)
		}
	}
	for _, v := range prices {
		top = num.Max(top, v.Abs())
	}
	return prices, top
}

// rounded returns the direction times scale/top, rounded and in lowest terms.
func (r *FarkasSearch) rounded(direction []num.Int, top num.Int, scale int) []num.Int {
	rounded := make([]num.Int, len(direction))
	for j, v := range direction {
		rounded[j] = r.meter.Made(v.Mul(num.Of(2 * scale)).Add(top)).FloorDiv(top.Lsh(1))
	}
	num.Primitive(rounded)
	return rounded
}

// isClose reports whether that rounding hardly moves any entry.
func (r *FarkasSearch) isClose(direction []num.Int, top num.Int, scale int) bool {
	most := top.Rsh(closeBits)
	return !slices.ContainsFunc(direction, func(v num.Int) bool { return most.Less(r.offset(v, top, scale)) })
}

// offset returns top times the distance of v·scale/top from the nearest integer.
func (r *FarkasSearch) offset(v, top num.Int, scale int) num.Int {
	_, above := r.meter.Made(v.Mul(num.Of(scale))).DivMod(top)
	return num.Min(above, top.Sub(above))
}

// Try is check for prices that may well be wrong.
func (r *FarkasSearch) Try(prices []num.Int) *fold.Infeasible {
	if !r.likely(num.Dot(prices, r.Unmet), r.atPrices(prices)) {
		return nil
	}
	return r.check(prices)
}

// Prove returns the verdict that prices are known to prove, with small ones in their place
// if it finds some.
func (r *FarkasSearch) Prove(prices []num.Int) *fold.Infeasible {
	num.Primitive(prices)
	var no *fold.Infeasible
	if slices.ContainsFunc(prices, func(v num.Int) bool { return num.Of(SmallPrice).Less(v.Abs()) }) {
		no = r.Near(prices)
	}
	if no == nil {
		no = r.check(prices)
	}
	if no == nil {
		r.meter.Stop(ErrUnproved)
	}
	return no
}

// likely reports whether no sample of the bricks gains far more than its share of worth. The
// larger the sample, the less is far.
func (r *FarkasSearch) likely(worth num.Int, g gain) bool {
	for i, sample := range samples {
		stride := len(r.Bricks) / sample
		if stride < leastStride {
			break
		}
		share := worth.Add(worth.Rsh(i)).CeilDiv(num.Of(stride))
		if r.excess(share, g, stride).Sign() <= 0 {
			return false
		}
	}
	return true
}

// check tries prices on all bricks.
func (r *FarkasSearch) check(prices []num.Int) *fold.Infeasible {
	excess := r.excess(num.Dot(prices, r.Unmet), r.atPrices(prices), 1)
	if excess.Sign() <= 0 {
		return nil
	}
	return r.verdict(prices, excess)
}

// excess returns worth less the gains of every stride-th brick. It stops early if that is not
// positive. It goes in waves, each twice as long as the one before, so that the work done does
// not depend on the number of cores.
func (r *FarkasSearch) excess(worth num.Int, g gain, stride int) num.Int {
	var mu sync.Mutex
	size := r.Grain() * stride
	for from, wave := 0, size; from < len(r.Bricks) && worth.Sign() > 0; from, wave = from+wave, 2*wave {
		left := worth
		par.Each(r.meter, min(wave, len(r.Bricks)-from), size, func(m *halt.Meter, lo, hi int) {
			of, sum := g(m), num.Int{}
			for k := from + lo; k < from+hi && sum.Less(left); k += stride {
				sum = sum.Add(of(k))
			}
			mu.Lock()
			defer mu.Unlock()
			worth = worth.Sub(sum)
		})
	}
	return worth
}

// verdict returns the verdict that the prices have been found to prove.
func (r *FarkasSearch) verdict(prices []num.Int, excess num.Int) *fold.Infeasible {
	cost := r.costOf(prices)
	return &fold.Infeasible{Cause: fold.NoRealPoint, Prices: prices, Excess: excess, Points: r.X, Duals: func(m *halt.Meter, k int) []num.Int {
		b := &r.Bricks[k]
		solver, duals := r.shape.Solvers(m)(b), make([]num.Int, len(b.RHS))
		solver.Minimise(slices.Clone(r.Point(r.X, k)), b.Min, b.Max, fold.Of(b, cost))
		num.SubFrom(duals, solver.Duals())
		return duals
	}}
}
