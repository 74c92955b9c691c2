package monoid_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/tu"
)

// Rolls 100 wide are cut into pieces of 45, 36, 31 and 14. The set is the ways to cut
// one roll, and the target is the number of pieces of each width.
func ExampleDecomposeAny() {
	patterns, err := monoid.DecomposeAny(context.Background(), monoid.Problem{
		Set:    tu.Polyhedron{A: [][]int{{45, 36, 31, 14}}, RowMax: lp.Ints(100), Min: lp.Ints(0, 0, 0, 0)},
		Target: lp.Ints(97, 610, 395, 211),
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	rolls := new(big.Int)
	for _, pattern := range patterns {
		rolls.Add(rolls, pattern.Count)
	}
	fmt.Println(rolls, "rolls")
	// Output: 453 rolls
}

// To list the generators, project the unit vectors onto them. These are boxes of 6, 9 and 20.
func ExampleDecomposeAny_listed() {
	p := monoid.Problem{
		Set:        tu.Polyhedron{A: [][]int{{1, 1, 1}}, RowMin: lp.Ints(1), RowMax: lp.Ints(1), Min: lp.Ints(0, 0, 0)},
		Projection: [][]int{{6, 9, 20}},
	}
	for _, total := range []int64{43, 44} {
		p.Target = lp.Ints(total)
		fmt.Println(monoid.DecomposeAny(context.Background(), p))
	}
	// Output:
	// [] monoid: no generators, however many, add up to Target, though fractional ones do
	// [{1 [20]} {2 [9]} {1 [6]}] <nil>
}
