package num_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/num"
)

// Any sequence of operations, with entries as their own operands, agrees with math/big.
func TestRegistersAgreeWithBig(t *testing.T) {
	nearPower := rapid.Custom(func(t *rapid.T) *big.Int {
		v := big.NewInt(rapid.Int64Range(-3, 3).Draw(t, "factor"))
		v.Lsh(v, rapid.SampledFrom([]uint{0, 31, 47, 48, 61, 62, 64, 110, 128, 200, 1100}).Draw(t, "power"))
		return v.Add(v, big.NewInt(rapid.Int64Range(-2, 2).Draw(t, "offset")))
	})
	rapid.Check(t, func(t *rapid.T) {
		r, want := num.Registers{Value: make([]num.Int, 2)}, make([]big.Int, 2)
		for range 30 {
			i, x, y := rapid.IntRange(0, 1).Draw(t, "entry"), nearPower.Draw(t, "x"), nearPower.Draw(t, "y")
			a, b, z := num.FromBig(x), num.FromBig(y), &want[i]
			if k := rapid.IntRange(0, 2).Draw(t, "operand"); k < 2 {
				a, x = r.Value[k], new(big.Int).Set(&want[k])
			}
			switch op := rapid.IntRange(0, 5).Draw(t, "operation"); {
			case op == 0:
				r.Add(i, a, b)
				z.Add(x, y)
			case op == 1:
				r.Sub(i, b, a)
				z.Sub(y, x)
			case op == 2:
				r.Mul(i, a, b)
				z.Mul(x, y)
			case op == 3 || y.Sign() <= 0:
				f := rapid.IntRange(-2, 2).Draw(t, "f")
				r.AddMul(i, f, a)
				z.Add(z, new(big.Int).Mul(x, big.NewInt(int64(f))))
			default:
				if q, _ := new(big.Int).DivMod(x, y, z); !r.DivMod(i, a, b).Eq(num.FromBig(q)) {
					t.Fatalf("%v / %v is not %v", x, y, q)
				}
			}
			for k := range want {
				if !r.Value[k].Eq(num.FromBig(&want[k])) {
					t.Fatalf("entry %d is %v, want %v", k, r.Value[k], &want[k])
				}
			}
		}
	})
}
