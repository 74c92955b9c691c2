package lptest

import (
	"context"
	"math/big"
	"slices"

	"github.com/unimod/unimod/lp"
)

// An Oracle is an lp.Oracle made of a function. It records what it is asked and
// what it answers. It also takes every liberty that an oracle has: it overwrites
// each question, and each answer once the next question comes.
type Oracle struct {
	N     int
	Find  func(x []*big.Rat) *lp.Row
	Calls int
	Given []lp.Row

	last *lp.Row
}

// Dim returns N.
func (o *Oracle) Dim() int { return o.N }

// Separate returns a copy of the row from Find.
func (o *Oracle) Separate(_ context.Context, x []*big.Rat) (*lp.Row, error) {
	o.Calls++
	if o.last != nil {
		clear(o.last.Index)
		Spoil(append(o.last.Coef, o.last.Min, o.last.Max))
		o.last = nil
	}
	if r := o.Find(x); r != nil {
		bounds := copyRats([]*big.Rat{r.Min, r.Max})
		o.Given = append(o.Given, *r)
		o.last = &lp.Row{Index: slices.Clone(r.Index), Coef: copyRats(r.Coef), Min: bounds[0], Max: bounds[1]}
	}
	Spoil(x)
	return o.last, nil
}

func copyRats(v []*big.Rat) []*big.Rat {
	out := make([]*big.Rat, len(v))
	for i, r := range v {
		if r != nil {
			out[i] = new(big.Rat).Set(r)
		}
	}
	return out
}

// Spoil overwrites the digits of the numbers in v, and then v.
func Spoil(v []*big.Rat) {
	for _, r := range v {
		if r != nil {
			clear(r.Num().Bits())
			r.SetInt64(77)
		}
	}
	clear(v)
}

// Listed returns the oracle that gives the first violated row of a list.
func Listed(dim int, rows []lp.Row) *Oracle {
	return &Oracle{N: dim, Find: func(x []*big.Rat) *lp.Row {
		for _, r := range rows {
			if !Holds(r, x, false) {
				return &r
			}
		}
		return nil
	}}
}

// Diamond returns the oracle of the points whose magnitudes add up to at most
// 1. That polytope has 2^dim facets, and the unit vectors of either sign for vertices.
func Diamond(dim int) *Oracle {
	return &Oracle{N: dim, Find: func(x []*big.Rat) *lp.Row {
		r := lp.Row{Max: big.NewRat(1, 1)}
		for j, v := range x {
			r.Index, r.Coef = append(r.Index, j), append(r.Coef, big.NewRat(int64(v.Sign()|1), 1))
		}
		if Holds(r, x, false) {
			return nil
		}
		return &r
	}}
}

// Permutations returns the oracle of the convex hull of the permutations of 1
// to dim, which has 2^dim - 2 facets and lies in a hyperplane. With above, it
// is the unbounded set of all that dominates a point of that hull.
func Permutations(dim int, above bool) *Oracle {
	ones := slices.Repeat(Rats(1), dim)
	return &Oracle{N: dim, Find: func(x []*big.Rat) (worst *lp.Row) {
		order := make([]int, dim)
		for j := range order {
			order[j] = j
		}
		slices.SortStableFunc(order, func(i, j int) int { return x[i].Cmp(x[j]) })
		excess, lowest := new(big.Rat), new(big.Rat)
		for k, j := range order { // the k+1 smallest entries add up to at least 1 + ... + k+1
			least := big.NewRat(int64((k+1)*(k+2)/2), 1)
			excess.Sub(excess.Add(excess, x[j]), big.NewRat(int64(k+1), 1))
			if excess.Cmp(lowest) < 0 {
				worst = &lp.Row{Index: order[:k+1], Coef: ones[:k+1], Min: least}
				lowest.Set(excess)
			}
			if k == dim-1 && !above && excess.Sign() != 0 {
				return &lp.Row{Index: order, Coef: ones, Min: least, Max: least}
			}
		}
		return worst
	}}
}
