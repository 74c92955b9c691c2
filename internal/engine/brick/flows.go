package brick

import (
	"github.com/unimod/unimod/internal/engine/bound/network"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// flows is the Solver for a graph. It fits by shortest augmenting paths (Edmonds and Karp), after a
// greedy pass that leaves none to find in a layer without cell bounds.
type flows struct {
	meter *halt.Meter
	*sparse.Graph
	arcs  [][]int   // at each node
	need  []num.Int // the size of the inflow that each node lacks
	side  []int     // its sign, kept apart to spare negations of long numbers
	via   []int     // the arc by which the search came to each node
	queue []int
	start int // of the greedy pass

	simplex *network.Simplex
	brick   [1]fold.Brick
	duals   []num.Int
}

const unreached, source = -1, -2

func newFlows(m *halt.Meter, g *sparse.Graph) *flows {
	n := g.Nodes()
	return &flows{meter: m, Graph: g, need: make([]num.Int, n), side: make([]int, n), via: make([]int, n)}
}

func (g *flows) Minimise(x, lo, hi, cost []num.Int) (bounded bool) {
	if g.simplex == nil {
		g.simplex = network.New(g.meter, g.Graph)
	}
	g.brick[0] = fold.Brick{Min: lo, Max: hi, Cost: cost}
	return g.simplex.Minimise(g.brick[:], x, nil) == network.Optimal
}

func (g *flows) Duals() []num.Int {
	extra := g.simplex.Potential(len(g.Sign))
	g.duals = g.duals[:0]
	for i, sign := range g.Sign {
		g.duals = append(g.duals, num.Int{}.AddSigned(sign, g.simplex.Potential(i).Sub(extra)))
	}
	return g.duals
}

func (g *flows) Fit(x, rhs, lo, hi []num.Int) Cut {
	pass := (&fold.Brick{RHS: rhs, Min: lo}).Size() // the work of one over all arcs
	g.clamp(x, rhs, lo, hi)

	// The pass starts at another arc each time, so that many bricks spread over
	// the arcs and do not all crowd the first.
	g.start++
	if g.start >= len(x) {
		g.start = 0
	}
	for k := range x {
		j := k + g.start
		if j >= len(x) {
			j -= len(x)
		}
		if u, v := g.Tail[j], g.Head[j]; g.side[u]*g.side[v] < 0 {
			dir := g.side[v]
			step := num.Min(num.Min(g.need[u], g.need[v]), Room(x, lo, hi, j, dir))
			num.Put(&x[j], x[j].AddSigned(dir, step))
			g.serve(u, step)
			g.serve(v, step)
		}
	}

	for {
		g.meter.Spend(pass)
		g.queue = g.queue[:0]
		for v, side := range g.side {
			g.via[v] = unreached
			if side < 0 {
				g.via[v] = source
				g.queue = append(g.queue, v)
			}
		}
		if len(g.queue) == 0 {
			return nil
		}
		if !g.augment(x, lo, hi) {
			return g.cut()
		}
	}
}

// clamp puts x within its bounds and works out what each node then needs.
func (g *flows) clamp(x, rhs, lo, hi []num.Int) {
	last := len(rhs)
	var extra num.Int
	for i, b := range rhs {
		num.Put(&g.need[i], b)
		extra = extra.AddSigned(-g.Sign[i], b)
	}
	num.Put(&g.need[last], extra)
	sign := func(v int) int {
		if v == last {
			return 1
		}
		return g.Sign[v]
	}
	for j := range x {
		if x[j].Less(lo[j]) {
			x[j] = lo[j]
		} else if hi[j].Less(x[j]) {
			x[j] = hi[j]
		}
		if u, v := g.Tail[j], g.Head[j]; !x[j].IsZero() {
			g.need[u] = g.need[u].AddSigned(sign(u), x[j])
			g.need[v] = g.need[v].AddSigned(-sign(v), x[j])
		}
	}
	for v, need := range g.need {
		num.Put(&g.need[v], need.Abs())
		g.side[v] = sign(v) * need.Sign()
	}
}

func (g *flows) serve(v int, amount num.Int) {
	num.Put(&g.need[v], g.need[v].Sub(amount))
	if g.need[v].IsZero() {
		g.side[v] = 0
	}
}

// augment searches from the queued nodes, which have flow to spare, and sends
// what it can to each node in need that it meets. It reports whether it met one.
func (g *flows) augment(x, lo, hi []num.Int) (met bool) {
	if g.arcs == nil {
		g.arcs = make([][]int, g.Nodes())
		for j := range x {
			g.arcs[g.Tail[j]] = append(g.arcs[g.Tail[j]], j)
			g.arcs[g.Head[j]] = append(g.arcs[g.Head[j]], j)
		}
	}
	for k := 0; k < len(g.queue); k++ {
		u := g.queue[k]
		for _, j := range g.arcs[u] {
			v := g.Tail[j] + g.Head[j] - u
			if g.via[v] != unreached || v == g.Head[j] && !x[j].Less(hi[j]) || v == g.Tail[j] && !lo[j].Less(x[j]) {
				continue
			}
			g.via[v] = j
			g.queue = append(g.queue, v)
			if g.side[v] > 0 {
				g.send(x, lo, hi, v)
				met = true
			}
		}
	}
	return met
}

// send pushes as much as fits along the path by which the search came to end.
func (g *flows) send(x, lo, hi []num.Int, end int) {
	back := func(v int) (j, dir, u int) {
		j = g.via[v]
		if g.Head[j] == v {
			return j, 1, g.Tail[j]
		}
		return j, -1, g.Head[j]
	}
	step, start := g.need[end], end
	for g.via[start] != source {
		j, dir, u := back(start)
		step, start = num.Min(step, Room(x, lo, hi, j, dir)), u
	}
	step = num.Min(step, g.need[start])
	for v := end; v != start; {
		j, dir, u := back(v)
		x[j], v = x[j].AddSigned(dir, step), u
	}
	g.serve(start, step)
	g.serve(end, step)
}

// cut returns the rows of the unreached nodes, which need more than can enter.
// The extra node has no row, and minus all the others stand for it.
func (g *flows) cut() Cut {
	y := make(Cut, len(g.Sign))
	extra := g.via[len(y)] == unreached
	for i := range y {
		switch in := g.via[i] == unreached; {
		case in && !extra:
			y[i] = num.Of(g.Sign[i])
		case extra && !in:
			y[i] = num.Of(-g.Sign[i])
		}
	}
	return y
}
