package main

import (
	"math/big"
	"slices"
	"strings"
	"testing"
)

// Several plans may be cheapest, so the test adds up the one that is printed.
func TestPlansMeetTheOrdersAtTheLeastCost(t *testing.T) {
	for scale, cost := range map[string]string{"1": "2091", "3141592653589793238462643383": "6561830916454507268510669048667"} {
		var out strings.Builder
		plan(&out, number(scale))
		lines := strings.Split(strings.TrimSpace(out.String()), "\n")
		if last := lines[len(lines)-1]; last != "No plan costs less than "+cost {
			t.Errorf("got %q, want the cost %s", last, cost)
		}

		missing := map[int]*big.Int{}
		for _, order := range orders {
			missing[order.length] = new(big.Int).Mul(number(scale), big.NewInt(int64(order.demand)))
		}
		for _, line := range lines[1 : len(lines)-1] {
			fields := strings.Fields(strings.NewReplacer("x", "", ",", "").Replace(line))
			rest := number(fields[1]).Int64() + kerf
			for piece := range slices.Chunk(fields[3:], 2) {
				copies, length := number(piece[0]), number(piece[1]).Int64()
				rest -= copies.Int64() * (length + kerf)
				missing[int(length)].Sub(missing[int(length)], copies.Mul(copies, number(fields[0])))
			}
			if rest < 0 || max(rest-kerf, 0) != number(fields[2]).Int64() {
				t.Errorf("%q leaves %d", line, rest)
			}
		}
		for length, n := range missing {
			if n.Sign() != 0 {
				t.Errorf("%v pieces of %d are missing", n, length)
			}
		}
	}
}

func number(digits string) *big.Int {
	n, _ := new(big.Int).SetString(digits, 10)
	return n
}
