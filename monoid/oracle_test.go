package monoid_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/lptest"
	"github.com/unimod/unimod/internal/testkit/splittest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/tu"
)

// setOracle hides a totally unimodular system behind an oracle.
type setOracle struct {
	*lptest.Oracle
	set    tu.Polyhedron
	splits []int // the n of each call of Split
	answer [][]*big.Int
	tamper func([][]*big.Int) ([][]*big.Int, error)
}

func asRats(v []*big.Int) []*big.Rat {
	out := make([]*big.Rat, len(v))
	for j, x := range v {
		if x != nil {
			out[j] = new(big.Rat).SetInt(x)
		}
	}
	return out
}

func newSetOracle(set tu.Polyhedron) *setOracle {
	p := lp.Problem{Cost: make([]*big.Rat, len(set.Min)), Min: asRats(set.Min), Max: asRats(set.Max)}
	for i, line := range set.A {
		r := lp.Row{Min: asRats(set.RowMin)[i], Max: asRats(set.RowMax)[i]}
		for j, a := range line {
			r.Index, r.Coef = append(r.Index, j), append(r.Coef, big.NewRat(int64(a), 1))
		}
		p.Rows = append(p.Rows, r)
	}
	return &setOracle{Oracle: lptest.Listed(len(set.Min), lptest.AllRows(p)), set: set}
}

// Separate also overwrites the answer of Split, as an oracle may.
func (o *setOracle) Separate(ctx context.Context, x []*big.Rat) (*lp.Row, error) {
	spoilInts(slices.Concat(o.answer...))
	return o.Oracle.Separate(ctx, x)
}

func spoilInts(v []*big.Int) {
	for _, x := range v {
		clear(x.Bits())
		x.SetInt64(77)
	}
}

func (o *setOracle) Split(_ context.Context, x []*big.Int, n int) ([][]*big.Int, error) {
	o.splits = append(o.splits, n)
	terms, err := tu.Decompose(context.Background(), o.set, x, big.NewInt(int64(n)))
	spoilInts(x)
	for _, term := range terms {
		for range term.Count.Int64() {
			var point []*big.Int
			for _, v := range term.Point {
				point = append(point, new(big.Int).Set(v))
			}
			o.answer = append(o.answer, point)
		}
	}
	if o.tamper != nil {
		return o.tamper(o.answer)
	}
	return o.answer, err
}

// summandsOf checks the terms of a decomposition, and returns the sum of their counts.
func summandsOf(t rapid.TB, o *setOracle, target []*big.Int, terms []monoid.Term) *big.Int {
	t.Helper()
	n, left, seen := new(big.Int), asRats(target), map[string]bool{}
	for _, term := range terms {
		if term.Count.Sign() <= 0 || seen[fmt.Sprint(term.Point)] || o.Find(asRats(term.Point)) != nil {
			t.Fatalf("the term %v is empty, repeated or outside", term)
		}
		seen[fmt.Sprint(term.Point)] = true
		n.Add(n, term.Count)
		for j, x := range term.Point {
			left[j].Sub(left[j], new(big.Rat).SetInt(new(big.Int).Mul(term.Count, x)))
		}
	}
	if lptest.Dot(left, left).Sign() != 0 || len(terms) > 2*o.N+1 {
		t.Fatalf("%d terms leave %v", len(terms), left)
	}
	if len(o.splits) > 1 || len(o.splits) == 1 && (o.splits[0] < 1 || o.splits[0] > o.N) {
		t.Fatalf("Split was asked for %v points in dimension %d", o.splits, o.N)
	}
	return n
}

func TestDecomposeOracleAgreesWithDecompose(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows, dim := rapid.IntRange(1, 4).Draw(t, "rows"), rapid.IntRange(1, 5).Draw(t, "dim")
		a, n := splittest.Unimodular(t, rows, dim), splittest.Count(t)
		target := splittest.Sum(t, dim, n)
		// The bounds mostly enclose the mean. Each coordinate has one, so there is a vertex.
		around := func(sums []*big.Int, least int) (lo, hi []*big.Int) {
			lo, hi = make([]*big.Int, len(sums)), make([]*big.Int, len(sums))
			for i, sum := range sums {
				floor, sides := new(big.Int).Div(sum, n), rapid.IntRange(least, 3).Draw(t, "sides")
				if sides&1 != 0 {
					lo[i] = new(big.Int).Sub(floor, big.NewInt(rapid.Int64Range(0, 1).Draw(t, "below")))
				}
				if sides&2 != 0 {
					hi[i] = new(big.Int).Add(floor, big.NewInt(rapid.SampledFrom([]int64{1, 1, 1, 2, 0}).Draw(t, "above")))
				}
			}
			return lo, hi
		}
		set := tu.Polyhedron{A: a}
		set.Min, set.Max = around(target, 1)
		set.RowMin, set.RowMax = around(splittest.Apply(a, target), 0)

		o := newSetOracle(set)
		got, err := monoid.DecomposeOracle(context.Background(), o, target)
		want, wantErr := monoid.Decompose(context.Background(), monoid.Problem{Set: set, Target: target})
		if errors.Is(err, lp.ErrInfeasible) && errors.Is(wantErr, lp.ErrInfeasible) {
			return
		}
		if err != nil || wantErr != nil {
			t.Fatalf("got %v, but Decompose gives %v", err, wantErr)
		}
		if got, want := summandsOf(t, o, target, got), summandsOf(t, o, target, want); got.Cmp(want) != 0 {
			t.Fatalf("%v summands, but %v suffice", got, want)
		}
	})
}

// In the strip 0 <= x <= 1, y >= 0, the vertices use up all summands.
func TestDecomposeOracleRecedes(t *testing.T) {
	o := newSetOracle(tu.Polyhedron{Min: lp.Ints(0, 0), Max: []*big.Int{big.NewInt(1), nil}})
	terms, err := monoid.DecomposeOracle(t.Context(), o, lp.Ints(1000, 7))
	if got, want := fmt.Sprint(terms), "[{999 [1 0]} {1 [1 7]}]"; err != nil || got != want || len(o.splits) > 0 {
		t.Errorf("got %s, %v and splits %v, want %s", got, err, o.splits, want)
	}
}

func TestDecomposeOracleCallsDoNotGrow(t *testing.T) {
	var calls []int
	for _, digits := range []int{3, 30, 3000} {
		o := newSetOracle(tu.Polyhedron{
			A: [][]int{{1, 1, 1, 0}, {0, 1, 1, 1}}, RowMin: lp.Ints(2, 1), RowMax: lp.Ints(5, 5), Min: lp.Ints(0, 0, 0, 0), Max: lp.Ints(3, 3, 3, 3),
		})
		target := lp.Ints(7, 5, 3, 2)
		for j, x := range target {
			x.Add(x.Mul(x, splittest.Power(digits)), big.NewInt(int64(j)))
		}
		terms, err := monoid.DecomposeOracle(t.Context(), o, target)
		if err != nil {
			t.Fatal(err)
		}
		summandsOf(t, o, target, terms)
		calls = append(calls, o.Calls)
	}
	if slices.Max(calls) > 25 {
		t.Errorf("%v calls", calls)
	}
}

// segment is the oracle of 0 <= x <= 3, y = 1. The sum (4, 4) leaves (1, 1) to Split.
func segment() *setOracle { return newSetOracle(tu.Polyhedron{Min: lp.Ints(0, 1), Max: lp.Ints(3, 1)}) }

func TestDecomposeOracleCatchesWrongSplits(t *testing.T) {
	broken := errors.New("disk on fire")
	for want, c := range map[string]struct {
		points    [][]*big.Int
		err, kind error
	}{
		"Split of (1, 1) into 1 returned 2 points":                  {lp.Matrix([][]int64{{1, 0}, {0, 1}}), nil, lp.ErrInvalid},
		"into 1: points[0] has 1 entries but the oracle's Dim is 2": {lp.Matrix([][]int64{{1}}), nil, lp.ErrInvalid},
		"into 1: points[0][0] is nil":                               {[][]*big.Int{{nil, nil}}, nil, lp.ErrInvalid},
		"points that do not add up: they fall short by (-1, 0)":     {lp.Matrix([][]int64{{2, 1}}), nil, lp.ErrInvalid},
		"the oracle's Split failed: disk on fire":                   {nil, broken, broken},
		"the oracle's Split failed: infeasible":                     {nil, lp.ErrInfeasible, lp.ErrInvalid},
	} {
		o := segment()
		o.tamper = func([][]*big.Int) ([][]*big.Int, error) { return c.points, c.err }
		_, err := monoid.DecomposeOracle(t.Context(), o, lp.Ints(4, 4))
		if !errors.Is(err, c.kind) || errors.Is(err, lp.ErrInfeasible) || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}

	triangle := newSetOracle(tu.Polyhedron{
		A: [][]int{{1, 1, 1}}, RowMin: lp.Ints(3), RowMax: lp.Ints(3), Min: lp.Ints(0, 0, 0), Max: make([]*big.Int, 3),
	})
	triangle.tamper = func([][]*big.Int) ([][]*big.Int, error) { return lp.Matrix([][]int64{{2, 2, 2}, {0, 0, 0}}), nil }
	_, err := monoid.DecomposeOracle(t.Context(), triangle, lp.Ints(5, 5, 5))
	if want := "returned points[0] = (2, 2, 2), which violates the row 3 <= x[0] + x[1] + x[2] <= 3"; !errors.Is(err, lp.ErrInvalid) || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestDecomposeOracleErrors(t *testing.T) {
	interval := func(lo, hi *big.Rat) monoid.Oracle {
		return &setOracle{Oracle: lptest.Listed(1, []lp.Row{{Index: []int{0}, Coef: lptest.Rats(1), Min: lo}, {Index: []int{0}, Coef: lptest.Rats(1), Max: hi}})}
	}
	slab := newSetOracle(tu.Polyhedron{Min: []*big.Int{big.NewInt(0), nil}, Max: []*big.Int{big.NewInt(1), nil}})
	for want, c := range map[string]struct {
		monoid.Oracle
		target []*big.Int
		kind   error
	}{
		"the oracle is nil": {nil, nil, lp.ErrInvalid},
		"target has 1 entries but the oracle's Dim is 2": {segment(), lp.Ints(1), lp.ErrInvalid},
		"target[1] is nil": {segment(), []*big.Int{big.NewInt(1), nil}, lp.ErrInvalid},
		"no number of summands meets the row 0 <= x[0] <= 3": {segment(), lp.Ints(-1, 1), lp.ErrInfeasible},
		"the row x[0] <= 4 needs at least 2 summands, but the row 3 <= x[0] allows at most 1": {
			interval(big.NewRat(3, 1), big.NewRat(4, 1)), lp.Ints(5), lp.ErrInfeasible},
		"the oracle's polyhedron is not decomposable: it has the fractional vertex (3/2)": {
			interval(new(big.Rat), big.NewRat(3, 2)), lp.Ints(100), lp.ErrInvalid},
		"the oracle's polyhedron has no vertex: it contains a line in the direction (0, 1)": {slab, lp.Ints(5, 5), lp.ErrInvalid},
	} {
		if _, err := monoid.DecomposeOracle(t.Context(), c.Oracle, c.target); !errors.Is(err, c.kind) || err.Error() != "monoid: "+want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestDecomposeOracleSurvivesAnyShape(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		_, vectors := splittest.Shapeless(t)
		before, o := fmt.Sprint(vectors), segment()
		o.tamper = func([][]*big.Int) ([][]*big.Int, error) { return vectors[1:2], nil }
		terms, err := monoid.DecomposeOracle(context.Background(), o, vectors[0])
		if err == nil {
			summandsOf(t, o, vectors[0], terms)
		} else if !errors.Is(err, lp.ErrInvalid) && !errors.Is(err, lp.ErrInfeasible) {
			t.Fatal(err)
		}
		if fmt.Sprint(vectors) != before {
			t.Fatal("the input was changed")
		}
	})
}

func TestDecomposeOracleRefusesWhatDoesNotFit(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(200 << 20))
	o := &setOracle{Oracle: lptest.Listed(20_000, nil)}
	_, err := monoid.DecomposeOracle(t.Context(), o, slices.Repeat([]*big.Int{splittest.Power(100_000)}, o.N))
	if !errors.Is(err, lp.ErrLimit) || !strings.HasPrefix(err.Error(), "monoid: target needs") {
		t.Errorf("got %v, want an ErrLimit for the target", err)
	}
}

func TestDecomposeOracleHeedsContext(t *testing.T) {
	if err := calltest.CancelEverywhere(func(ctx context.Context) error {
		_, err := monoid.DecomposeOracle(ctx, segment(), lp.Ints(4, 4))
		return err
	}); err != nil {
		t.Error(err)
	}
}
