package num_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/unimod/unimod/internal/num"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"pgregory.net/rapid"
)

// edge draws integers around the powers of two where a representation changes.
var edge = rapid.Custom(func(t *rapid.T) *big.Int {
	shift := rapid.SampledFrom([]uint{0, 5, 23, 24, 29, 30, 31, 32, 53, 61, 62, 63, 64, 65, 86, 87, 88, 128, 400}).Draw(t, "shift")
	v := new(big.Int).Lsh(big.NewInt(rapid.Int64Range(-2, 2).Draw(t, "lead")), shift)
	return v.Add(v, big.NewInt(rapid.Int64Range(-2, 2).Draw(t, "offset")))
})

func same(t *rapid.T, op string, got num.Int, want *big.Int) {
	if got.Big().Cmp(want) != 0 || !got.Eq(num.FromBig(want)) {
		t.Fatalf("%s = %v, want %v", op, got, want)
	}
}

func TestArithmeticAgreesWithBig(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 50 {
			x, y := edge.Draw(t, "x"), edge.Draw(t, "y")
			a, b := num.FromBig(x), num.FromBig(y)
			same(t, "Add", a.Add(b), new(big.Int).Add(x, y))
			same(t, "Add to itself", a.Add(a), new(big.Int).Add(x, x))
			same(t, "Sub", a.Sub(b), new(big.Int).Sub(x, y))
			same(t, "Sub from itself", a.Sub(a), new(big.Int))
			same(t, "Mul", a.Mul(b), new(big.Int).Mul(x, y))
			same(t, "Neg", a.Neg(), new(big.Int).Neg(x))
			same(t, "Lsh", a.Lsh(31), new(big.Int).Lsh(x, 31))
			same(t, "Rsh", a.Rsh(3), new(big.Int).Rsh(x, 3))
			shift := max(x.BitLen()-40, 1)
			same(t, "Lead", num.Of(a.Lead(shift)), new(big.Int).Quo(x, new(big.Int).Lsh(big.NewInt(1), uint(shift))))
			same(t, "GCD", num.GCD(a, b), new(big.Int).GCD(nil, nil, x, y))
			if y.Sign() > 0 {
				q, r := a.DivMod(b)
				same(t, "Div", q, new(big.Int).Div(x, y))
				same(t, "Mod", r, new(big.Int).Mod(x, y))
				same(t, "CeilDiv", a.Neg().CeilDiv(b).Neg(), new(big.Int).Div(x, y))
				same(t, "Quo", a.Quo(b), new(big.Int).Quo(x, y))
			}
			if a.Cmp(b) != x.Cmp(y) || a.Less(b) != (x.Cmp(y) < 0) || a.Sign() != x.Sign() || a.BitLen() != x.BitLen() {
				t.Fatalf("%v and %v compare wrongly", x, y)
			}
		}
	})
}

func TestVectorsAgreeWithScalars(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 50 {
			a, b, f := num.FromBig(edge.Draw(t, "a")), num.FromBig(edge.Draw(t, "b")), num.FromBig(edge.Draw(t, "f"))
			v := []num.Int{a}
			num.AddTo(v, []num.Int{b})
			num.AddMul(v, f, []num.Int{b})
			num.SubFrom(v, []num.Int{f})
			same(t, "AddTo, AddMul, SubFrom", v[0], a.Add(b).Add(f.Mul(b)).Sub(f).Big())
			same(t, "Dot", num.Dot([]num.Int{a, f}, []num.Int{b, b}), a.Add(f).Mul(b).Big())
			v[0] = a
			num.Eliminate(v, f.Add(f), num.Of(6), []num.Int{b}, num.Of(-2))
			same(t, "Eliminate", v[0], b.Mul(num.Of(3)).Sub(f.Mul(a)).Big())
		}
	})
}

func TestInfinitiesBoundEverything(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := num.FromBig(edge.Draw(t, "a"))
		if !a.Less(num.Inf) || !num.NegInf.Less(a) || num.Inf.Less(num.Inf) || a.IsInf() ||
			!num.Inf.Sub(a).Eq(num.Inf) || !a.Sub(num.Inf).Eq(num.NegInf) || !num.Inf.Add(num.Inf).Eq(num.Inf) ||
			!num.Inf.Sub(num.NegInf).Eq(num.Inf) || !num.Inf.Mul(num.Of(-2)).Eq(num.NegInf) {
			t.Fatalf("an infinity misbehaves beside %v", a)
		}
	})
}

// Whatever is done to a number of an arena, in place, leaves the others and the input alone.
func TestArenaNumbersAreIndependent(t *testing.T) {
	changes := []func(z *big.Int){
		func(z *big.Int) {},
		func(z *big.Int) { z.Mul(z, big.NewInt(5)) },
		func(z *big.Int) { z.Add(z, big.NewInt(1)) },
		func(z *big.Int) { z.Mul(z, z) },
		func(z *big.Int) { z.Lsh(z, 64) },
		func(z *big.Int) { z.SetBit(z, 70, 1) },
		func(z *big.Int) { z.SetBits(append(z.Bits(), 7)) },
		func(z *big.Int) { z.SetString("-123456789012345678901234567890", 10) },
	}
	rapid.Check(t, func(t *rapid.T) {
		in := rapid.SliceOfN(edge, 2, 40).Draw(t, "in")
		before, v := fmt.Sprint(in), num.Vector(in, len(in), num.Int{})
		var arena num.Arena
		first, rest := arena.Bigs(v[:1]), arena.Bigs(v[2:])
		got, want := append(append(first, arena.Big(v[1])), rest...), make([]*big.Int, len(in))
		for i := range got {
			change := changes[rapid.IntRange(0, len(changes)-1).Draw(t, "change")]
			want[i] = new(big.Int).Set(in[i])
			change(want[i])
			change(got[i])
		}
		if fmt.Sprint(got) != fmt.Sprint(want) || fmt.Sprint(in) != before {
			t.Fatalf("got %v, want %v; the input was %s and is %v", got, want, before, in)
		}
	})
}
