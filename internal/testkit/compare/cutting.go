package compare

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/tu"
)

// An order asks for the fewest rolls from which to cut pieces.
type order struct {
	roll   int
	widths []int // falling
	demand []num.Int
}

// cuttingStock returns an order for distinct widths from a tenth to a half of the roll,
// each wanted between scale and 20 times scale times.
func cuttingStock(random *rand.Rand, roll, widths int, scale num.Int) job {
	o := order{roll: roll, widths: random.Perm(roll/2 - roll/10)[:widths]}
	slices.Sort(o.widths)
	slices.Reverse(o.widths)
	for i := range o.widths {
		o.widths[i] += roll / 10
		o.demand = append(o.demand, scale.Mul(num.Of(1000+random.IntN(19_000))).FloorDiv(num.Of(1000)))
	}
	p := monoid.Problem{
		Set:    tu.Polyhedron{A: [][]int{o.widths}, RowMax: []*big.Int{big.NewInt(int64(roll))}, Min: lp.Ints(make([]int64, widths)...)},
		Target: new(num.Arena).Bigs(o.demand),
	}
	return job{
		solve: func(ctx context.Context) (func() (num.Int, error), error) {
			patterns, err := monoid.DecomposeAny(ctx, p)
			return func() (num.Int, error) { return o.check(patterns) }, err
		},
		programs: func() []*program { return []*program{o.arcFlow()} },
	}
}

// check returns the number of rolls, or an error unless the patterns fit and fill the order.
func (o order) check(patterns []monoid.Term) (rolls num.Int, err error) {
	cut := make([]num.Int, len(o.widths))
	for _, t := range patterns {
		count, pieces, used := num.FromBig(t.Count), num.Vector(t.Point, len(cut), zero), zero
		for i, n := range pieces {
			used = used.Add(n.Mul(num.Of(o.widths[i])))
		}
		if count.Sign() <= 0 || num.Of(o.roll).Less(used) || slices.ContainsFunc(pieces, func(n num.Int) bool { return n.Sign() < 0 }) {
			return rolls, fmt.Errorf("%v is no way to cut rolls", t)
		}
		num.AddMul(cut, count, pieces)
		rolls = rolls.Add(count)
	}
	if !slices.EqualFunc(cut, o.demand, num.Int.Eq) {
		return rolls, fmt.Errorf("the patterns give %v, not %v", cut, o.demand)
	}
	return rolls, nil
}

// arcFlow returns the model of Valério de Carvalho (1999). A node is a position on the
// roll, an arc is a piece, and a roll is a path from 0 that takes its pieces by falling
// width, and none more often than it is wanted.
func (o order) arcFlow() *program {
	q := new(program)
	in, out := make([][]int, o.roll+1), make([][]int, o.roll+1)
	for i, width := range o.widths {
		var arcs []int
		copies := make([]int, o.roll+1) // the fewest pieces of this width on a path to each node
		for at := 0; at+width <= o.roll; at++ {
			if at > 0 && in[at] == nil || !num.Of(copies[at]).Less(o.demand[i]) {
				continue
			}
			cost := zero
			if at == 0 {
				cost = num.One
			}
			if in[at+width] == nil {
				copies[at+width] = copies[at] + 1
			}
			arc := q.variable(zero, num.Inf, cost)
			arcs, out[at], in[at+width] = append(arcs, arc), append(out[at], arc), append(in[at+width], arc)
		}
		q.require(arcs, nil, ">=", o.demand[i])
	}
	for at := 1; at <= o.roll; at++ {
		if out[at] != nil {
			q.require(in[at], out[at], ">=", zero)
		}
	}
	return q
}
