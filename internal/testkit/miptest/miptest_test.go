package miptest

import (
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

func TestOraclesAgreeAndRejectAWrongPoint(t *testing.T) {
	const n = 6
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		p := &simplex.Program{Min: make([]num.Int, n), Max: num.Repeat(num.Of(2), n)}
		for _, cost := range rng.Perm(n) {
			p.Cost = append(p.Cost, num.Of(cost-2))
		}
		for range 2 {
			rhs := num.Of(5 + rng.IntN(15))
			AddRow(p, rng.Perm(n), rhs, rhs)
		}
		if brute, dynamic := BruteForce(p), DynamicProgram(p); !brute.Eq(dynamic) {
			t.Errorf("brute force finds %v, and dynamic programming %v", brute, dynamic)
		}
		if Holds(p, make([]num.Int, n)) {
			t.Error("zero passes for a solution")
		}
	}
}
