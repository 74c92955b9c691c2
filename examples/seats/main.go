// Seats shares out a parliament so that each party and each district gets its due.
//
// This is the biproportional divisor method with standard rounding. Its result is the cheapest
// table, if the k-th seat of a party in a district costs log((k - 1/2) / votes). So a third axis
// numbers the seats, and a cell is 1 if that seat is won. The logarithms are rounded to twelve
// decimals, which only a near tie could notice.
//
// The data are made up.
package main

import (
	"context"
	"embed"
	"fmt"
	"log"
	"math"
	"math/big"
	"slices"

	"github.com/unimod/unimod/table/multiway"
)

//go:embed *.csv
var files embed.FS

func main() {
	votes := must(multiway.ReadCSV(must(files.Open("votes.csv")), "votes"))
	parties := must(multiway.ReadCSV(must(files.Open("parties.csv")), "seats"))
	districts := must(multiway.ReadCSV(must(files.Open("districts.csv")), "seats"))

	seat := multiway.Axis{Name: "seat"}
	for k := range slices.MaxFunc(districts.Cells, (*big.Int).Cmp).Int64() {
		seat.Levels = append(seat.Levels, fmt.Sprint(k+1))
	}
	p := multiway.Problem{Axes: append(votes.Axes, seat)}
	p.Margins = []multiway.Margin{must(parties.AsMargin(p.Axes)), must(districts.AsMargin(p.Axes))}
	for _, cast := range votes.Cells {
		for k := range seat.Levels {
			cost := math.Log((float64(k) + 0.5) / float64(max(cast.Int64(), 1)))
			p.Cost = append(p.Cost, big.NewInt(int64(math.Round(cost*1e12))))
			p.Max = append(p.Max, big.NewInt(int64(cast.Sign()))) // no votes, no seat
		}
	}
	won := must(multiway.Solve(context.Background(), p))
	fmt.Println(must(won.Table.SumBy("party", "district")))
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
