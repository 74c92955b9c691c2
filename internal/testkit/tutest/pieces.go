package tutest

import (
	"math/rand/v2"
	"slices"
)

// R10 returns the 5×5 matrix that is neither a network matrix, nor the transpose
// of one, nor a sum.
func R10() Matrix {
	a := Zeros(5, 5)
	for i, row := range a {
		row[(i+4)%5], row[i], row[(i+1)%5] = -1, 1, -1
	}
	return a
}

// Network returns the network matrix, with about the given number of rows and
// columns together, of a random 3-connected graph that is not planar and has a
// triangle and a node of degree 3. It is about square.
func Network(r *rand.Rand, lines int) Matrix {
	g := graph{nodes: 6}
	for k := range 9 {
		g.arcs = append(g.arcs, [2]int{k / 3, 3 + k%3})
	}
	for len(g.arcs)+2 < lines {
		g.join(r, 2*g.nodes <= len(g.arcs)+2)
	}
	// Cut off a corner of a node.
	k := r.IntN(len(g.arcs))
	corner := g.arcs[k][0]
	mid := g.subdivide(k)
	for l, arc := range g.arcs {
		if l != k && slices.Contains(arc[:], corner) {
			g.arcs = append(g.arcs, [2]int{mid, arc[0] + arc[1] - corner})
			break
		}
	}
	return g.network(r)
}

// Ladder returns the network matrix of a Möbius ladder with about the given number
// of arcs. Its cycles are long, and a little damage gives it many 3-separations.
func Ladder(r *rand.Rand, lines int) Matrix {
	rungs := lines / 3
	g := graph{nodes: 2 * rungs}
	for v := range g.nodes {
		g.arcs = append(g.arcs, [2]int{v, (v + 1) % g.nodes})
		if v < rungs {
			g.arcs = append(g.arcs, [2]int{v, v + rungs})
		}
	}
	return g.network(r)
}

type graph struct {
	nodes int
	arcs  [][2]int
}

// subdivide puts a new node in the middle of arc k, which keeps its tail.
func (g *graph) subdivide(k int) int {
	g.arcs = append(g.arcs, [2]int{g.nodes, g.arcs[k][1]})
	g.arcs[k][1] = g.nodes
	g.nodes++
	return g.nodes - 1
}

// join tries to add an arc that keeps the graph simple and 3-connected, from an old
// node or from a new one in the middle of an arc.
func (g *graph) join(r *rand.Rand, fromNew bool) {
	u, v, k := r.IntN(g.nodes), r.IntN(g.nodes), r.IntN(len(g.arcs))
	switch {
	case fromNew && !slices.Contains(g.arcs[k][:], v):
		u = g.subdivide(k)
	case u == v || slices.Contains(g.arcs, [2]int{u, v}) || slices.Contains(g.arcs, [2]int{v, u}):
		if fromNew || r.IntN(8) > 0 {
			return
		}
		g.join(r, true) // the graph may be complete
		return
	}
	g.arcs = append(g.arcs, [2]int{u, v})
}

// network pivots a random spanning tree into the rows of the incidence matrix.
func (g *graph) network(r *rand.Rand) Matrix {
	a := Zeros(g.nodes, len(g.arcs))
	for j, arc := range g.arcs {
		a[arc[0]][j], a[arc[1]][j] = -1, 1
	}
	a = a[1:]
	var tree []int
	order := r.Perm(len(g.arcs))
	for i, row := range a {
		j := order[slices.IndexFunc(order, func(j int) bool { return row[j] != 0 && !slices.Contains(tree, j) })]
		a.Pivot(i, j)
		tree = append(tree, j)
	}
	return a.Sub(Except(len(a)), Except(len(g.arcs), tree...))
}

// OddWheel returns a matrix of side n >= 4 that is not totally unimodular although
// all its proper submatrices are, and whose pattern has no signing that is. It is a
// 4×4 matrix of that kind with its entries drawn out into paths.
func OddWheel(r *rand.Rand, n int) Matrix {
	a := Zeros(n, n)
	for k := range 4 {
		a[0][k], a[k][0], a[k][k] = 1, 1, 1
	}
	for k := 4; k < n; k++ {
		i := 1 + r.IntN(k-1)
		j := slices.IndexFunc(a[i], func(v int) bool { return v != 0 })
		a[i][j], a[i][k], a[k][k], a[k][j] = 0, a[i][j], -1, 1
	}
	return a
}
