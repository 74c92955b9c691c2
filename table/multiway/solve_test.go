package multiway

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
)

// eachEntry returns the errors of all calls that take a Problem.
func eachEntry(ctx context.Context, p Problem) []error {
	_, solveErr := Solve(ctx, p)
	_, _, boundsErr := Bounds(ctx, p)
	_, rakeErr := Rake(ctx, p, &Table{Cells: lp.Ints(1)})
	_, holdErr := RakeAndHold(ctx, p, &Table{Cells: lp.Ints(1)})
	return []error{solveErr, boundsErr, rakeErr, holdErr, Verify(p, &Solution{})}
}

func TestMalformedProblems(t *testing.T) {
	long := new(big.Int).Lsh(big.NewInt(1), 4*limit.Digits)
	for kind, edits := range map[error]map[string]func(p *Problem){
		lp.ErrInvalid: {
			"Axes is empty":                                           func(p *Problem) { *p = Problem{} },
			`Axes[1], "b", has no levels`:                             func(p *Problem) { p.Axes[1].Levels = nil },
			`Axes[1] is the second axis named "a"`:                    func(p *Problem) { p.Axes[1].Name = "a" },
			`the axis "b" has the level "0" twice`:                    func(p *Problem) { p.Axes[1].Levels[2] = "0" },
			`Margins[1].Axes names "c", but the axes are "a" and "b"`: func(p *Problem) { p.Margins[1].Axes[0] = "c" },
			`Margins[0].Axes names "a" twice`:                         func(p *Problem) { p.Margins[0].Axes = []string{"a", "a"} },
			"Margins[1].Max has length 1, but the axes make 3":        func(p *Problem) { p.Margins[1].Max = lp.Ints(1) },
			"Margins[0].Penalty is -1":                                func(p *Problem) { p.Margins[0].Penalty = big.NewInt(-1) },
			"Min has length 2":                                        func(p *Problem) { p.Min = lp.Ints(1, 2) },
			"Cost has length 1":                                       func(p *Problem) { p.Cost = lp.Ints(1) },
			"Near has length 7":                                       func(p *Problem) { p.Near = make([]*big.Rat, 7) },
		},
		lp.ErrLimit: {
			"Margins[0].Min[1] has more than":  func(p *Problem) { p.Margins[0].Min[1] = long },
			"Margins[0].Penalty has more than": func(p *Problem) { p.Margins[0].Penalty = long },
			"Near[0] has more than":            func(p *Problem) { p.Near = slices.Repeat([]*big.Rat{new(big.Rat).SetInt(long)}, 6) },
		},
	} {
		for words, edit := range edits {
			p := marginsOf(scattered(2, 3), "a b")
			edit(&p)
			for _, err := range eachEntry(t.Context(), p) {
				wantError(t, err, kind, words)
			}
		}
	}
}

func TestMalformedRoundings(t *testing.T) {
	round := func(table *Table, base *big.Int, margins string) error {
		_, err := Round(t.Context(), table, base, lists(margins))
		return err
	}
	five := big.NewInt(5)
	for words, err := range map[string]error{
		"the table is nil":     round(nil, five, ""),
		"Axes is empty":        round(&Table{Cells: lp.Ints(1)}, five, ""),
		"Cells is empty":       round(&Table{Axes: axesOf(2)}, five, ""),
		"Cells has length 1":   round(&Table{axesOf(2), lp.Ints(1)}, five, ""),
		"Cells[0] is nil":      round(&Table{axesOf(1), []*big.Int{nil}}, five, ""),
		"base is nil":          round(scattered(2), nil, ""),
		"base is 0":            round(scattered(2), new(big.Int), ""),
		`margins[1] names "b"`: round(scattered(2), five, "a b"),
	} {
		wantError(t, err, lp.ErrInvalid, words)
	}
}

func TestTooManyCellsAreRefusedBeforeAnyAllocation(t *testing.T) {
	for _, lengths := range [][]int{{1024, 1024, 1025}, slices.Repeat([]int{2}, 64), slices.Repeat([]int{2}, 1100)} {
		table := &Table{Axes: axesOf(lengths...)}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, roundErr := Round(t.Context(), table, big.NewInt(5), nil)
		_, sumErr := table.SumBy()
		errs := append(eachEntry(t.Context(), Problem{Axes: table.Axes}), roundErr, sumErr)
		runtime.ReadMemStats(&after)
		for _, err := range errs {
			wantError(t, err, lp.ErrLimit, "cells")
		}
		if bytes := after.TotalAlloc - before.TotalAlloc; bytes > 1<<20 {
			t.Errorf("%d axes took %d bytes", len(lengths), bytes)
		}
	}
}

func TestReasons(t *testing.T) {
	ages := read("zone,age,sex,n\nE01,young,f,9\nE02,young,m,5000\nE02,old,f,432\n", "n")
	cars := read("car,zone,n\nno,E02,5430\nyes,E01,9\n", "n")
	a, b := []string{"a"}, []string{"b"}
	square := func(margins ...Margin) Problem { return Problem{Axes: axesOf(2, 2), Margins: margins} }
	with := func(p Problem, lo, hi []*big.Int) Problem { p.Min, p.Max = lo, hi; return p }
	signed := func(margins string, lengths []int, cells ...int64) Problem {
		return marginsOf(&Table{axesOf(lengths...), lp.Ints(cells...)}, margins)
	}
	for words, p := range map[string]Problem{
		"zone E02 has 5,432 by age and sex, but 5,430 by car":             must(FromMargins(ages, cars)),
		"the table has 3 by a, but at least 4 by b":                       square(known(a, 1, 2), Margin{Axes: b, Min: lp.Ints(2, 2)}),
		"the table has 3 by a, but at least 5 by b":                       square(known(a, 1, 2), Margin{Axes: b, Min: []*big.Int{big.NewInt(5), nil}}),
		"the table has 3 by a, but 4 in Margins[1]":                       square(known(a, 1, 2), known(nil, 4)),
		"a 1 has 2 in Margins[0], but 3 in Margins[1]":                    square(known(a, 1, 2), known(a, 1, 3)),
		"a 1 has 2 in Margins[0], but 3 by b":                             square(known(a, 1, 2), known([]string{"b", "a"}, 1, 1, 0, 2)),
		"a 0 has -1 in Margins[0], but at least 0 by the bounds on cells": square(known(a, -1, 2)),
		"b 1 has 5 in Margins[0], but at most 4 by the bounds on cells":   with(square(known(b, 1, 5)), nil, lp.Ints(2, 2, 2, 2)),
		"a 1, b 0 is to have at least 3, but Max[2] is 2":                 with(square(), lp.Ints(0, 0, 3, 0), lp.Ints(2, 2, 2, 2)),
		"a 1 is to have at least 3, but Margins[0].Max[1] is 2":           square(Margin{Axes: a, Min: lp.Ints(0, 3), Max: lp.Ints(0, 2)}),
		"no table fits a 1, with its sums by b and by c":                  with(signed("ab ac", []int{2, 2, 2}, 0, 0, 0, 0, 0, 2, 0, 0), nil, lp.Ints(9, 9, 9, 9, 9, 0, 9, 9)),
		"even with fractions":                                             signed("ab ac bc", []int{2, 2, 2}, -1, 1, 1, 0, 1, 0, 0, 0),
	} {
		_, solveErr := Solve(t.Context(), p)
		_, _, boundsErr := Bounds(t.Context(), p)
		for _, err := range []error{solveErr, boundsErr} {
			wantError(t, err, lp.ErrInfeasible, words)
		}
	}
}

func TestOnlyFractionsFit(t *testing.T) {
	// Among four people, no four yes-or-no questions can be pairwise independent.
	p := Problem{Axes: axesOf(2, 2, 2, 2)}
	for _, names := range lists("ab ac ad bc bd cd") {
		p.Margins = append(p.Margins, known(names, 1, 1, 1, 1))
	}
	_, err := Solve(t.Context(), p)
	wantError(t, err, lp.ErrInfeasible, "though one with fractions does")
}

func TestUnbounded(t *testing.T) {
	p := Problem{Axes: axesOf(2, 2), Margins: []Margin{{Axes: []string{"b"}, Min: lp.Ints(3, 4), Max: []*big.Int{big.NewInt(3), nil}}}}
	lo, hi, err := Bounds(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, "the bounds", slices.Concat(lo.Cells, hi.Cells), append(lp.Ints(0, 0, 0, 0, 3), nil, big.NewInt(3), nil))

	p.Cost, p.Near = lp.Ints(0, 5, 0, -2), slices.Repeat([]*big.Rat{big.NewRat(7, 2)}, 4)
	_, err = Solve(t.Context(), p)
	var ray *lp.UnboundedError
	if !errors.As(err, &ray) {
		t.Fatalf("got the error %v", err)
	}
	var point, further []int64
	for i, v := range ray.Point {
		point, further = append(point, v.Num().Int64()), append(further, v.Num().Int64()+100*ray.Ray[i].Num().Int64())
	}
	if a, b := plainCost(p)(point), plainCost(p)(further); a == nil || b == nil || b.Cmp(a) >= 0 {
		t.Errorf("%v costs %v, and %v costs %v", point, a, further, b)
	}
}

func TestLongDenominators(t *testing.T) {
	p := Problem{Axes: axesOf(40), Margins: []Margin{known(nil, 3)}}
	want := big.NewRat(3, 1)
	for i := range int64(40) {
		target := big.NewRat(1, 1_000_003+i)
		p.Near = append(p.Near, target)
		if i < 3 {
			want.Sub(want, target)
		} else {
			want.Add(want, target)
		}
	}
	s := must(Solve(t.Context(), p))
	wantEqual(t, "the cost", s.Cost, want)
	wantEqual(t, "the nearest cells", s.Table.Cells[:4], lp.Ints(1, 1, 1, 0))

	p = Problem{Axes: axesOf(2), Near: make([]*big.Rat, 2)}
	for i := range p.Near {
		power := new(big.Int).Lsh(big.NewInt(1), 2*limit.Digits)
		p.Near[i] = new(big.Rat).SetFrac(big.NewInt(1), power.Add(power, big.NewInt(int64(i))))
	}
	_, err := Solve(t.Context(), p)
	wantError(t, err, lp.ErrLimit, "the common denominator of Near")
}

func TestVerifyRejects(t *testing.T) {
	p := Problem{Axes: axesOf(2, 2), Margins: []Margin{known([]string{"a"}, 3, 3), known([]string{"b"}, 5, 5)}, Max: lp.Ints(9, 2, 9, 9)}
	p.Margins[1].Penalty, p.Near = big.NewInt(2), []*big.Rat{big.NewRat(1, 4), nil, nil, nil}
	good := func() *Solution {
		return &Solution{Table: Table{axesOf(2, 2), lp.Ints(1, 2, 3, 0)}, Cost: big.NewRat(35, 4)}
	}
	if err := Verify(p, good()); err != nil {
		t.Fatal(err)
	}
	for words, edit := range map[string]func(s *Solution){
		"cell 1, a 0, b 1, is 3, but must be at most 2": func(s *Solution) { s.Table.Cells = lp.Ints(0, 3, 3, 0) },
		"is -1, but must be at least 0":                 func(s *Solution) { s.Table.Cells = lp.Ints(1, 2, 4, -1) },
		"a 1 has 4, but Margins[0] asks for 3":          func(s *Solution) { s.Table.Cells[3] = big.NewInt(1) },
		"the table costs 8.75, but Cost is 0":           func(s *Solution) { s.Cost = nil },
		"Bound is 9, above its Cost":                    func(s *Solution) { s.Bound = big.NewRat(9, 1) },
		"the solution: Cells[2] is nil":                 func(s *Solution) { s.Table.Cells[2] = nil },
		"are not those of the problem":                  func(s *Solution) { slices.Reverse(s.Table.Axes[0].Levels) },
	} {
		s := good()
		edit(s)
		wantError(t, Verify(p, s), lp.ErrInvalid, words)
	}
	wantError(t, Verify(p, nil), lp.ErrInvalid, "nil")
}

func TestTheCheckOfARoundingRejects(t *testing.T) {
	verify := func(rounded ...int64) (num.Int, error) {
		return runNow(func(m *halt.Meter) (num.Int, error) {
			f, cells := (&Table{axesOf(2), lp.Ints(2, 3)}).open(m)
			return newRounding(m, f, cells, num.Of(5), lists("-")).verify(m, values(m, lp.Ints(rounded...), 2, num.Int{}))
		})
	}
	wantEqual(t, "the cost", must(verify(5, 0)).String(), "6")
	_, err := verify(1, 4)
	wantError(t, err, lp.ErrInvalid, "a 0 goes from 2 to 1")
	_, err = verify(5, 5)
	wantError(t, err, lp.ErrInvalid, "the table goes from 5 to 10")
}

// synthesis returns a problem with so many independent zones, and a raked sample as its target.
func synthesis(zones int) Problem {
	p := marginsOf(scattered(zones, 3, 2, 4), "abc ad")
	sample := scattered(1, 3, 2, 4)
	sample.Axes = sample.Axes[1:]
	p.Near = must(Rake(context.Background(), p, sample))
	return p
}

func TestAGapGivesABound(t *testing.T) {
	p := marginsOf(scattered(6, 3, 2, 2), "ab ac ad bc bd cd")
	p.Near = must(Rake(t.Context(), p, &Table{Cells: lp.Ints(1)}))
	least, s := must(Solve(t.Context(), p)).Cost, must(Solve(t.Context(), p, nfold.WithGap(big.NewRat(1, 2))))
	bound := s.Cost
	if s.Bound != nil {
		bound = s.Bound
	}
	if err := Verify(p, s); err != nil || least.Cmp(bound) < 0 || new(big.Rat).Add(bound, bound).Cmp(s.Cost) < 0 {
		t.Errorf("the least cost is %v, but got %v with the bound %v and the fault %v", least, s.Cost, s.Bound, err)
	}
}

func TestAGapAboveOneHoldsForTheCostThatIsReturned(t *testing.T) {
	p := Problem{
		Axes: axesOf(2), Min: lp.Ints(1, -1), Max: lp.Ints(1, 1), Cost: lp.Ints(-3, 2),
		Near: []*big.Rat{big.NewRat(5, 4), big.NewRat(-7, 12)},
		Margins: []Margin{
			{Axes: []string{"a"}, Min: lp.Ints(1, 0), Max: lp.Ints(1, 0)},
			{Min: lp.Ints(1), Max: lp.Ints(1)},
			{Axes: []string{"a"}, Min: lp.Ints(0, 1), Max: lp.Ints(2, 2), Penalty: big.NewInt(2)},
		},
	}
	s := must(Solve(t.Context(), p, nfold.WithGap(big.NewRat(5, 1))))
	if s.Cost.Cmp(big.NewRat(-1, 6)) != 0 || s.Bound != nil && s.Bound.Cmp(big.NewRat(-1, 1)) < 0 {
		t.Errorf("got the cost %v and the bound %v, want -1/6 and at least -1", s.Cost, s.Bound)
	}
}

// calls returns one of each call that takes a context, large enough to be shared among cores.
func calls() map[string]func(context.Context) (string, error) {
	zones, linked, table := synthesis(400), marginsOf(scattered(60, 2, 3), "ab ac bc"), scattered(40, 50)
	nested := nestedZones(8)
	return map[string]func(context.Context) (string, error){
		"Solve": func(ctx context.Context) (string, error) {
			s, err := Solve(ctx, zones)
			return calltest.JSON(s), err
		},
		"Round": func(ctx context.Context) (string, error) {
			s, err := Round(ctx, table, big.NewInt(3), lists("a b -"))
			return calltest.JSON(s), err
		},
		"Bounds": func(ctx context.Context) (string, error) {
			lo, hi, err := Bounds(ctx, linked)
			return calltest.JSON([]*Table{lo, hi}), err
		},
		"SumBounds": func(ctx context.Context) (string, error) {
			lo, hi, err := SumBounds(ctx, nested, []string{"tract", "b"})
			return calltest.JSON([]*Table{lo, hi}), err
		},
		"RakeAndHold": func(ctx context.Context) (string, error) {
			p, err := RakeAndHold(ctx, nested, &Table{Cells: lp.Ints(1)}, "b")
			return calltest.JSON(p), err
		},
		"Rake": func(ctx context.Context) (string, error) {
			near, err := Rake(ctx, zones, &Table{Cells: lp.Ints(1)})
			return calltest.JSON(near), err
		},
	}
}

func TestCancellation(t *testing.T) {
	for name, call := range calls() {
		err := calltest.CancelThroughout(func(ctx context.Context) error {
			_, err := call(ctx)
			return err
		})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAStoppedSearchReturnsItsTableAndItsBound(t *testing.T) {
	p, tables := synthesis(100), 0
	least := must(Solve(t.Context(), p)).Cost
	err := calltest.CancelThroughout(func(ctx context.Context) error {
		s, err := Solve(ctx, p)
		if s != nil && s.Bound != nil {
			tables++
			if fault := Verify(p, s); fault != nil || least.Cmp(s.Bound) < 0 {
				t.Errorf("the least cost is %v, but got the bound %v and the fault %v", least, s.Bound, fault)
			}
		}
		return err
	})
	if err != nil || tables == 0 {
		t.Errorf("got %d unfinished tables, and the error %v", tables, err)
	}
}

func TestCoresMakeNoDifference(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, call := range calls() {
		runtime.GOMAXPROCS(1)
		alone := must(call(t.Context()))
		runtime.GOMAXPROCS(2)
		if must(call(t.Context())) != alone {
			t.Errorf("%s gives another result on two cores", name)
		}
	}
}

func TestResultsOwnTheirData(t *testing.T) {
	huge := new(big.Int).Lsh(big.NewInt(5), 100)
	table := &Table{axesOf(1), []*big.Int{huge}}
	p := marginsOf(table, "a")
	lo, hi, err := Bounds(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	results := []*Table{lo, hi, must(table.SumBy("a")), &must(Solve(t.Context(), p)).Table, &must(Round(t.Context(), table, big.NewInt(5), nil)).Table}
	want := calltest.JSON(table)
	huge.SetInt64(1)
	p.Margins[0].Min[0].SetInt64(2)
	table.Axes[0].Levels[0] = "changed"
	for _, result := range results {
		wantEqual(t, "a result", calltest.JSON(result), want)
	}
}

func TestNoTwoEntriesOfAResultShareANumber(t *testing.T) {
	table := &Table{axesOf(2, 2), lp.Ints(5, 5, 5, 5)}
	p := must(FromMargins(must(table.SumBy("a")), must(table.SumBy("b"))))
	near := must(Rake(t.Context(), p, table))
	near[0].Add(near[0], near[0])
	wantEqual(t, "the target", calltest.JSON(near), `["10","5","5","5"]`)
	lo, hi, err := Bounds(t.Context(), p)
	s, margins := must(Solve(t.Context(), p)), must(table.Margins([][]string{{"a"}}))
	if err := errors.Join(err, calltest.OwnNumbers([]*Table{lo, hi, &s.Table}), calltest.OwnNumbers(append(margins, p.Margins...))); err != nil {
		t.Error(err)
	}
}

func TestStoredJSON(t *testing.T) {
	var p Problem
	var s Solution
	if err := errors.Join(calltest.Stored("testdata/problem.json", &p), calltest.Stored("testdata/solution.json", &s), Verify(p, &s)); err != nil {
		t.Fatal(err)
	}
	wantEqual(t, "the cost", must(Solve(t.Context(), p)).Cost, s.Cost)
}
