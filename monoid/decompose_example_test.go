package monoid_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/tu"
)

// Pack eggs in as few boxes as possible, with 5 or 6 in each.
func ExampleDecompose() {
	box := tu.Polyhedron{Min: lp.Ints(5), Max: lp.Ints(6)}
	for _, eggs := range []int64{6_000_000_000_001, 19} {
		terms, err := monoid.Decompose(context.Background(), monoid.Problem{Set: box, Target: lp.Ints(eggs)})
		if err != nil {
			fmt.Println(err)
		}
		for _, term := range terms {
			fmt.Println(term.Count, "×", term.Point)
		}
	}
	// Output:
	// 999999999996 × [6]
	// 5 × [5]
	// monoid: Target[0] = 19 and Set.Max[0] = 6 need at least 4 summands, but Target[0] = 19 and Set.Min[0] = 5 allow at most 3 summands
}

// A lorry has two holds, for 4 and for 3 pallets. Fruit goes in either, and
// fish only in the second. The projection forgets which hold a pallet is in.
func ExampleDecompose_projection() {
	terms, err := monoid.Decompose(context.Background(), monoid.Problem{
		Set: tu.Polyhedron{ // fruit in the first hold, fruit in the second, fish in the second
			A:      [][]int{{1, 0, 0}, {0, 1, 1}},
			RowMax: lp.Ints(4, 3),
			Min:    lp.Ints(0, 0, 0),
		},
		Projection: [][]int{{1, 1, 0}, {0, 0, 1}},
		Target:     lp.Ints(4500, 2500),
		Count:      big.NewInt(1000),
	})
	if err != nil {
		fmt.Println(err)
	}
	for _, term := range terms {
		fmt.Printf("%v lorries with %v of fruit and %v of fish\n", term.Count, term.Point[0], term.Point[1])
	}
	// Output:
	// 500 lorries with 5 of fruit and 2 of fish
	// 500 lorries with 4 of fruit and 3 of fish
}
