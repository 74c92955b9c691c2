package direction

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/calltest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
)

func TestSimplifyKeepsTheSignOfEverySmallRow(t *testing.T) {
	const bits = 3
	rapid.Check(t, func(t *rapid.T) {
		x := make([]num.Int, 3)
		for range 4 { // parts of very different sizes, so that the first often ties
			shift := rapid.SampledFrom([]int{1, 5, 30, 500}).Draw(t, "shift")
			for j := range x {
				x[j] = x[j].Lsh(shift).Add(num.Of(rapid.IntRange(-3, 3).Draw(t, "part")))
			}
		}
		calltest.Metered(func(m *halt.Meter) {
			short := simplify(m, x, bits)
			if length(short) > len(x)*precision(len(x), bits) {
				t.Fatalf("%v is not short", short)
			}
			for code := range 15 * 15 * 15 {
				row := []num.Int{num.Of(code%15 - 7), num.Of(code/15%15 - 7), num.Of(code/225 - 7)}
				norm := row[0].Abs().Add(row[1].Abs()).Add(row[2].Abs())
				if norm.BitLen() <= bits && num.Dot(row, x).Sign() != num.Dot(row, short).Sign() {
					t.Fatalf("%v tells %v from %v", row, x, short)
				}
			}
		})
	})
}

// Each cut passes through the point, so that rounding has the best chance to lose it.
func TestTheEllipsoidClosesInOnAPointWithoutLosingIt(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	point := []num.Int{num.Of(-1234567), num.Of(7654321), num.Of(99), num.Of(1009)}
	calltest.Metered(func(m *halt.Meter) {
		e, found := newBall(m, 3, 13), 0
		for range 2000 {
			offset := frac.Combine(m, point[3], e.centre, e.centre[3].Neg(), point)
			normal := []num.Int{num.Of(rng.IntN(5) - 2), num.Of(rng.IntN(5) - 2), num.One}
			normal = frac.Combine(m, num.Dot(offset, offset), normal, num.Dot(normal, offset).Neg(), offset[:3])
			if num.Dot(normal, offset).Sign() != 0 {
				t.Fatal("the cut does not pass through the point")
			}
			if thinner := e.cut(normal); !thinner {
				continue
			}
			if a := e.equation(10); a != nil {
				found++
				if !num.Dot(a, point).IsZero() {
					t.Fatalf("the equation %v misses the point", a)
				}
			}
		}
		if found == 0 {
			t.Error("no equation showed")
		}
	})
}

// A line from the scattered interior point of findHull would never meet this vertex.
func TestALineThroughAVertexGivesARowThatTouchesIt(t *testing.T) {
	p, err := New(2, big.NewInt(1), func(_ context.Context, x []*big.Rat) ([]*big.Rat, error) {
		h := make([]*big.Rat, 2) // from the nearest point with y <= (1, 1)
		for j := range h {
			h[j] = new(big.Rat).Sub(x[j], big.NewRat(1, 1))
			if h[j].Sign() < 0 {
				h[j].SetInt64(0)
			}
			h[j].Mul(h[j], big.NewRat(int64(1000003+314159*j), 1))
		}
		if h[0].Sign() == 0 && h[1].Sign() == 0 {
			return nil, nil
		}
		return h, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	calltest.Metered(func(m *halt.Meter) {
		q := &inquiry{Polyhedron: p, meter: m}
		h := q.findHull()
		h.interior = unit(3, 2, num.One)
		row := q.support(h, []num.Int{num.Of(7), num.Of(7), num.Of(3)})
		if !num.Sum(row).IsZero() || slices.ContainsFunc(row[:2], func(a num.Int) bool { return a.Sign() <= 0 }) {
			t.Errorf("got %v", row)
		}
	})
}
