package multiway_test

import (
	"context"
	"encoding/csv"
	"fmt"
	"log"
	"math/big"
	"os"
	"strings"

	"github.com/unimod/unimod/table/multiway"
)

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func read(file string) *multiway.Table {
	return must(multiway.ReadCSV(strings.NewReader(file), "n"))
}

const staff = `site,grade,n
North,junior,12
North,senior,3
South,junior,7
South,senior,1`

// The table with given margins that is nearest to a target.
func ExampleSolve() {
	p := must(multiway.FromMargins(
		read("site,n\nNorth,10\nSouth,5"),
		read("grade,n\njunior,9\nsenior,6"),
	))
	p.Near = []*big.Rat{big.NewRat(68, 10), big.NewRat(32, 10), big.NewRat(22, 10), big.NewRat(28, 10)}
	s := must(multiway.Solve(context.Background(), p))
	fmt.Println(s)
	fmt.Println(multiway.Verify(p, s))
	// Output:
	//        grade
	// site   junior  senior
	// North       7       3
	// South       2       3
	// cost 0.8
	// <nil>
}

// Margins that disagree are an error, unless one of them may give way.
func ExampleSolve_penalty() {
	p := must(multiway.FromMargins(
		read("zone,sex,n\nE01,f,2700\nE01,m,2600\nE02,f,2800\nE02,m,2632"),
		read("zone,car,n\nE01,no,1300\nE01,yes,4000\nE02,no,1430\nE02,yes,4000"),
	))
	_, err := multiway.Solve(context.Background(), p)
	fmt.Println(err)

	p.Margins[1].Penalty = big.NewInt(10)
	fmt.Println(must(multiway.Solve(context.Background(), p)).Cost.RatString())
	// Output:
	// multiway: zone E02 has 5,432 by sex, but 5,430 by car
	// 20
}

func ExampleVerify() {
	t := read(staff)
	p := must(multiway.FromMargins(read("site,n\nNorth,15\nSouth,9")))
	p.Axes = t.Axes
	fmt.Println(multiway.Verify(p, &multiway.Solution{Table: *t}))
	// Output: multiway: site South has 8, but Margins[0] asks for 9
}

func ExampleRound() {
	totals := [][]string{{"site"}, {"grade"}, {}}
	fmt.Println(must(multiway.Round(context.Background(), read(staff), big.NewInt(5), totals)))
	// Output:
	//        grade
	// site   junior  senior
	// North      10       5
	// South      10       0
	// cost 14
}

func ExampleBounds() {
	t := read(staff)
	p := multiway.Problem{Axes: t.Axes, Margins: must(t.Margins([][]string{{"site"}, {"grade"}}))}
	lo, hi, err := multiway.Bounds(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	for i, levels := range multiway.Labels(t.Axes) {
		fmt.Println(levels, lo.Cells[i], "to", hi.Cells[i])
	}
	// Output:
	// [North junior] 11 to 15
	// [North senior] 0 to 4
	// [South junior] 4 to 8
	// [South senior] 0 to 4
}

func ExampleRake() {
	p := must(multiway.FromMargins(read("site,n\nNorth,100\nSouth,50"), read("grade,n\njunior,90\nsenior,60")))
	near := must(multiway.Rake(context.Background(), p, read(staff)))
	for i, levels := range multiway.Labels(p.Axes) {
		fmt.Println(levels, near[i].FloatString(3))
	}
	// Output:
	// [North junior] 55.647
	// [North senior] 44.353
	// [South junior] 34.353
	// [South senior] 15.647
}

func ExampleFromRecords() {
	fmt.Println(must(multiway.FromRecords([][]string{
		{"id", "sex", "smokes"},
		{"1", "f", "no"},
		{"2", "m", "yes"},
		{"3", "f", "no"},
	}, "", "sex", "smokes")))
	// Output:
	//      smokes
	// sex  no  yes
	// f     2    0
	// m     0    1
}

func ExampleReadCSV() {
	fmt.Println(multiway.ReadCSV(strings.NewReader("Staff by site\n\nsite, n\nNorth, 1e+03\nSouth, 8.0"), "n"))
	fmt.Println(multiway.ReadCSV(strings.NewReader("site,n\nNorth,15\nSouth,NA"), "n"))
	// Output:
	// site
	// North  1000
	// South     8 <nil>
	// <nil> multiway: row 3: in column "n", "NA" is not a number: give the count, or remove the row if it is 0
}

// Totals are known by their labels and their figures, and are left out.
func ExampleReadCSV_totals() {
	fmt.Println(read("sex;n\nBoth sexes;12 450\nWomen;6 310\nMen;6 140\n\nSource: Register, 2024"))
	// Output:
	// sex
	// Women  6310
	// Men    6140
}

// An insurer's "Total" is a kind of damage, which here happens to be as common as the others together.
func ExampleLayout_ReadCSV() {
	layout := multiway.Layout{Count: "cars", Keep: []string{"Total"}}
	fmt.Println(must(layout.ReadCSV(strings.NewReader("damage,cars\nLight,7\nHeavy,2\nTotal,9"))))
	// Output:
	// damage
	// Light   7
	// Heavy   2
	// Total   9
}

func ExampleLayout_FromRecords() {
	records := [][]string{{"meals", "n"}, {"None", "1"}, {"Some", "2"}, {"All", "3"}}
	_, err := multiway.FromRecords(records, "n")
	fmt.Println(err)
	fmt.Println(must(multiway.Layout{Count: "n", Keep: []string{"All"}}.FromRecords(records)).Cells)
	// Output:
	// multiway: row 4: in column "meals", "All" seems to be the sum of other levels: remove the totals, or put the label in Layout.Keep if it is none
	// [1 2 3]
}

func ExampleTable_WriteCSV() {
	if err := read("age,n\n0-4,31\n5-9,28\n=1+1,2").WriteCSV(os.Stdout, "children"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// age,children
	// 0-4,31
	// '5-9,28
	// '=1+1,2
}

func ExampleFromMargins() {
	p := must(multiway.FromMargins(read(staff), read("sex,site,n\nf,South,8\nf,North,9\nm,North,6")))
	for _, a := range p.Axes {
		fmt.Println(a.Name, a.Levels)
	}
	fmt.Println(p.Margins[1].Axes, p.Margins[1].Min)
	// Output:
	// site [North South]
	// grade [junior senior]
	// sex [f m]
	// [sex site] [9 8 6 0]
}

// Forbid the cells that cannot occur.
func ExampleLabels() {
	p := must(multiway.FromMargins(read("age,n\nchild,4\nadult,6"), read("status,n\nsingle,5\nmarried,5")))
	for _, levels := range multiway.Labels(p.Axes) {
		var most *big.Int
		if levels[0] == "child" && levels[1] == "married" {
			most = big.NewInt(0)
		}
		p.Max = append(p.Max, most)
	}
	fmt.Println(must(multiway.Solve(context.Background(), p)))
	// Output:
	//        status
	// age    single  married
	// child       4        0
	// adult       1        5
}

func ExampleTable_AsMargin() {
	margin := must(read("grade,n\nsenior,4\njunior,19").AsMargin(read(staff).Axes))
	fmt.Println(margin.Axes, margin.Min, margin.Max)
	// Output: [grade] [19 4] [19 4]
}

func ExampleTable_Margins() {
	for _, margin := range must(read(staff).Margins([][]string{{"site"}, {}})) {
		fmt.Println(margin.Axes, margin.Min)
	}
	// Output:
	// [site] [15 8]
	// [] [23]
}

func ExampleTable_SumBy() {
	fmt.Println(must(read(staff).SumBy("grade")))
	// Output:
	// grade
	// junior  19
	// senior   4
}

func ExampleTable_Records() {
	if err := csv.NewWriter(os.Stdout).WriteAll(must(read(staff).Records("people"))); err != nil {
		log.Fatal(err)
	}
	// Output:
	// site,grade,people
	// North,junior,12
	// North,senior,3
	// South,junior,7
	// South,senior,1
}
