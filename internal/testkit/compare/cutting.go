package compare

import (
	"context"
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
	return countBins(patterns, [][]int{o.widths}, o.roll, o.demand)
}

// arcFlow returns the program in which a roll is a path, and its pieces are the arcs.
func (o order) arcFlow() *program {
	q := new(program)
	byWidth, _ := q.paths(binKind{capacity: o.roll, fee: 1, sizes: o.widths, costs: make([]int, len(o.widths))}, o.demand)
	for i, arcs := range byWidth {
		q.require(arcs, nil, ">=", o.demand[i])
	}
	return q
}
