package monoid_test

import (
	"context"
	"fmt"
	"math/big"
	"slices"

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

// Three people are to get three offices, each with the chances in a matrix whose rows
// and columns add up to 1. Over their common denominator the chances are a sum of
// assignments, and the counts are the tickets of a lottery that gives just those chances.
func ExampleDecompose_lottery() {
	people, offices := []string{"Ann", "Bo", "Cy"}, []string{"attic", "corner", "garden"}
	chances := []*big.Rat{
		big.NewRat(1, 2), big.NewRat(1, 3), big.NewRat(1, 6),
		big.NewRat(1, 4), big.NewRat(2, 3), big.NewRat(1, 12),
		big.NewRat(1, 4), big.NewRat(0, 1), big.NewRat(3, 4),
	}
	n := len(people)

	// An assignment has one 1 in each row and each column.
	ones := slices.Repeat(lp.Ints(1), 2*n)
	p := monoid.Problem{Set: tu.Polyhedron{RowMin: ones, RowMax: ones, Min: slices.Repeat(lp.Ints(0), n*n)}}
	for i := range n {
		row, column := make([]int, n*n), make([]int, n*n)
		for j := range n {
			row[i*n+j], column[j*n+i] = 1, 1
		}
		p.Set.A = append(p.Set.A, row, column)
	}

	tickets := big.NewRat(1, 1) // grows to the least common denominator
	for _, chance := range chances {
		missing := new(big.Rat).Mul(chance, tickets).Denom()
		tickets.Mul(tickets, new(big.Rat).SetInt(missing))
	}
	for _, chance := range chances {
		p.Target = append(p.Target, new(big.Rat).Mul(chance, tickets).Num())
	}

	terms, err := monoid.Decompose(context.Background(), p)
	if err != nil {
		fmt.Println(err)
	}
	for _, term := range terms {
		fmt.Print(new(big.Rat).SetFrac(term.Count, tickets.Num()))
		for cell, v := range term.Point {
			if v.Sign() > 0 {
				fmt.Printf("  %s: %s", people[cell/n], offices[cell%n])
			}
		}
		fmt.Println()
	}
	// Output:
	// 1/2  Ann: attic  Bo: corner  Cy: garden
	// 1/4  Ann: corner  Bo: attic  Cy: garden
	// 1/6  Ann: garden  Bo: corner  Cy: attic
	// 1/12  Ann: corner  Bo: garden  Cy: attic
}
