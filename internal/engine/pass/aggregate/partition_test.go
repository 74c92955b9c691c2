package aggregate_test

import (
	"testing"

	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/pass/aggregate"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"pgregory.net/rapid"
)

// Multiples of one brick are never told apart, so a program of many multiples of
// a few must end with no more classes than those few.
func TestClassesDoNotGrowWithTheBricks(t *testing.T) {
	m := foldtest.Meter()
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		few := foldtest.Any(random)
		if !few.Consistent() || len(few.Compressed().Bricks) == 0 {
			return
		}
		many := &foldtest.Program{A: few.A, Total: make([]int, len(few.Total))}
		for range 60 {
			n := 1 + random.IntN(5)
			for _, typ := range few.Types {
				typ.Count, typ.Cost = n*typ.Count, nil
				many.Types = append(many.Types, typ)
			}
			for j, v := range few.Total {
				many.Total[j] += n * v
			}
		}
		p := many.Compressed()
		shape := brick.NewShape(p.A)
		points := make([]num.Int, len(p.Bricks)*p.Dim())
		for k, b := range p.Bricks {
			shape.Solver(m).Fit(p.Point(points, k), b.RHS, b.Min, b.Max)
		}
		classes := aggregate.New(m, shape, p, aggregate.Pays(p))
		for round := 0; ; round++ {
			merged, sums := classes.Aggregate(points)
			if len(merged.Bricks) > len(few.Types) || round >= len(merged.Bricks) {
				t.Fatalf("%d classes in round %d for %d kinds of brick", len(merged.Bricks), round, len(few.Types))
			}
			flat := relax.Flatten(m, shape, merged, sums, relax.Start{})
			lp := simplex.Solve(m, &flat.Program, nil)
			if lp.Status != simplex.Optimal {
				if value, _ := few.Relaxed(); value != nil {
					t.Fatal("aggregation lost every solution")
				}
				return
			}
			if x := classes.Disaggregate(flat.Point(lp.X.Num, lp.X.Den), lp.X.Den); x != nil {
				if err := foldtest.CheckScaled(p, x, lp.X.Den); err != nil {
					t.Fatal(err)
				}
				return
			}
		}
	})
}
