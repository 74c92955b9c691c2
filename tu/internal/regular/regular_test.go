package regular

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/halt"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/tutest"
	"github.com/unimod/unimod/tu/internal/gf2"
)

// forPatterns checks a property on the patterns of random matrices.
func forPatterns(t *testing.T, draw func(*rand.Rand) tutest.Matrix, property func(*rapid.T, *rand.Rand, *gf2.Matrix)) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))
		entries := draw(r)
		t.Log(entries)
		_, _ = halt.Run(context.Background(), func(meter *halt.Meter) (struct{}, error) {
			property(t, r, gf2.Pattern(meter, entries))
			return struct{}{}, nil
		})
	})
}

func scattered(r *rand.Rand, rows, cols int) tutest.Matrix {
	a := tutest.Zeros(rows, cols)
	for j := range cols {
		for range 2 + r.IntN(3) {
			a[r.IntN(rows)][j] = 1
		}
	}
	return a
}

// treePaths returns, for each tree on the given edges, the set of its paths. A path
// is a bit mask of edges. Edge i joins node i+1 to its parent, and node 0 is the root.
func treePaths(edges int) (trees []uint64) {
	parent := make([]int, edges)
	var assign func(i int)
	assign = func(i int) {
		if i < edges {
			for parent[i] = range edges + 1 {
				assign(i + 1)
			}
			return
		}
		toRoot := make([]int, edges+1)
		for v := range toRoot {
			for u := v; u != 0; u = parent[u-1] {
				if toRoot[v]>>(u-1)&1 != 0 {
					return // a cycle
				}
				toRoot[v] |= 1 << (u - 1)
			}
		}
		var paths uint64
		for _, p := range toRoot {
			for _, q := range toRoot {
				paths |= 1 << (p ^ q)
			}
		}
		trees = append(trees, paths)
	}
	assign(0)
	return trees
}

func TestGraphicAgreesWithAllTrees(t *testing.T) {
	const edges = 6
	trees := treePaths(edges)
	draw := func(r *rand.Rand) tutest.Matrix { return scattered(r, edges, 4+r.IntN(6)) }
	forPatterns(t, draw, func(t *rapid.T, _ *rand.Rand, a *gf2.Matrix) {
		var columns uint64
		for j := range a.Len(gf2.Col) {
			columns |= 1 << a.Ones(gf2.Line{Side: gf2.Col, At: j})[0]
		}
		want := slices.ContainsFunc(trees, func(paths uint64) bool { return columns&^paths == 0 })
		core := Core(a, a.Whole())
		if got := core.Count() == 0 || graphic(a, core, gf2.Row); got != want {
			t.Fatalf("graphic = %v, want %v", got, want)
		}
	})
}

// cutRank returns the rank of the cut of some lines of a small matrix. Bit k of near
// tells the part of lines[k].
func cutRank(a *gf2.Matrix, lines []gf2.Line, near uint) (rank int) {
	var basis [64]uint
	for k, x := range lines {
		var v uint
		for l, y := range lines {
			if near>>k&1 == 1 && near>>l&1 == 0 && x.Side != y.Side && a.Ones(x).Has(y.At) {
				v |= 1 << l
			}
		}
		for v != 0 && basis[bits.Len(v)] != 0 {
			v ^= basis[bits.Len(v)]
		}
		if v != 0 {
			basis[bits.Len(v)] = v
			rank++
		}
	}
	return rank
}

func TestChainIs3ConnectedAndItsTriplesMeetEverySeparation(t *testing.T) {
	draw := func(r *rand.Rand) tutest.Matrix {
		if r.IntN(2) == 0 {
			return tutest.Network(r, 13).Shuffled(r)
		}
		return scattered(r, 7, 7)
	}
	forPatterns(t, draw, func(t *rapid.T, _ *rand.Rand, a *gf2.Matrix) {
		live := Core(a, a.Whole())
		if tiny(live) {
			return
		}
		start := wheel(a, live, new(pieces))
		if start == nil {
			return
		}
		c := newChain(a, live, start, new(pieces))
		c.grow(100)
		n := len(c.order)
		offered := map[string]bool{}
		if n >= firstPrefix {
			for triple, rest := range triples(a, c.order) {
				offered[fmt.Sprint(a.Part(triple...), rest.Count())] = true
			}
		}
		for near := range uint(1) << n {
			rank, size := cutRank(a, c.order, near), bits.OnesCount(near)
			if rank < min(2, size, n-size) {
				t.Fatalf("cut %b of %v has rank %d", near, c.order, rank)
			}
			if rank > 2 || size < 3 || n < firstPrefix || bits.OnesCount(near%(1<<firstPrefix)) > 3 {
				continue
			}
			triple, prefix := a.Part(), 0
			for ; triple.Count() < 3; prefix++ {
				if near>>prefix&1 == 1 {
					triple.Add(c.order[prefix])
				}
			}
			if !offered[fmt.Sprint(triple, max(prefix, firstPrefix)-3)] {
				t.Fatalf("no triple for cut %b of %v", near, c.order)
			}
		}
	})
}

// This also shows that the benchmarks' matrices are as hard as they claim.
func TestThreeSumsAre3ConnectedAndRegularButNotPlain(t *testing.T) {
	draw := func(r *rand.Rand) tutest.Matrix {
		return tutest.Recipe{Lines: 100 + r.IntN(100), Piece: 12 + r.IntN(30), Keep: 100}.Build(r)
	}
	forPatterns(t, draw, func(t *rapid.T, _ *rand.Rand, a *gf2.Matrix) {
		lines := a.Whole().Count()
		if Core(a, a.Whole()).Count() < lines || GraphicOrCographic(a, a.Whole()) || !Is(a, a.Whole()) {
			t.Fatal("reducible, plain or not regular")
		}
		start := wheel(a, a.Whole(), new(pieces))
		if start == nil {
			t.Fatal("a 2-sum")
		}
		c := newChain(a, a.Whole(), start, new(pieces))
		c.grow(lines)
		if len(c.order) < lines {
			t.Fatalf("the chain has %d of %d lines", len(c.order), lines)
		}
	})
}

func TestPivotsKeepTheVerdict(t *testing.T) {
	draw := func(r *rand.Rand) tutest.Matrix {
		recipe := tutest.Recipe{Lines: 20 + r.IntN(100), Piece: 11 + r.IntN(10), Loose: 20 * r.IntN(3), Keep: r.IntN(101)}
		return recipe.Build(r).Damaged(r)
	}
	forPatterns(t, draw, func(t *rapid.T, r *rand.Rand, a *gf2.Matrix) {
		want := Is(a, a.Whole())
		for range 5 {
			for _, i := range r.Perm(a.Len(gf2.Row)) {
				x := gf2.Line{Side: gf2.Row, At: i}
				if ones := slices.Collect(a.Ones(x).All()); len(ones) > 0 {
					a.Pivot(x, x.Cross(ones[r.IntN(len(ones))]))
				}
			}
			if got := Is(a, a.Whole()); got != want {
				t.Fatalf("regular = %v, but was %v", got, want)
			}
		}
	})
}
