// Scheduling spreads 26 million jobs of four kinds over three machines, so that the last one ends soonest.
//
// A brick is a machine: how many jobs of each kind it gets. Each machine has speeds of its own, and so
// a Link of its own. The makespan is one more brick, of a single variable. The figures are made up.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"math/big"
	"os"

	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
)

var (
	jobs    = []int64{9_000_001, 4_000_003, 7_000_007, 6_000_009}
	seconds = [][]int{{12, 47, 23, 31}, {19, 29, 41, 17}, {37, 31, 13, 43}} // by machine and kind of job
)

func main() { schedule(os.Stdout) }

// problem has a linking row for each kind of job, which must all be done, and then one for each machine:
// its load less the makespan is at most 0.
func problem() nfold.Problem {
	kinds, rows := len(jobs), len(jobs)+len(seconds)
	p := nfold.Problem{Total: lp.Ints(jobs...), TotalMax: lp.Ints(jobs...)}
	makespan := nfold.Type{Link: zeros(rows, 1), Cost: lp.Ints(1)}
	for i, times := range seconds {
		machine := nfold.Type{Link: zeros(rows, kinds), Min: lp.Ints(make([]int64, kinds)...)}
		for j := range jobs {
			machine.Link[j][j] = 1
		}
		machine.Link[kinds+i], makespan.Link[kinds+i][0] = times, -1
		p.Total, p.TotalMax, p.Types = append(p.Total, nil), append(p.TotalMax, big.NewInt(0)), append(p.Types, machine)
	}
	p.Types = append(p.Types, makespan)
	return p
}

func zeros(rows, cols int) [][]int {
	a := make([][]int, rows)
	for i := range a {
		a[i] = make([]int, cols)
	}
	return a
}

func schedule(out io.Writer) {
	s, err := nfold.Solve(context.Background(), problem())
	if err != nil {
		log.Fatal(err)
	}
	for i := range seconds {
		fmt.Fprintf(out, "Machine %d takes %v\n", i, s.Types[i][0].Point)
	}
	fmt.Fprintf(out, "No schedule ends before second %v\n", s.Cost)
}
