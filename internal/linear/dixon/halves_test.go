package dixon

import (
	"testing"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// The matrix has the determinant 5, so the halves of b have different denominators.
func TestLongRightHandSides(t *testing.T) {
	cols := []sparse.Vector[num.Int]{
		{{At: 0, Value: num.Of(2)}, {At: 1, Value: num.One}},
		{{At: 0, Value: num.One}, {At: 1, Value: num.Of(3)}},
	}
	_, err := halt.Run(t.Context(), func(m *halt.Meter) (struct{}, error) {
		s, place := Factor(m, cols, FirstPrime())
		for _, bits := range []int{pieceBits - 1, pieceBits, 10 * pieceBits} {
			long := num.One.Lsh(bits)
			b := []num.Int{long.FloorDiv(num.Of(7)).Neg(), long}
			x := s.Solve(b)
			want := []num.Int{b[0].Mul(num.Of(3)).Sub(b[1]), b[1].Lsh(1).Sub(b[0])}
			for c, at := range place {
				if !x.Num[at].Mul(num.Of(5)).Eq(want[c].Mul(x.Den)) || num.Of(5).Less(x.Den) {
					t.Errorf("with %d bits, unknown %d is wrong", bits, c)
				}
			}
		}
		return struct{}{}, nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
