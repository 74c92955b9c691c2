package relax_test

import (
	"math"
	"testing"

	"github.com/unimod/unimod/internal/engine/bound/interior"
	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"pgregory.net/rapid"
)

// exactly solves the relaxation of p as it stands, with no part of package relax.
func exactly(p *fold.Program) (r *simplex.Result, value num.Int) {
	var q simplex.Program
	var sums []num.Int
	add := func(row sparse.Vector[int], from, to int, sum num.Int) {
		var out sparse.Vector[num.Int]
		for k := from; k < to; k++ {
			for _, e := range row {
				out.Append(k*p.Dim()+e.At, num.Of(e.Value))
			}
		}
		q.Rows, sums = append(q.Rows, out), append(sums, sum)
	}
	for i, row := range p.Linking().Rows {
		add(row, 0, len(p.Bricks), p.Total[i])
	}
	for k, b := range p.Bricks {
		q.Cost, q.Min, q.Max = append(q.Cost, b.Cost...), append(q.Min, b.Min...), append(q.Max, b.Max...)
		for i, row := range p.A.Rows {
			add(row, k, k+1, b.RHS[i])
		}
	}
	q.Min, q.Max = append(q.Min, sums...), append(q.Max, sums...)
	r = simplex.Solve(foldtest.Meter(), &q, nil)
	return r, num.Dot(q.Cost, r.X.Num).CeilDiv(r.X.Den)
}

func TestSiftingReachesTheExactBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, x := foldtest.Planted(foldtest.Random(t), 60)
		m := foldtest.Meter()
		r, want := exactly(p)
		shape := brick.NewShape(p.A)
		var near *relax.Estimate // even a poor one must not change the outcome
		if shape.Graph != nil && rapid.Bool().Draw(t, "climb") {
			near = relax.Climb(m, shape, p, fold.Silence)
		}
		best := fold.NewIncumbent[[]num.Int](num.Inf)
		got := relax.Solve(m, shape, p, near, fold.Silence, best)
		if want.Less(best.Bound) || r.Status == simplex.Unbounded && !best.Bound.IsInf() {
			t.Fatalf("the bound %v is above the optimum", best.Bound)
		}
		if (best.Ray != nil) != (r.Status == simplex.Unbounded) {
			t.Fatalf("ray %v, but the status is %v", best.Ray, r.Status)
		}
		if best.Ray != nil {
			num.AddMul(x, num.One.Lsh(300), best.Ray)
			if err := p.Check(m, x); err != nil || p.Cost(foldtest.Meter(), best.Ray).Sign() >= 0 {
				t.Fatalf("a ray of cost %v: %v", p.Cost(foldtest.Meter(), best.Ray), err)
			}
			return
		}
		if !got.Bound().Eq(want) {
			t.Fatalf("bound %v, want %v", got.Bound(), want)
		}

		// The planted solution costs the value plus its reduced costs.
		total := got.Value
		for at, r := range got.Reduced {
			total = total.Add(r.Abs().Mul(x[at].Sub(got.X[at]).Abs()))
		}
		if !total.Eq(p.Cost(foldtest.Meter(), x).Mul(got.Scale)) {
			t.Fatalf("the reduced costs add up to %v/%v, not %v", total, got.Scale, p.Cost(foldtest.Meter(), x))
		}
	})
}

// The basis of the last round comes back in the flat form of the whole program, whose circuits are others.
// The basic ones alone must reach the bound.
func TestTheOptimalBasisCarriesOverToAnotherCore(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, _ := foldtest.Planted(foldtest.Random(t), 60)
		m, shape := foldtest.Meter(), brick.NewShape(p.A)
		best := fold.NewIncumbent[[]num.Int](num.Inf)
		got := relax.Solve(m, shape, p, nil, fold.Silence, best)
		if best.Ray != nil {
			return
		}
		core := relax.NewCore(m, p, got.Rounded, func(int) bool { return true })
		flat := relax.Flatten(m, shape, core.Program, core.X, got.Start(m, core))
		basis := flat.Basis()
		if basis == nil {
			t.Fatal("the basis has the wrong size")
		}
		for j := range flat.Cost {
			if basis[j] != floating.Basic {
				flat.Min[j], flat.Max[j] = num.Int{}, num.Int{}
			}
		}
		r := simplex.Solve(m, &flat.Program, nil)
		if r.Status != simplex.Optimal || !flat.Value(r.X).Add(core.Offset).Eq(got.Bound()) {
			t.Fatalf("the basis has the status %v, and does not reach the bound %v", r.Status, got.Bound())
		}
	})
}

func TestTheInteriorPointComesCloseOnShortNumbers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, x := foldtest.Planted(foldtest.Random(t), 30)
		r, want := exactly(p)
		if r.Status != simplex.Optimal || p.Cost(foldtest.Meter(), x).BitLen() > 30 {
			return
		}
		const scale = 1000 // so that rounding the point hardly changes its cost
		times := func(v []num.Int) (out []num.Int) {
			for _, a := range v {
				if !a.IsInf() {
					a = a.Mul(num.Of(scale))
				}
				out = append(out, a)
			}
			return out
		}
		p = p.With(func(_ int, b *fold.Brick) { b.RHS, b.Min, b.Max = times(b.RHS), times(b.Min), times(b.Max) })
		p.Total = times(p.Total)

		method := interior.New(foldtest.Meter(), p)
		for goal := 1e-7 * method.Barrier; (method.Barrier > goal || method.Infeasibility > 1e-7) && method.Step(); {
		}
		x, _ = relax.Round(foldtest.Meter(), brick.NewShape(p.A), p, method.Rounder(math.Inf(1)))
		if cost := p.Cost(foldtest.Meter(), x).Float() / scale; method.Steps > 0 && math.Abs(cost-want.Float()) > 1.5+1e-3*math.Abs(want.Float()) {
			t.Fatalf("cost %v after %d steps, want %v", cost, method.Steps, want)
		}
	})
}
