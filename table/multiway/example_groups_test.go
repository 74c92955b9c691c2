package multiway_test

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/unimod/unimod/table/multiway"
)

// Once the tracts of the zones are known, a table by tract is a margin of the zones.
func ExampleTable_ReadGroups() {
	zones := read("zone,n\nDocks,4\nMill,3\nPark,6")
	zones = must(zones.ReadGroups(strings.NewReader("zone,tract\nPark,West\nDocks,East\nMill,East"), "zone", "tract"))
	p := must(multiway.FromMargins(zones, read("tract,car,n\nEast,yes,7\nWest,yes,2\nWest,no,4")))
	fmt.Println(must(multiway.Solve(context.Background(), p)))
	// Output:
	//               car
	// zone   tract  yes  no
	// Docks  East     4   0
	// Mill   East     3   0
	// Park   West     2   4
}

// A file with a column for each level, and one that groups the zones.
func ExampleLayout_wide() {
	layout := multiway.Layout{
		Axes:   []string{"zone"},
		Groups: map[string][]string{"zone": {"tract"}},
		Across: multiway.Axis{Name: "tenure"},
	}
	t := must(layout.ReadCSV(strings.NewReader("zone,tract,own,rent\nDocks,East,1,3\nMill,East,2,1\nPark,West,6,0")))
	fmt.Println(must(t.SumBy("tract", "tenure")))
	// Output:
	//        tenure
	// tract  own  rent
	// East     3     4
	// West     6     0
}

// A sparse table has a cell only for each combination that occurs. These weights are in tenths.
func ExampleLayout_sparse() {
	layout := multiway.Layout{Count: "weight", Axes: []string{"age", "job"}, Sparse: "kind", Fractions: true}
	t := must(layout.ReadCSV(strings.NewReader("age,job,weight\nyoung,pupil,36.1\nold,retired,20\nyoung,pupil,4.4\nold,farmer,7")))
	fmt.Println(t.Axes[0].Levels)
	fmt.Println(t)
	// Output:
	// [young/pupil old/retired old/farmer]
	// age    job
	// young  pupil    405
	// old    retired  200
	//        farmer    70
}

// Persons by household and age. Each kind of household has its members here once.
const members = `household,age,n
single,adult,1
couple,adult,2
family,adult,2
family,child,2`

// The cells count households, and a margin counts persons.
func ExampleTable_AsWeightedMargin() {
	persons := read(members)
	p := must(multiway.FromMargins(read("zone,n\nDocks,4\nMill,3")))
	p.Axes = append(p.Axes, persons.Axes[0])
	ages := read("zone,age,n\nDocks,adult,7\nDocks,child,2\nMill,adult,6\nMill,child,6")
	p.Margins = append(p.Margins, must(ages.AsWeightedMargin(p.Axes, persons)))
	fmt.Println(must(multiway.Solve(context.Background(), p)))
	// Output:
	//        household
	// zone   single  couple  family
	// Docks       1       2       1
	// Mill        0       0       3
}

func ExampleTable_WeightedSumBy() {
	households := read("zone,household,n\nDocks,single,1\nDocks,couple,2\nDocks,family,1\nMill,family,3")
	fmt.Println(must(households.WeightedSumBy(read(members), "zone", "age")))
	// Output:
	//        age
	// zone   adult  child
	// Docks      7      2
	// Mill       6      6
}

// The sums for East give away the hidden sum of its zones' owners, though neither cell is known.
func ExampleSumBounds() {
	layout := multiway.Layout{Count: "n", Axes: []string{"zone", "tenure"}, Groups: map[string][]string{"zone": {"tract"}}}
	t := must(layout.ReadCSV(strings.NewReader("zone,tract,tenure,n\nDocks,East,own,1\nDocks,East,rent,3\nMill,East,own,2\nMill,East,rent,1\nPark,West,own,6")))
	p := multiway.Problem{Axes: t.Axes, Margins: must(t.Margins([][]string{{"zone"}, {"tenure"}}))}
	p.Max = []*big.Int{nil, nil, nil, nil, nil, new(big.Int)} // nobody rents in Park
	lo, hi, err := multiway.Bounds(context.Background(), p)
	fmt.Println("owners in Docks:", lo.Cells[0], "to", hi.Cells[0], err)
	lo, hi, err = multiway.SumBounds(context.Background(), p, []string{"tract", "tenure"})
	fmt.Println("owners in East:", lo.Cells[0], "to", hi.Cells[0], err)
	// Output:
	// owners in Docks: 0 to 3 <nil>
	// owners in East: 3 to 3 <nil>
}

// Each zone's share of a farm rounds to 0, but the four zones together have one.
func ExampleRakeAndHold() {
	ctx, sample := context.Background(), read("home,n\nflat,39\nfarm,1")
	p := must(multiway.FromMargins(read("zone,n\nA,9\nB,12\nC,11\nD,8")))
	p.Axes = append(p.Axes, sample.Axes...)
	p = must(multiway.RakeAndHold(ctx, p, sample, "home"))
	fmt.Println(must(multiway.Solve(ctx, p)).Table)
	// Output:
	//       home
	// zone  flat  farm
	// A        9     0
	// B       11     1
	// C       11     0
	// D        8     0
}
