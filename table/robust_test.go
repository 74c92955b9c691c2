package table_test

import (
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	"github.com/unimod/unimod/internal/testkit/instance"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table"
	"pgregory.net/rapid"
)

func TestAnyInputIsSurvivedAndLeftAlone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := foldtest.NewMess(t)
		rows, cols := m.Size(), m.Size()
		p, s := table.Problem{Total: m.Matrix(rows, cols)}, &table.Solution{Cost: m.Number()}
		var layers [][][]*big.Int
		for range m.Size() {
			layers = append(layers, m.Matrix(rows, cols))
			p.Types = append(p.Types, table.Type{RowSums: m.Vector(rows), ColSums: m.Vector(cols)})
			s.Types = append(s.Types, []table.Block{{Count: m.Number(), Layer: m.Matrix(rows, cols)}, {Count: m.Number(), Layer: m.Optional(rows, cols)}})
		}
		sums, sumsErr := table.LineSums(layers)
		if sumsErr == nil {
			p = sums
		}
		for k := range p.Types {
			typ := &p.Types[k]
			typ.Min, typ.Max, typ.Cost = m.Optional(rows, cols), m.Optional(rows, cols), m.Optional(rows, cols)
			if typ.Min != nil {
				typ.Count = m.Number()
			}
		}

		before := calltest.JSON([]any{p, s, layers})
		got, err := table.Solve(context.Background(), p)
		if err == nil {
			err = calltest.OwnNumbers(got)
		}
		lo, hi, boundsErr := table.Bounds(context.Background(), p, m.Size()-1)
		if err := calltest.OwnNumbers(slices.Concat(lo, hi)); err != nil {
			t.Fatal(err)
		}
		_, layerErr := s.Layer(m.Number())
		_, nilErr := (*table.Solution)(nil).Layer(m.Number())
		for _, err := range []error{sumsErr, err, boundsErr, layerErr, nilErr, table.Verify(p, s), table.Verify(p, nil)} {
			if !foldtest.Expected(err) || err != nil && !strings.HasPrefix(err.Error(), "table: ") {
				t.Fatal(err)
			}
		}
		if s.String() == "" || calltest.JSON([]any{p, s, layers}) != before {
			t.Fatal("the input changed, or does not print")
		}
	})
}

// journeys returns problems that take the engine through all its phases.
func journeys(types int) map[string]table.Problem {
	random, long := rand.New(rand.NewPCG(3, 4)), instance.Shape{Rows: 3, Cols: 4, Types: types}
	return map[string]table.Problem{
		"huge":       instance.Huge(random, long, num.Of(9), instance.Power(30)),
		"transposed": instance.Huge(random, instance.Shape{Rows: 3, Cols: types / 8, Types: 2}, num.Of(9), instance.Power(20)),
		"beyond":     instance.Boundary(random, long, num.Of(20), true),
		"parity":     instance.Parity(random, 2, types/6, num.Of(1000001)),
		"capped":     instance.Capped(random, 4, types/12, instance.Power(30), true),
		"costs":      instance.WithCosts(random, instance.Planted(random, long, num.Of(5), 1), num.Of(50)),
		"gap":        instance.WithCosts(random, instance.Capped(random, 4, 2, num.Of(10000), true), num.Of(50)),
		"latin":      instance.Latin(random, 12, 0.5),
	}
}

func TestCancellationIsHeededThroughout(t *testing.T) {
	for name, p := range journeys(96) {
		if err := calltest.CancelThroughout(func(ctx context.Context) error {
			s, err := table.Solve(ctx, p)
			if s != nil {
				if wrong := table.Verify(p, s); wrong != nil {
					return wrong
				}
			}
			return err
		}); !foldtest.Expected(err) {
			t.Errorf("%s: %v", name, err)
		}
	}
	p := journeys(960)["costs"]
	if err := calltest.CancelThroughout(func(ctx context.Context) error {
		_, _, err := table.Bounds(ctx, p, 0)
		return err
	}); err != nil {
		t.Errorf("Bounds: %v", err)
	}
}

func TestBoundsAreTheSameSideBySideOnAnyNumberOfCores(t *testing.T) {
	p := journeys(960)["costs"]
	if err := calltest.SideBySide(func() ([2][][]*big.Int, error) {
		lo, hi, err := table.Bounds(t.Context(), p, 0)
		return [2][][]*big.Int{lo, hi}, err
	}); err != nil {
		t.Error(err)
	}
}

func TestEachPhaseIsReportedAndCanBeCancelled(t *testing.T) {
	problems := journeys(96)
	for _, phase := range []string{"fit", "sweep", "merge", "relax", "branch", "split", "verify"} {
		reached := false
		for name, p := range problems {
			ctx, cancel := context.WithCancel(context.Background())
			_, err := table.Solve(ctx, p, nfold.WithProgress(func(at nfold.Progress) {
				if at.Done < 0 || at.Total > 0 && at.Done > at.Total {
					t.Errorf("%s: %+v", name, at)
				}
				if at.Phase == phase {
					cancel()
				}
			}))
			reached = reached || ctx.Err() != nil
			if errors.Is(err, context.Canceled) != (ctx.Err() != nil) {
				t.Errorf("%s, cancelled in %s: %v", name, phase, err)
			}
			cancel()
		}
		if !reached {
			t.Errorf("no problem reports %s", phase)
		}
	}
}

func TestTheBestTableSoFarComesWithTheContextsError(t *testing.T) {
	p := journeys(24)["costs"]
	least, err := leastCost(t, p)
	if err != nil {
		t.Fatal(err)
	}
	// Handing the table over takes time, of which a busy machine may grant too little.
	for range 100 {
		ctx, cancel := context.WithCancel(context.Background())
		s, err := table.Solve(ctx, p, nfold.WithProgress(func(at nfold.Progress) {
			if at.Cost != nil {
				cancel()
			}
		}))
		cancel()
		if s != nil {
			if wrong := table.Verify(p, s); !errors.Is(err, context.Canceled) || wrong != nil || s.Bound != nil && s.Bound.Cmp(least) > 0 || s.Bound == nil && s.Cost.Cmp(least) != 0 {
				t.Fatal(err, wrong, s.Cost, s.Bound, least)
			}
			return
		}
	}
	t.Fatal("no table came back")
}

func TestResultsAreTheSameSideBySideOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, p := range journeys(1500) {
		answer := func() string {
			s, err := table.Solve(context.Background(), p)
			if no := (*lp.InfeasibleError)(nil); errors.As(err, &no) {
				return calltest.JSON(no)
			}
			return calltest.JSON(s)
		}
		runtime.GOMAXPROCS(1)
		want := answer()
		runtime.GOMAXPROCS(2)
		var calls sync.WaitGroup
		for range 2 {
			calls.Add(1)
			go func() {
				defer calls.Done()
				if answer() != want {
					t.Errorf("%s: the answers differ", name)
				}
			}()
		}
		calls.Wait()
	}
}

func TestLimits(t *testing.T) {
	ones := func(n int) []*big.Int { return slices.Repeat(lp.Ints(1), n) }
	alike := func(side, types int, count *big.Int) table.Problem {
		return table.Problem{
			Total: slices.Repeat([][]*big.Int{ones(side)}, side),
			Types: slices.Repeat([]table.Type{{Count: count, RowSums: ones(side), ColSums: ones(side)}}, types),
		}
	}
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(256 << 20))
	for want, p := range map[string]table.Problem{
		"cells, and the limit is":     alike(2000, 2000, nil),
		"Count has more than":         alike(1, 1, new(big.Int).Lsh(big.NewInt(1), 4*limit.Digits)),
		"solving this table needs ab": alike(100, 5000, nil),
	} {
		if _, err := leastCost(t, p); !errors.Is(err, lp.ErrLimit) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if err := table.Verify(alike(3000, 1, nil), &table.Solution{Types: make([][]table.Block, 1)}); !errors.Is(err, lp.ErrLimit) {
		t.Errorf("Verify: got %v, want an ErrLimit", err)
	}
	p := instance.Huge(rand.New(rand.NewPCG(1, 2)), instance.Shape{Rows: 2, Cols: 2, Types: 2}, num.Of(9), instance.Power(100_000))
	if _, err := leastCost(t, p); err != nil {
		t.Errorf("100,000 digits: %v", err)
	}
}

func TestMemoryIsAskedForTheBlocksThatASolutionHasNotThoseThatItMightHave(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(256 << 20))
	ones, each := slices.Repeat(lp.Ints(1), 100), instance.Power(30)
	p := table.Problem{
		Total: slices.Repeat([][]*big.Int{slices.Repeat([]*big.Int{each.Big()}, 100)}, 100),
		Types: []table.Type{{Count: each.Mul(num.Of(100)).Big(), RowSums: ones, ColSums: ones}},
	}
	if _, err := leastCost(t, p); err != nil {
		t.Errorf("100 blocks of 10,001 possible: %v", err)
	}
}

func TestASolutionCanBeScaledAndDecodedInto(t *testing.T) {
	p := journeys(24)["huge"]
	s, err := table.Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	other, _ := table.Solve(t.Context(), p)
	if err := calltest.OwnNumbers(other); err != nil {
		t.Fatal(err)
	}
	want := calltest.JSON(other)
	if err := json.Unmarshal([]byte(want), s); err != nil || calltest.JSON(s) != want {
		t.Errorf("decoding gives other numbers, or %v", err)
	}
}

func TestStringStaysShort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, shape := range []instance.Shape{{Rows: 2, Cols: 2, Types: 500}, {Rows: 40, Cols: 30, Types: 2}} {
		s, err := table.Solve(context.Background(), instance.Huge(random, shape, instance.Power(40), instance.Power(100)))
		if text := s.String(); err != nil || strings.Count(text, "\n") > 60 || len(text) > 12000 || !strings.Contains(text, " more ") {
			t.Errorf("%v: %v\n%s", shape, err, text)
		}
	}
}

func TestStoredFormsStillOpen(t *testing.T) {
	var p table.Problem
	var s table.Solution
	if err := errors.Join(calltest.Stored("testdata/problem.json", &p), calltest.Stored("testdata/solution.json", &s), table.Verify(p, &s)); err != nil {
		t.Fatal(err)
	}
}
