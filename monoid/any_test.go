package monoid_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/splittest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/tu"
)

// rolls returns the cutting stock problem with those widths and demands.
func rolls(width int64, widths []int, demand []*big.Int) monoid.Problem {
	return monoid.Problem{Set: tu.Polyhedron{A: [][]int{widths}, RowMax: lp.Ints(width), Min: lp.Ints(make([]int64, len(widths))...)}, Target: demand}
}

// orderBook returns rolls of 10,000, to be cut into random widths with demands below most.
func orderBook(seed uint64, kinds int, most *big.Int) monoid.Problem {
	sizes, demands := rand.New(rand.NewPCG(seed, 1)), rand.New(rand.NewPCG(seed, 2))
	widths, demand := make([]int, kinds), make([]*big.Int, kinds)
	for j := range widths {
		widths[j], demand[j] = 500+sizes.IntN(6500), splittest.Below(demands, most)
	}
	return rolls(10_000, widths, demand)
}

// listed returns the problem whose generators are the columns of a matrix.
func listed(generators [][]int, target []*big.Int) monoid.Problem {
	n := len(generators[0])
	set := tu.Polyhedron{A: [][]int{slices.Repeat([]int{1}, n)}, RowMin: lp.Ints(1), RowMax: lp.Ints(1), Min: lp.Ints(make([]int64, n)...)}
	return monoid.Problem{Set: set, Projection: generators, Target: target}
}

// summands returns the number of summands, after checking that the terms are distinct
// generators of a problem made by rolls or listed, and add up to its Target.
func summands(p monoid.Problem, terms []monoid.Term) (*big.Int, error) {
	count, rest, seen := new(big.Int), make([]*big.Int, len(p.Target)), map[string]bool{}
	for i, v := range p.Target {
		rest[i] = new(big.Int).Set(v)
	}
	for _, term := range terms {
		if point := fmt.Sprint(term.Point); seen[point] || term.Count.Sign() <= 0 || !isGenerator(p, term.Point) {
			return nil, fmt.Errorf("wrong term %v", term)
		}
		seen[fmt.Sprint(term.Point)] = true
		count.Add(count, term.Count)
		for i, v := range term.Point {
			rest[i].Sub(rest[i], new(big.Int).Mul(v, term.Count))
		}
	}
	if slices.ContainsFunc(rest, func(v *big.Int) bool { return v.Sign() != 0 }) {
		return nil, fmt.Errorf("the terms miss Target by %v", rest)
	}
	return count, nil
}

func isGenerator(p monoid.Problem, x []*big.Int) bool {
	if p.Projection == nil {
		negative := slices.ContainsFunc(x, func(v *big.Int) bool { return v.Sign() < 0 })
		return !negative && splittest.Apply(p.Set.A, x)[0].Cmp(p.Set.RowMax[0]) <= 0
	}
	for j := range p.Set.Min {
		if slices.EqualFunc(p.Projection, x, func(row []int, v *big.Int) bool { return v.Cmp(big.NewInt(int64(row[j]))) == 0 }) {
			return true
		}
	}
	return false
}

func TestSummandsRejectsWrongTerms(t *testing.T) {
	for _, p := range []monoid.Problem{rolls(10, []int{4}, lp.Ints(3)), listed([][]int{{2, 5}}, lp.Ints(3))} {
		for _, term := range []monoid.Term{{Count: big.NewInt(1), Point: lp.Ints(3)}, {Count: big.NewInt(1), Point: lp.Ints(2)}} {
			if _, err := summands(p, []monoid.Term{term}); err == nil {
				t.Errorf("accepted %v", term)
			}
		}
	}
}

func TestAnyMakesChange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		coins, amount := rapid.SliceOfN(rapid.IntRange(2, 60), 1, 4).Draw(t, "coins"), rapid.IntRange(0, 400).Draw(t, "amount")
		const never = 1000
		fewest := append([]int{0}, slices.Repeat([]int{never}, amount)...)
		for sum := range fewest {
			for _, coin := range coins {
				if coin <= sum {
					fewest[sum] = min(fewest[sum], fewest[sum-coin]+1)
				}
			}
		}
		p := listed([][]int{coins}, lp.Ints(int64(amount)))
		terms, err := monoid.DecomposeAny(t.Context(), p)
		if fewest[amount] == never && errors.Is(err, lp.ErrInfeasible) {
			return
		}
		count, wrong := summands(p, terms)
		if err != nil || wrong != nil || count.Int64() != int64(fewest[amount]) {
			t.Fatalf("got %v, %v, %v; want %d coins", terms, err, wrong, fewest[amount])
		}
	})
}

// The greatest number that a and b do not generate is ab - a - b (Sylvester).
func TestAnyWithLongGenerators(t *testing.T) {
	a, b := math.MaxInt, math.MaxInt-2
	last := new(big.Int).Mul(big.NewInt(int64(a-1)), big.NewInt(int64(b-1)))
	p := listed([][]int{{a, b}}, []*big.Int{last})
	terms, err := monoid.DecomposeAny(t.Context(), p)
	if _, wrong := summands(p, terms); err != nil || wrong != nil {
		t.Error(err, wrong)
	}
	last.Sub(last, big.NewInt(1))
	if _, err := monoid.DecomposeAny(t.Context(), p); !errors.Is(err, lp.ErrInfeasible) {
		t.Errorf("got %v, want infeasible", err)
	}
}

func TestAnyWithCount(t *testing.T) {
	for _, most := range []*big.Int{big.NewInt(30), splittest.Power(40)} {
		p := orderBook(1, 12, most)
		terms, err := monoid.DecomposeAny(t.Context(), p)
		fewest, wrong := summands(p, terms)
		if err != nil || wrong != nil {
			t.Fatal(err, wrong)
		}
		for _, more := range []int64{-1, 0, 1000} {
			p.Count = new(big.Int).Add(fewest, big.NewInt(more))
			terms, err := monoid.DecomposeAny(t.Context(), p)
			if more < 0 && errors.Is(err, lp.ErrInfeasible) {
				continue
			}
			if count, wrong := summands(p, terms); more < 0 || err != nil || wrong != nil || count.Cmp(p.Count) != 0 {
				t.Errorf("%d more than the fewest: got %v summands, %v, %v", more, count, err, wrong)
			}
		}
	}
}

func TestAnyIsDecomposeWhereThatApplies(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, p := range []monoid.Problem{layerProblem(rng, 3, 4, splittest.Power(30)), projectedLayers(rng, 4, splittest.Power(30))} {
		want, _ := monoid.Decompose(t.Context(), p)
		if got, err := monoid.DecomposeAny(t.Context(), p); err != nil || calltest.JSON(got) != calltest.JSON(want) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	}
}

func TestAnyErrors(t *testing.T) {
	odd := tu.Polyhedron{A: [][]int{{2, 2}}, RowMin: lp.Ints(1), RowMax: lp.Ints(1)}
	for _, c := range []struct {
		p    monoid.Problem
		kind error
		text string
	}{
		{rolls(10, []int{3, 4}, lp.Ints(5)), lp.ErrInvalid, "Set.A[0] has 2 entries but Target has 1"},
		{rolls(10, []int{3}, []*big.Int{nil}), lp.ErrInvalid, "Target[0] is nil"},
		{rolls(10, []int{3, 11}, lp.Ints(5, 1)), lp.ErrInfeasible, "no generators, however many, add up to Target"},
		{monoid.Problem{Set: odd, Target: lp.Ints(1, 0)}, lp.ErrInfeasible, "the set has no integer point"},
	} {
		if _, err := monoid.DecomposeAny(t.Context(), c.p); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.text) {
			t.Errorf("got %v, want %q", err, c.text)
		}
	}
}

func TestAnyStored(t *testing.T) {
	var sample struct {
		Problem monoid.Problem
		Terms   []monoid.Term
	}
	if err := calltest.Stored("testdata/cuttingstock.json", &sample); err != nil {
		t.Fatal(err)
	}
	terms, err := monoid.DecomposeAny(t.Context(), sample.Problem)
	got, wrong := summands(sample.Problem, terms)
	want, stale := summands(sample.Problem, sample.Terms)
	if err := errors.Join(err, wrong, stale); err != nil || got.Cmp(want) != 0 {
		t.Errorf("got %v summands, %v; want %v", got, err, want)
	}
}

func TestAnyCalls(t *testing.T) {
	p := orderBook(2, 30, splittest.Power(20))
	before := calltest.JSON(p)
	if err := calltest.SideBySide(func() ([]monoid.Term, error) { return monoid.DecomposeAny(t.Context(), p) }); err != nil {
		t.Error(err)
	}
	if err := calltest.CancelThroughout(func(ctx context.Context) error {
		_, err := monoid.DecomposeAny(ctx, p)
		return err
	}); err != nil {
		t.Error(err)
	}
	terms, _ := monoid.DecomposeAny(t.Context(), p)
	owned := map[*big.Int]bool{}
	for _, term := range terms {
		for _, v := range append(term.Point, term.Count) {
			if owned[v] {
				t.Fatal("two entries share a number")
			}
			owned[v.SetInt64(-1)] = true
		}
	}
	if calltest.JSON(p) != before {
		t.Error("the problem has changed")
	}
}

// A countdown is a context that ends once it has been looked at so many times.
type countdown struct {
	context.Context
	cancel func()
	looks  atomic.Int64
}

func (c *countdown) Err() error {
	if c.looks.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestAnyReturnsTheBestSoFar(t *testing.T) {
	p, kept := orderBook(3, 60, big.NewInt(20)), 0
	for looks := int64(1); ; looks += 1 + looks/2 {
		ctx := new(countdown)
		ctx.Context, ctx.cancel = context.WithCancel(t.Context())
		ctx.looks.Store(looks)
		terms, err := monoid.DecomposeAny(ctx, p)
		ctx.cancel()
		if err == nil {
			break
		}
		if _, wrong := summands(p, terms); !errors.Is(err, context.Canceled) || terms != nil && wrong != nil {
			t.Fatal(err, wrong)
		}
		kept += len(terms)
	}
	if kept == 0 {
		t.Error("no call that was cut short returned terms")
	}
}

func BenchmarkCuttingStock(b *testing.B) {
	for _, kinds := range []int{20, 40, 80, 160} {
		b.Run(fmt.Sprintf("widths=%d", kinds), func(b *testing.B) {
			for b.Loop() {
				cutTen(b, kinds, big.NewInt(100))
			}
			b.ReportMetric(b.Elapsed().Seconds()*100/float64(b.N), "ms/book")
		})
	}
}

func cutTen(b *testing.B, kinds int, most *big.Int) {
	for seed := range uint64(10) {
		if _, err := monoid.DecomposeAny(b.Context(), orderBook(seed, kinds, most)); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkCuttingStockDigits reports how much longer ten times the digits take.
func BenchmarkCuttingStockDigits(b *testing.B) {
	for _, digits := range []int{10, 100, 1000} {
		b.Run(fmt.Sprintf("digits=%d", digits), func(b *testing.B) {
			short, long := splittest.Power(digits), splittest.Power(10*digits)
			var ratio float64
			for b.Loop() {
				ratio = calltest.Fastest(func() { cutTen(b, 40, long) }) / calltest.Fastest(func() { cutTen(b, 40, short) })
			}
			b.ReportMetric(ratio, "x/10x-digits")
		})
	}
}
