package frac

import (
	"context"
	"math/big"
	"math/rand"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
)

// check runs a property that needs a meter and random positive numbers below 2^bits.
func check(t *testing.T, property func(t *rapid.T, m *halt.Meter, below func(bits int) *big.Int)) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewSource(rapid.Int64().Draw(t, "seed")))
		below := func(bits int) *big.Int {
			v := new(big.Int).Rand(rng, new(big.Int).Lsh(big.NewInt(1), uint(rapid.IntRange(1, bits).Draw(t, "bits"))))
			return v.SetBit(v, rng.Intn(max(v.BitLen(), 1)), 1)
		}
		if _, err := halt.Run(context.Background(), func(m *halt.Meter) (bool, error) { property(t, m, below); return true, nil }); err != nil {
			t.Fatal(err)
		}
	})
}

func TestGCD(t *testing.T) {
	check(t, func(t *rapid.T, m *halt.Meter, below func(int) *big.Int) {
		common := below(100)
		common.Add(common, new(big.Int).Lsh(below(64), uninterrupted-500))
		a, b := new(big.Int).Mul(common, below(3000)), new(big.Int).Mul(common, below(3000))
		if got := GCD(m, num.FromBig(a).Neg(), num.FromBig(b)); got.Big().Cmp(new(big.Int).GCD(nil, nil, a, b)) != 0 {
			t.Fatal("the divisor differs from that of math/big")
		}
	})
}

func TestFromResidue(t *testing.T) {
	modulus := new(big.Int).Exp(big.NewInt(1<<61-1), big.NewInt(20), nil)
	check(t, func(t *rapid.T, m *halt.Meter, below func(int) *big.Int) {
		want := new(big.Rat).SetFrac(below(607), below(607))
		if rapid.Bool().Draw(t, "negative") {
			want.Neg(want)
		}
		x := new(big.Int).ModInverse(want.Denom(), modulus)
		if x == nil {
			t.Skip("no residue")
		}
		a, b := FromResidue(m, x.Mod(x.Mul(x, want.Num()), modulus), modulus)
		if a.Big().Cmp(want.Num()) != 0 || b.Big().Cmp(want.Denom()) != 0 {
			t.Fatalf("got %v/%v, want %v", a, b, want)
		}
	})
}

func TestRatsRoundTrip(t *testing.T) {
	check(t, func(t *rapid.T, m *halt.Meter, below func(int) *big.Int) {
		v := []*big.Rat{{}}
		for range rapid.IntRange(0, 5).Draw(t, "length") {
			v = append(v, new(big.Rat).SetFrac(new(big.Int).Sub(below(100), below(100)), below(100)))
		}
		for i, got := range FromRats(m, v).Rats(m) {
			if got.String() != v[i].String() {
				t.Fatalf("entry %d is %v, want %v", i, got, v[i])
			}
		}
	})
}
