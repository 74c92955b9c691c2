package nfold_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	"github.com/unimod/unimod/internal/testkit/splittest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/tu"
	"pgregory.net/rapid"
)

func TestAnyInputIsSurvivedAndLeftAlone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := foldtest.NewMess(t)
		rows, d := m.Size(), m.Size()
		p := nfold.Problem{A: splittest.Arbitrary(t, rows, d), Total: m.Vector(d)}
		if m.Size() > 1 {
			links := m.Size()
			p.Link, p.Total = splittest.Arbitrary(t, links, d), m.Vector(links)
		}
		s := &nfold.Solution{Cost: m.Number()}
		for range m.Size() {
			p.Types = append(p.Types, nfold.Type{Count: m.Number(), RHS: m.Vector(rows), Min: slices.Concat(m.Optional(1, d)...), Max: slices.Concat(m.Optional(1, d)...), Cost: m.Vector(d)})
			s.Types = append(s.Types, []tu.Term{{Count: m.Number(), Point: m.Vector(d)}, {Count: m.Number(), Point: m.Vector(d)}})
		}
		before := calltest.JSON([]any{p, s})
		got, err := nfold.Solve(context.Background(), p, nil, nfold.WithProgress(nil))
		if err == nil {
			err = calltest.OwnNumbers(got)
		}
		for _, err := range []error{err, nfold.Verify(p, s), nfold.Verify(p, nil)} {
			if !foldtest.Expected(err) {
				t.Fatal(err)
			}
		}
		if calltest.JSON([]any{p, s}) != before {
			t.Fatal("the input changed")
		}
	})
}

func TestStoredFormsStillOpen(t *testing.T) {
	for _, prefix := range []string{"testdata/", "testdata/link-"} {
		var p nfold.Problem
		var s nfold.Solution
		if err := errors.Join(calltest.Stored(prefix+"problem.json", &p), calltest.Stored(prefix+"solution.json", &s), nfold.Verify(p, &s)); err != nil {
			t.Error(err)
		}
	}
}

// intervals is totally unimodular, but not the matrix of a graph.
var intervals = [][]int{
	{1, 1, 1, 0, 0, 0, 0},
	{0, 1, 1, 1, 1, 0, 0},
	{0, 0, 1, 1, 1, 1, 0},
	{0, 0, 0, 0, 1, 1, 1},
}

// planted returns a feasible problem over intervals, whose types have one brick or three.
func planted(types int, costs bool) nfold.Problem {
	random, d := rand.New(rand.NewPCG(1, 2)), len(intervals[0])
	p := &foldtest.Program{A: intervals, Total: make([]int, d)}
	for range types {
		t, x := foldtest.Type{Count: 1 + 2*random.IntN(2)}, make([]int, d)
		for j := range x {
			x[j] = random.IntN(20)
			p.Total[j] += t.Count * x[j]
			t.Min, t.Max = append(t.Min, 0), append(t.Max, x[j]+random.IntN(3))
			if costs {
				t.Cost = append(t.Cost, random.IntN(50))
			}
		}
		for _, row := range intervals {
			t.RHS = append(t.RHS, foldtest.Dot(row, x))
		}
		p.Types = append(p.Types, t)
	}
	return public(p)
}

func TestEachEngineHeedsCancellationAndRunsSideBySide(t *testing.T) {
	for name, engine := range map[string]nfold.Option{"default": nil, "Graver": nfold.WithGraver()} {
		for _, costs := range []bool{false, true} {
			p := planted(100, costs)
			if err := errors.Join(calltest.CancelThroughout(func(ctx context.Context) error {
				_, err := nfold.Solve(ctx, p, engine)
				return err
			}), calltest.SideBySide(func() (*nfold.Solution, error) {
				return nfold.Solve(t.Context(), p, engine)
			})); err != nil {
				t.Errorf("%s engine, costs %v: %v", name, costs, err)
			}
		}
	}
}

func TestAMatrixThatFitsOnlyBySharingItsRowsIsRefused(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(64 << 20))
	p := nfold.Problem{A: slices.Repeat([][]int{slices.Repeat([]int{1}, 2000)}, 2000), Total: slices.Repeat([]*big.Int{new(big.Int)}, 2000)}
	_, solveErr := nfold.Solve(t.Context(), p)
	for _, err := range []error{solveErr, nfold.Verify(p, &nfold.Solution{})} {
		if !errors.Is(err, lp.ErrLimit) {
			t.Errorf("got %v, want an ErrLimit", err)
		}
	}
}
