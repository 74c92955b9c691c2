// Synthesis makes a population of whole people for each zone, from census counts and a survey.
//
// The census gives each zone's people by age and sex, and by cars, but not the three together.
// A small survey has all three, but no zones. The result has exactly the counts of the census,
// and is as near as whole people can be to the survey, raked to those counts. Over all zones, each
// kind of person occurs as often as raking says, rounded down or up.
//
// The data are made up.
package main

import (
	"context"
	"embed"
	"fmt"
	"log"

	"github.com/unimod/unimod/table/multiway"
)

//go:embed *.csv
var files embed.FS

func main() {
	ages := must(multiway.ReadCSV(must(files.Open("ages.csv")), "people"))
	cars := must(multiway.ReadCSV(must(files.Open("cars.csv")), "people"))
	survey := must(multiway.ReadCSV(must(files.Open("survey.csv")), "", "age", "sex", "cars")) // a row a person

	ctx := context.Background()
	p := must(multiway.FromMargins(ages, cars))
	p = must(multiway.RakeAndHold(ctx, p, survey, "age", "sex", "cars"))
	population := must(multiway.Solve(ctx, p))

	fmt.Println(must(population.Table.SumBy("age", "cars")))
	people := must(population.Table.Records("")) // for the WriteAll of a csv.Writer
	fmt.Printf("\n%d people, each with %q\n", len(people)-1, people[0])
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
