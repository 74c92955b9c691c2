package nfold_test

import (
	"context"
	"errors"
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/splittest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/tu"
	"pgregory.net/rapid"
)

func public(p *foldtest.Program) nfold.Problem {
	q := nfold.Problem{A: p.A, Total: foldtest.Bigs(p.Total), Link: p.Link}
	for _, t := range p.Types {
		q.Types = append(q.Types, nfold.Type{
			Count: big.NewInt(int64(t.Count)), RHS: foldtest.Bigs(t.RHS),
			Min: foldtest.Bigs(t.Min), Max: foldtest.Bigs(t.Max), Cost: foldtest.Bigs(t.Cost),
		})
	}
	return q
}

// cheapest returns the cost of the solution of p, which it verifies. It has the verdict certified, if it can be.
func cheapest(t rapid.TB, p nfold.Problem, opts ...nfold.Option) (*big.Int, error) {
	s, err := calltest.Certified(func(w io.Writer) (*nfold.Solution, error) {
		return nfold.Solve(context.Background(), p, append([]nfold.Option{nfold.WithProof(w)}, opts...)...)
	})
	if errors.Is(err, lp.ErrInvalid) {
		s, err = nfold.Solve(context.Background(), p, opts...)
	}
	if errors.Is(err, calltest.ErrUncertified) {
		t.Fatal(err)
	}
	if err != nil {
		return nil, err
	}
	if err := nfold.Verify(p, s); err != nil {
		t.Fatal(err)
	}
	for _, terms := range s.Types {
		if len(opts) == 0 && len(terms) > 0 && len(terms) > len(terms[0].Point)+1 {
			t.Fatalf("%d terms in dimension %d", len(terms), len(terms[0].Point))
		}
	}
	cost := new(big.Int).Set(s.Cost)
	if err := calltest.OwnNumbers(s); err != nil || s.Bound != nil {
		t.Fatal(err, s.Bound)
	}
	return cost, nil
}

func TestSolveAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		for range 3 {
			p := foldtest.Any(random)
			if err := p.Judge(cheapest(t, public(p))); err != nil {
				t.Fatal(err)
			}
		}
	})
}

// A type of Count n is the same as n types of Count 1, which are many enough to be merged.
func TestManyTypesAgreeWithFew(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		p := foldtest.Any(random)
		n := 1 + 2*random.IntN(40)
		many := &foldtest.Program{A: p.A, Total: p.Total}
		for j := range p.Total {
			p.Total[j] *= n
		}
		for k, typ := range p.Types {
			many.Types = append(many.Types, slices.Repeat([]foldtest.Type{typ}, n)...)
			p.Types[k].Count *= n
		}
		random.Shuffle(len(many.Types), func(i, j int) { many.Types[i], many.Types[j] = many.Types[j], many.Types[i] })
		want, wantErr := cheapest(t, public(p))
		got, err := cheapest(t, public(many))
		if !foldtest.Expected(err) || kind(err) != kind(wantErr) || err == nil && got.Cmp(want) != 0 {
			t.Fatalf("cost %v and error %v, want %v and %v", got, err, want, wantErr)
		}
	})
}

func kind(err error) string {
	var no *lp.InfeasibleError
	switch {
	case err == nil:
		return "solved"
	case !errors.As(err, &no):
		return err.Error()
	case no.Prices != nil:
		return "prices"
	}
	return "no prices"
}

func TestLongCostsAndCountsKeepTheOptimum(t *testing.T) {
	scale := splittest.Power(30)
	rapid.Check(t, func(t *rapid.T) {
		p := foldtest.Any(foldtest.Random(t))
		if want, ok := p.Cheapest(); ok {
			q := public(p)
			for _, typ := range q.Types {
				for _, c := range typ.Cost {
					c.Mul(c, scale)
				}
			}
			if got, err := cheapest(t, q); err != nil || got.Cmp(new(big.Int).Mul(big.NewInt(int64(want)), scale)) != 0 {
				t.Fatalf("cost %v and error %v, want %d times 10^30", got, err, want)
			}
		}

		// A count with all small factors makes a vertex of the relaxation integer.
		value, _ := p.Relaxed()
		q, times := public(p), new(big.Int).MulRange(1, 30)
		for _, v := range q.Total {
			v.Mul(v, times)
		}
		for _, typ := range q.Types {
			typ.Count.Mul(typ.Count, times)
		}
		got, err := cheapest(t, q)
		if (value == nil) != errors.Is(err, lp.ErrInfeasible) ||
			value != nil && (err != nil || new(big.Rat).SetFrac(got, times).Cmp(value) != 0) {
			t.Fatalf("cost %v and error %v, want %v times 30!", got, err, value)
		}
	})
}

// Where bounds are missing, a box far wider than the data gives the same answer,
// or a cost that falls with the box.
func TestMissingBoundsActAsDistantOnes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		p := foldtest.Any(random)
		open, wide, wider := public(p), public(p), public(p)
		odds := 2 + random.IntN(10)
		for k := range p.Types {
			for j := range p.Total {
				if random.IntN(odds) == 0 {
					open.Types[k].Min[j], wide.Types[k].Min[j], wider.Types[k].Min[j] = nil, big.NewInt(-1e6), big.NewInt(-1e9)
				}
				if random.IntN(odds) == 0 {
					open.Types[k].Max[j], wide.Types[k].Max[j], wider.Types[k].Max[j] = nil, big.NewInt(1e6), big.NewInt(1e9)
				}
			}
		}
		got, err := cheapest(t, open)
		want, wantErr := cheapest(t, wide)
		lower, _ := cheapest(t, wider)
		var unbounded *lp.UnboundedError
		switch {
		case errors.As(err, &unbounded):
			if wantErr != nil || lower.Cmp(want) >= 0 {
				t.Fatalf("unbounded, but boxes give %v and %v", want, lower)
			}
			checkRay(t, open, unbounded)
		case !foldtest.Expected(err) || kind(err) != kind(wantErr) || err == nil && (got.Cmp(want) != 0 || got.Cmp(lower) != 0):
			t.Fatalf("cost %v and error %v, want %v and %v", got, err, want, wantErr)
		}
	})
}

// checkRay checks that far along the ray lies a solution that costs less than the point.
func checkRay(t *rapid.T, p nfold.Problem, e *lp.UnboundedError) {
	var costs [2]big.Int
	for i, steps := range []int64{0, 1e18} {
		s := &nfold.Solution{Cost: &costs[i]}
		for k, typ := range p.Types {
			var sum []*big.Int
			for j := range p.Total {
				v := new(big.Int).Mul(e.Ray[k*len(p.Total)+j].Num(), big.NewInt(steps))
				sum = append(sum, v.Add(v, e.Point[k*len(p.Total)+j].Num()))
				if typ.Cost != nil {
					s.Cost.Add(s.Cost, new(big.Int).Mul(v, typ.Cost[j]))
				}
			}
			terms, _ := tu.Decompose(context.Background(), tu.Polyhedron{A: p.A}, sum, typ.Count)
			s.Types = append(s.Types, terms)
		}
		if err := nfold.Verify(p, s); err != nil {
			t.Fatalf("%d steps along the ray: %v", steps, err)
		}
	}
	if costs[1].Cmp(&costs[0]) >= 0 {
		t.Fatal("the ray does not lower the cost")
	}
}

func TestVerifyRejectsDamage(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		p := public(foldtest.Any(random))
		s, err := nfold.Solve(context.Background(), p)
		if err != nil {
			return
		}
		spots := []**big.Int{&s.Cost}
		for _, terms := range s.Types {
			for i := range terms {
				spots = append(spots, &terms[i].Count)
				for j := range terms[i].Point {
					spots = append(spots, &terms[i].Point[j])
				}
			}
		}
		spot := spots[random.IntN(len(spots))]
		*spot = new(big.Int).Add(*spot, big.NewInt(1-2*random.Int64N(2)))
		if err := nfold.Verify(p, s); !errors.Is(err, lp.ErrInvalid) {
			t.Fatalf("Verify gives %v", err)
		}
	})
}

func TestErrorsSayWhatIsWrong(t *testing.T) {
	pair := [][]int{{1, 1}}
	for want, p := range map[string]nfold.Problem{
		"A[0] has 2 entries, but Total has 1":            {A: pair, Total: lp.Ints(1)},
		"Types[0]: RHS has 0 entries, not 1":             {A: pair, Total: lp.Ints(1, 1), Types: []nfold.Type{{}}},
		"Types[0]: Min[1] is 3 but Max[1] is 2":          {A: pair, Total: lp.Ints(1, 1), Types: []nfold.Type{{RHS: lp.Ints(2), Min: lp.Ints(0, 3), Max: lp.Ints(2, 2)}}},
		"Types[0] has no brick":                          {A: pair, Total: lp.Ints(1, 1), Types: []nfold.Type{{RHS: lp.Ints(2), Max: lp.Ints(0, 1)}}},
		"A[0] times Total is 2, but RHS[0] adds up to 3": {A: pair, Total: lp.Ints(1, 1), Types: []nfold.Type{{RHS: lp.Ints(3)}}},
		"Total[0] must be 5, but the bricks make it at most 4": {
			Total: lp.Ints(5), Types: []nfold.Type{{Count: big.NewInt(2), Max: lp.Ints(2)}}},
		"Link has 1 rows, but Total has 2 entries": {A: pair, Link: pair, Total: lp.Ints(1, 1)},
		"Link[0] has 1 entries, but A[0] has 2":    {A: pair, Link: [][]int{{1}}, Total: lp.Ints(1)},
		"Types[0]: Min has 1 entries, not 2":       {Link: pair, Total: lp.Ints(1), Types: []nfold.Type{{Min: lp.Ints(0)}}},
		"Total[0] must be 9, but the bricks make it at most 8": {
			Link: pair, Total: lp.Ints(9), Types: []nfold.Type{{Count: big.NewInt(2), Max: lp.Ints(2, 2)}}},
		"no integer":                           {Link: [][]int{{2}}, Total: lp.Ints(1), Types: []nfold.Type{{}}},
		"is 9":                                 {A: [][]int{{1, 9}}, Total: lp.Ints(0, 0)},
		"the matrix is not totally unimodular": {A: [][]int{{1, 1}, {1, -1}}, Total: lp.Ints(0, 0)},
	} {
		if _, err := cheapest(t, p); err == nil || !strings.HasPrefix(err.Error(), "nfold: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
