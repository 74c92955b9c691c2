package main

import (
	"math/big"
	"strings"
	"testing"
)

// Several sets of squares will do, so the test adds up the one that is printed.
func TestSquaresAddUpToThePercentages(t *testing.T) {
	var out strings.Builder
	solve(&out)
	var sum [cells]big.Rat
	for line := range strings.Lines(out.String()) {
		fields := strings.Fields(strings.NewReplacer("[", "", "]", "").Replace(line))
		count, _ := new(big.Rat).SetString(fields[side+1])
		for row, symbols := range fields[:side] {
			for col, symbol := range symbols {
				total := &sum[cell(row, col, int(symbol-'A'))]
				total.Add(total, count)
			}
		}
	}
	for at := range sum {
		if want := percent[at/side/side][at/side%side][at%side]; sum[at].Cmp(big.NewRat(want, 1)) != 0 {
			t.Errorf("cell %d adds up to %v, want %d", at, &sum[at], want)
		}
	}
}
