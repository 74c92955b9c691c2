package monoid_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/splittest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/tu"
)

// setAround draws bounds close to a point, so that the set is seldom empty.
// Coordinates lose no bound if the set is to be bounded.
func setAround(t *rapid.T, a [][]int, centre []*big.Int, bounded bool) tu.Polyhedron {
	dim := len(centre)
	var bounds [2][]*big.Int
	for v, value := range slices.Concat(centre, splittest.Apply(a, centre)) {
		for side, sign := range [2]int64{-1, 1} {
			var bound *big.Int
			if room := rapid.Int64Range(0, 2).Draw(t, "room"); room < 2 || bounded && v < dim {
				bound = new(big.Int).Add(value, big.NewInt(sign*min(room, 1)))
			}
			bounds[side] = append(bounds[side], bound)
		}
	}
	return tu.Polyhedron{A: a, Min: bounds[0][:dim], Max: bounds[1][:dim], RowMin: bounds[0][dim:], RowMax: bounds[1][dim:]}
}

func imageUnder(projection [][]int, x []*big.Int) []*big.Int {
	if projection == nil {
		return x
	}
	return splittest.Apply(projection, x)
}

func totalCount(terms []monoid.Term) *big.Int {
	n := new(big.Int)
	for _, term := range terms {
		n.Add(n, term.Count)
	}
	return n
}

// A tinyPoint has at most three coordinates.
type tinyPoint [3]int64

func tinyOf(x []*big.Int) (p tinyPoint) {
	for j, v := range x {
		p[j] = v.Int64()
	}
	return p
}

// listGenerators enumerates those of a bounded problem whose point begins with x.
func listGenerators(p monoid.Problem, x []*big.Int, found map[tinyPoint]bool) {
	if j := len(x); j < len(p.Set.Min) {
		for v := p.Set.Min[j].Int64(); v <= p.Set.Max[j].Int64(); v++ {
			listGenerators(p, append(x, big.NewInt(v)), found)
		}
		return
	}
	for i, v := range splittest.Apply(p.Set.A, x) {
		if lo, hi := p.Set.RowMin[i], p.Set.RowMax[i]; lo != nil && v.Cmp(lo) < 0 || hi != nil && v.Cmp(hi) > 0 {
			return
		}
	}
	found[tinyOf(imageUnder(p.Projection, x))] = true
}

// reachable reports, for each count up to most, whether that many generators add up to target.
func reachable(generators map[tinyPoint]bool, target tinyPoint, most int) []bool {
	sums, reached := map[tinyPoint]bool{{}: true}, []bool{target == tinyPoint{}}
	for range most {
		next := map[tinyPoint]bool{}
		for s := range sums {
			for g := range generators {
				next[tinyPoint{s[0] + g[0], s[1] + g[1], s[2] + g[2]}] = true
			}
		}
		sums, reached = next, append(reached, next[target])
	}
	return reached
}

// tinyProblem draws a bounded problem whose target is close to a few times a generator.
func tinyProblem(t *rapid.T, matrix func(*rapid.T, int, int) [][]int) monoid.Problem {
	rows, images := rapid.IntRange(0, 3).Draw(t, "rows"), rapid.IntRange(0, 3).Draw(t, "images")
	dim := rapid.IntRange(1, 3+min(images, 2)).Draw(t, "dim")
	stacked := matrix(t, rows+images, dim)
	centre := lp.Ints(rapid.SliceOfN(rapid.Int64Range(-2, 2), dim, dim).Draw(t, "centre")...)
	p := monoid.Problem{Set: setAround(t, stacked[:rows], centre, true)}
	for _, row := range stacked[rows:] {
		for j, v := range row {
			row[j] = min(max(v, -2), 2) // so that sums of images fit a tinyPoint
		}
		p.Projection = append(p.Projection, row)
	}
	times := rapid.Int64Range(1, 4).Draw(t, "times")
	for _, v := range imageUnder(p.Projection, centre) {
		p.Target = append(p.Target, big.NewInt(times*v.Int64()+rapid.Int64Range(-2, 2).Draw(t, "miss")))
	}
	return p
}

// On a matrix that is not totally unimodular, a true minor excuses any answer.
func TestDecomposeAgreesWithBruteForce(t *testing.T) {
	const most = 5
	for name, matrix := range map[string]func(*rapid.T, int, int) [][]int{"unimodular": splittest.Unimodular, "arbitrary": splittest.Arbitrary} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			p, generators := tinyProblem(t, matrix), map[tinyPoint]bool{}
			listGenerators(p, nil, generators)
			reached := reachable(generators, tinyOf(p.Target), most)
			for count := -1; count <= most; count++ {
				want := slices.Index(reached, true) // -1 if there is none, or it is past most
				if count >= 0 {
					p.Count, want = big.NewInt(int64(count)), count
					if !reached[count] {
						want = -1
					}
				}
				terms, err := monoid.Decompose(context.Background(), p)
				n := totalCount(terms)
				switch minor := new(tu.MinorError); {
				case errors.As(err, &minor):
					err = splittest.VerifyMinor(slices.Concat(p.Set.A, p.Projection), minor.Rows, minor.Cols)
				case errors.Is(err, lp.ErrInfeasible) && want < 0:
					err = nil
				case err == nil && (n.Int64() == int64(want) || count < 0 && want < 0 && n.Int64() > most):
					err = splittest.Verify(nil, p.Target, n, terms)
				default:
					t.Fatalf("count %v: got %v and error %v, want %d summands", p.Count, terms, err, want)
				}
				if err != nil {
					t.Fatal(err)
				}
				for _, term := range terms {
					if !generators[tinyOf(term.Point)] {
						t.Fatalf("%v is no generator", term.Point)
					}
				}
			}
		}))
	}
}

// leastScale returns the least real n in [from, to] for which target is in n
// times the projected set, or nil.
func leastScale(t *rapid.T, p monoid.Problem, target []*big.Int, from, to *big.Rat) *big.Rat {
	dim := len(p.Set.Min)
	program := lp.Problem{Cost: make([]*big.Rat, dim+1), Min: make([]*big.Rat, dim+1), Max: make([]*big.Rat, dim+1)}
	program.Cost[dim], program.Min[dim], program.Max[dim] = big.NewRat(1, 1), from, to
	add := func(row []int, perSummand *big.Int, lo, hi *big.Rat) {
		r := lp.Row{Index: []int{dim}, Coef: []*big.Rat{new(big.Rat).SetInt(new(big.Int).Neg(perSummand))}, Min: lo, Max: hi}
		for j, v := range row {
			r.Index, r.Coef = append(r.Index, j), append(r.Coef, big.NewRat(int64(v), 1))
		}
		program.Rows = append(program.Rows, r)
	}
	var rows [][]int
	for j := range dim {
		rows = append(rows, append(make([]int, j), 1))
	}
	lo, hi := slices.Concat(p.Set.Min, p.Set.RowMin), slices.Concat(p.Set.Max, p.Set.RowMax)
	for v, row := range append(rows, p.Set.A...) {
		if lo[v] != nil {
			add(row, lo[v], new(big.Rat), nil)
		}
		if hi[v] != nil {
			add(row, hi[v], nil, new(big.Rat))
		}
	}
	if p.Projection == nil {
		p.Projection = rows[:dim]
	}
	for i, row := range p.Projection {
		value := new(big.Rat).SetInt(target[i])
		add(row, new(big.Int), value, value)
	}
	s, err := lp.Solve(context.Background(), program)
	if errors.Is(err, lp.ErrInfeasible) {
		return nil
	} else if err != nil {
		t.Fatal(err)
	}
	return s.Value
}

// With unbounded sets and huge targets, linear programming knows the fewest summands.
func TestDecomposeAgreesWithLP(t *testing.T) {
	one := big.NewRat(1, 1)
	rapid.Check(t, func(t *rapid.T) {
		rows, images, dim := rapid.IntRange(0, 6).Draw(t, "rows"), rapid.IntRange(0, 5).Draw(t, "images"), rapid.IntRange(1, 12).Draw(t, "dim")
		stacked := splittest.Unimodular(t, rows+images, dim)
		centre := lp.Ints(rapid.SliceOfN(rapid.Int64Range(-4, 4), dim, dim).Draw(t, "centre")...)
		p := monoid.Problem{Set: setAround(t, stacked[:rows], centre, false)}
		p.Projection = append(p.Projection, stacked[rows:]...)
		times := splittest.Count(t)
		for _, x := range centre {
			nudge := new(big.Int).Rsh(times, 1)
			x.Mul(x, times).Add(x, nudge.Mul(nudge, big.NewInt(rapid.Int64Range(-1, 1).Draw(t, "nudge"))))
		}
		p.Target = imageUnder(p.Projection, centre)
		if p.Target[0].Sign() == 0 {
			p.Target[0].SetInt64(1)
		}

		var want *big.Int
		if least := leastScale(t, p, p.Target, one, nil); least != nil {
			want = new(big.Int).Neg(least.Num())
			want.Div(want, least.Denom()).Neg(want)
			if n := new(big.Rat).SetInt(want); leastScale(t, p, p.Target, n, n) == nil {
				want = nil
			}
		}
		terms, err := monoid.Decompose(context.Background(), p)
		if want == nil {
			if !errors.Is(err, lp.ErrInfeasible) {
				t.Fatalf("got %v and error %v, want ErrInfeasible", terms, err)
			}
			return
		}
		if err := errors.Join(err, splittest.Verify(nil, p.Target, want, terms)); err != nil {
			t.Fatal(err)
		}
		for _, term := range terms {
			if leastScale(t, p, term.Point, one, one) == nil {
				t.Fatalf("%v is no generator", term.Point)
			}
		}
	})
}
