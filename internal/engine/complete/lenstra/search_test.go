package lenstra_test

import (
	"context"
	"math/big"
	"testing"

	"github.com/unimod/unimod/internal/engine/complete/lenstra"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/miptest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"pgregory.net/rapid"
)

type incumbent = fold.Incumbent[[]num.Int]

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// solve runs a search, fails if it takes more than so many nodes,
// and checks the solution.
func solve(t failer, p *simplex.Program, mostNodes int) (best *incumbent, nodes int) {
	t.Helper()
	best = fold.NewIncumbent[[]num.Int](num.Inf)
	nodes, err := halt.Run(context.Background(), func(m *halt.Meter) (int, error) {
		s := lenstra.New(m, p, best)
		m.While(func(int64) bool { return s.Nodes() <= mostNodes }, s.Run)
		return s.Nodes(), nil
	})
	switch {
	case err != nil:
		t.Fatalf("%v", err)
	case nodes > mostNodes:
		t.Fatalf("more than %d nodes for %v", mostNodes, p)
	case best.Found && (!miptest.Holds(p, best.Best) || !num.Dot(p.Cost, best.Best).Eq(best.Cost)):
		t.Fatalf("%v is no solution of cost %v", best.Best, best.Cost)
	}
	return best, nodes
}

func power(digits int) num.Int {
	return num.FromBig(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(digits)), nil))
}

func between(t *rapid.T, lo, hi int) num.Int { return num.Of(rapid.IntRange(lo, hi).Draw(t, "number")) }

// drawSmall draws a program on a box of a few thousand points. Its rows pass close
// to a point with halves in it, so holes and thin polytopes are common.
func drawSmall(t *rapid.T) *simplex.Program {
	n := rapid.IntRange(1, 6).Draw(t, "columns")
	width := []int{200, 40, 12, 6, 4, 2}[n-1]
	entry := rapid.SampledFrom([]int{1, 3, 9, 1000}).Draw(t, "entry")
	price := rapid.SampledFrom([]int{0, 2, 50}).Draw(t, "price")
	p, twice := &simplex.Program{}, []num.Int(nil)
	for range n {
		lo, w := between(t, -5, 5), width-rapid.IntRange(0, width).Draw(t, "narrower")
		p.Cost = append(p.Cost, between(t, -price, price))
		p.Min, p.Max = append(p.Min, lo), append(p.Max, lo.Add(num.Of(w)))
		twice = append(twice, lo.Lsh(1).Add(num.Of(w)).Add(between(t, -w/2, w/2)))
	}
	for range rapid.IntRange(0, min(n+1, 4)).Draw(t, "rows") {
		var row lattice.Vector
		for j := range n {
			if a := between(t, -entry, entry); !a.IsZero() {
				row.Append(j, a)
			}
		}
		lo := miptest.Dot(row, twice).Rsh(1)
		hi := lo
		switch rapid.IntRange(0, 3).Draw(t, "kind") {
		case 1:
			hi = lo.Add(between(t, 0, entry))
		case 2:
			hi = num.Inf
		case 3:
			lo = num.NegInf
		}
		p.Rows, p.Min, p.Max = append(p.Rows, row), append(p.Min, lo), append(p.Max, hi)
	}
	return p
}

func TestAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			p := drawSmall(t)
			best, _ := solve(t, p, 500)
			if want := miptest.BruteForce(p); !best.Cost.Eq(want) {
				t.Fatalf("the least cost of %v is %v, not %v", p, want, best.Cost)
			}
		}
	})
}
