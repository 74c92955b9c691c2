// Households fills zones with whole households, so that their persons add up too.
//
// The census counts households by zone, but persons by age only for each tract, which is several
// zones. A weighted survey has households and their members. The result copies each of them into
// each zone so often that both counts hold, and keeps the farm, of which no zone expects even half.
//
// The data are made up.
package main

import (
	"context"
	"embed"
	"fmt"
	"io"
	"log"

	"github.com/unimod/unimod/table/multiway"
)

//go:embed *.csv
var files embed.FS

func main() {
	zones := must(multiway.ReadCSV(open("zones.csv"), "households"))
	zones = must(zones.ReadGroups(open("tracts.csv"), "zone", "tract"))
	ages := must(multiway.Layout{Axes: []string{"tract"}, Across: multiway.Axis{Name: "age"}}.ReadCSV(open("ages.csv")))
	persons := must(multiway.ReadCSV(open("persons.csv"), "", "household", "age")) // a row a person
	survey := must(multiway.Layout{
		Count: "weight", Fractions: true,
		Axes: []string{"household"}, Groups: map[string][]string{"household": {"home"}},
	}.ReadCSV(open("households.csv")))

	ctx := context.Background()
	p := must(multiway.FromMargins(zones))
	p.Axes = append(p.Axes, survey.Axes...)
	p.Margins = append(p.Margins, must(ages.AsWeightedMargin(p.Axes, persons)))
	p = must(multiway.RakeAndHold(ctx, p, survey, "household"))
	population := must(multiway.Solve(ctx, p)).Table

	fmt.Printf("Households:\n%v\n\n", must(population.SumBy("zone", "home")))
	fmt.Printf("Persons:\n%v\n", must(population.WeightedSumBy(persons, "tract", "age")))
}

func open(name string) io.Reader { return must(files.Open(name)) }

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
