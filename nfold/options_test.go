package nfold_test

import (
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"pgregory.net/rapid"
)

func TestLinkAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		for range 3 {
			p := foldtest.Any(random)
			p.SetLink(random, 1+random.IntN(2))
			if err := p.Judge(cheapest(t, public(p))); err != nil {
				t.Fatal(err, calltest.JSON(public(p)))
			}
		}
	})
}

func TestAnyMatrixAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		for range 3 {
			d := 1 + random.IntN(4)
			p := foldtest.Loose(random, foldtest.Matrix(random, 1+random.IntN(2), d), d, random.IntN(4), -random.IntN(2))
			if random.IntN(2) == 0 {
				p.SetLink(random, 1+random.IntN(2))
			}
			if err := p.Judge(cheapest(t, public(p), nfold.WithAnyMatrix())); err != nil {
				t.Fatal(err, calltest.JSON(public(p)))
			}
		}
	})
}

func TestAnyMatrixChangesNothingForAUnimodularOne(t *testing.T) {
	p := planted(40, true)
	want, wantErr := nfold.Solve(t.Context(), p)
	got, err := nfold.Solve(t.Context(), p, nfold.WithAnyMatrix())
	if diff := cmp.Diff(calltest.JSON(want), calltest.JSON(got)); diff != "" || err != nil || wantErr != nil {
		t.Error(diff, err, wantErr)
	}
}

func TestAnEmptyLinkLeavesTheBricksIndependent(t *testing.T) {
	box := nfold.Type{Count: big.NewInt(5), Min: lp.Ints(0, 0), Max: lp.Ints(2, 2), Cost: lp.Ints(1, -1)}
	var p nfold.Problem
	if err := json.Unmarshal([]byte(calltest.JSON(nfold.Problem{Link: [][]int{}, Types: []nfold.Type{box, box}})), &p); err != nil {
		t.Fatal(err)
	}
	if cost, err := cheapest(t, p); err != nil || cost.Int64() != -20 {
		t.Errorf("got cost %v and %v, want -20", cost, err)
	}
	p.Total = lp.Ints(7, 3) // beside which an empty Link is none
	if cost, err := cheapest(t, p); err != nil || cost.Int64() != 4 {
		t.Errorf("got cost %v and %v, want 4", cost, err)
	}
}

func TestARayHasTheSumOfEachTypeWhateverTheLink(t *testing.T) {
	p := nfold.Problem{
		A: [][]int{{1, -1, 0}}, Link: [][]int{{2, 0, -3}}, Total: lp.Ints(1),
		Types: []nfold.Type{{Count: big.NewInt(0), RHS: lp.Ints(0)}, {Count: big.NewInt(7), RHS: lp.Ints(1), Cost: lp.Ints(0, 1, 0)}},
	}
	_, err := nfold.Solve(t.Context(), p)
	var e *lp.UnboundedError
	if !errors.As(err, &e) || len(e.Point) != 6 || len(e.Ray) != 6 {
		t.Fatal(err)
	}
	at := func(v []*big.Rat, j int) int64 { return v[3+j].Num().Int64() }
	if at(e.Point, 0)-at(e.Point, 1) != 7 || 2*at(e.Point, 0)-3*at(e.Point, 2) != 1 ||
		at(e.Ray, 0) != at(e.Ray, 1) || 2*at(e.Ray, 0) != 3*at(e.Ray, 2) || at(e.Ray, 1) >= 0 {
		t.Errorf("got the point %v and the ray %v", e.Point, e.Ray)
	}
}

func TestGapBoundAndProgressHoldTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		p, gap := foldtest.Any(random), big.NewRat(random.Int64N(30), 10)
		least, ok := p.Cheapest()
		if !ok {
			return
		}
		want := big.NewRat(int64(least), 1)
		var last nfold.Progress
		var wrong []nfold.Progress
		s, err := nfold.Solve(t.Context(), public(p), nfold.WithGap(gap), nfold.WithProgress(func(at nfold.Progress) {
			if last.Cost != nil && at.Cost.Cmp(last.Cost) > 0 || at.Cost != nil && at.Cost.Cmp(want) < 0 || at.Bound != nil && at.Bound.Cmp(want) > 0 {
				wrong = append(wrong, at)
			}
			last = at
		}))
		if err != nil || wrong != nil {
			t.Fatalf("got %v and the progress %v, where %d is least", err, wrong, least)
		}
		cost, bound := new(big.Rat).SetInt(s.Cost), new(big.Rat).SetInt(s.Cost)
		if s.Bound != nil {
			bound.SetInt(s.Bound)
		}
		allowed := new(big.Rat).Mul(gap, new(big.Rat).Abs(cost))
		if bound.Cmp(want) > 0 || new(big.Rat).Sub(cost, bound).Cmp(allowed) > 0 || s.Bound != nil && s.Bound.Cmp(s.Cost) >= 0 ||
			last.Cost == nil && cost.Sign() != 0 || last.Cost != nil && (last.Cost.Cmp(cost) != 0 || last.Bound.Cmp(bound) != 0) {
			t.Fatalf("got cost %v, bound %v and progress %v, where %d is least and the gap %v", s.Cost, s.Bound, last, least, gap)
		}
	})
}

func TestOptionsThatDoNotSuitAreRefused(t *testing.T) {
	plain, linked, general := planted(2, true), planted(2, true), nfold.Problem{A: [][]int{{2}}, Total: lp.Ints(0)}
	linked.Link, linked.Total = intervals[:1], lp.Ints(0)
	for want, c := range map[string]struct {
		p   nfold.Problem
		opt nfold.Option
	}{
		"the gap is -1/2, which is negative": {plain, nfold.WithGap(big.NewRat(-1, 2))},
		"WithGraver takes no linking rows":   {linked, nfold.WithGraver()},
		"WithGraver needs a totally":         {general, nfold.WithGraver()},
	} {
		if _, err := nfold.Solve(t.Context(), c.p, nfold.WithGap(nil), nfold.WithAnyMatrix(), c.opt); !errors.Is(err, lp.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestLinkAndAnyMatrixHeedCancellationAndRunSideBySide(t *testing.T) {
	linked := planted(30, true)
	linked.Link = [][]int{{1, 2, 0, 0, 0, 0, 0}}
	linked.Total = lp.Ints(linked.Total[0].Int64() + 2*linked.Total[1].Int64())
	general := nfold.Problem{
		A: [][]int{{2, 3, 5}}, Total: lp.Ints(5e9+11, 5e9+7, 1e9+3),
		Types: []nfold.Type{{Count: big.NewInt(1e9), RHS: lp.Ints(30), Min: lp.Ints(0, 0, 0), Cost: lp.Ints(1, 2, 3)}},
	}
	for _, rhs := range []int64{17, 19, 22} { // single bricks, which take a search
		general.Types = append(general.Types, nfold.Type{RHS: lp.Ints(rhs), Min: lp.Ints(0, 0, 0), Cost: lp.Ints(rhs%3, rhs%5, 1)})
	}
	for name, p := range map[string]nfold.Problem{"linked": linked, "general": general} {
		if err := errors.Join(calltest.CancelThroughout(func(ctx context.Context) error {
			_, err := nfold.Solve(ctx, p, nfold.WithAnyMatrix())
			return err
		}), calltest.SideBySide(func() (*nfold.Solution, error) {
			return nfold.Solve(t.Context(), p, nfold.WithAnyMatrix())
		})); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
