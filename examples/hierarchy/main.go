// Hierarchy protects a table whose codes are nested: industries in sectors, and districts in regions.
//
// Hiding the small figures is not enough. The audit shows that the published sums give the hidden one
// away. Controlled rounding to multiples of 5 keeps every subtotal the sum of its parts.
//
// The data are made up.
package main

import (
	"context"
	_ "embed"
	"fmt"
	"log"
	"math/big"
	"strings"

	"github.com/unimod/unimod/table/multiway"
)

//go:embed firms.csv
var records string

func main() {
	firms := must(multiway.Layout{
		Count: "firms", Axes: []string{"industry", "district"},
		Groups: map[string][]string{"industry": {"sector"}, "district": {"region"}},
	}.ReadCSV(strings.NewReader(records)))
	totals := [][]string{{"industry", "region"}, {"sector", "district"}, {"sector", "region"}, {"industry"}, {"district"}, {}}

	ctx, five := context.Background(), big.NewInt(5)
	published := multiway.Problem{Axes: firms.Axes, Margins: must(firms.Margins(totals))}
	for _, margin := range published.Margins {
		for i, sum := range margin.Min {
			if sum.Cmp(five) < 0 {
				margin.Min[i], margin.Max[i] = nil, nil // hidden
			}
		}
	}
	lo, hi, err := multiway.SumBounds(ctx, published, totals[0])
	if err != nil {
		log.Fatal(err)
	}
	for i, levels := range multiway.Labels(lo.Axes) {
		if published.Margins[0].Min[i] == nil {
			fmt.Printf("The sum for %v is hidden, but must be from %v to %v.\n", levels, lo.Cells[i], hi.Cells[i])
		}
	}

	rounded := must(multiway.Round(ctx, firms, five, totals)).Table
	fmt.Printf("\nRounded:\n%v\n", must(rounded.SumBy("industry", "region")))
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
