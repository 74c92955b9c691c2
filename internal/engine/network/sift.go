package network

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// Sift finds a cheapest solution from a guess, which it keeps. That has a way for each position: 1 if an optimum
// is likely to have it on its Min, -1 if on its Max, and 0 to leave that open. The simplex method gets the open
// arcs alone. Then an exact pass over the others opens any that would lower the cost, until there are none.
//
// It returns nil, which proves nothing, if there is no such solution or if the guess is too far from any.
func (w *Whole) Sift(ways []int8) *Flow {
	core := w.subnetwork(ways)
	for s := New(w.meter, core.graph); ; s.setArcs(core.graph) {
		status := s.Minimise([]fold.Brick{core.arcs}, core.flow, core.excess)
		if status == Unbounded {
			return nil
		}
		improving := w.improving(s, ways)
		switch {
		case len(improving) == 0 && status == Optimal:
			return core.solution(ways)
		case len(improving) == 0: // the way to a solution may cost more than all the open arcs
			return nil
		case status == Infeasible: // a flow that is far off is slower to mend than to make anew
			for _, at := range improving {
				ways[at] = 0
			}
			core.fill(ways)
		default:
			core.excess = nil
			for _, at := range improving {
				core.add(at, rest(&w.p.Bricks[at/w.p.Dim()], at%w.p.Dim(), ways[at]))
				ways[at] = 0
			}
		}
	}
}

// rest returns the flow that arc j of b starts with.
func rest(b *fold.Brick, j int, way int8) num.Int {
	switch {
	case way > 0:
		return b.Min[j]
	case way < 0:
		return b.Max[j]
	}
	return b.Anchor(j)
}

// A subnetwork starts with room for one more arc in spareShare, which later rounds mostly keep to.
const spareShare = 8

// A subnetwork has all the nodes of a Whole, and some of its arcs.
type subnetwork struct {
	*Whole
	graph     *sparse.Graph
	arcs      fold.Brick // their bounds and costs
	positions []int
	flow      []num.Int
	excess    []num.Int // by node
	offset    num.Int   // the cost of the other arcs
}

// subnetwork returns the one with the open arcs, and the excesses that the others leave.
func (w *Whole) subnetwork(ways []int8) *subnetwork {
	room := 0
	for _, way := range ways {
		if way == 0 {
			room++
		}
	}
	room += room / spareShare
	w.meter.Reserve("the network", room, 6*num.Bytes)
	list := func() []num.Int { return make([]num.Int, 0, room) }
	n := &subnetwork{Whole: w, graph: w.emptyGraph(room), arcs: fold.Brick{Min: list(), Max: list(), Cost: list()}, positions: make([]int, 0, room), flow: list()}
	n.fill(ways)
	return n
}

// fill makes the open arcs those of n, each with its flow at rest.
func (n *subnetwork) fill(ways []int8) {
	w, g, a := n.Whole, n.graph, &n.arcs
	g.Tail, g.Head, a.Min, a.Max, a.Cost = g.Tail[:0], g.Head[:0], a.Min[:0], a.Max[:0], a.Cost[:0]
	n.positions, n.flow, n.excess, n.offset = n.positions[:0], n.flow[:0], w.demands(), num.Int{}
	for k := range w.p.Bricks {
		b, first := &w.p.Bricks[k], k*w.p.Dim()
		w.meter.Spend(len(b.Min))
		for j, way := range ways[first:][:len(b.Min)] {
			if way > 0 && b.Min[j].IsZero() {
				continue
			}
			flow := rest(b, j, way)
			if !flow.IsZero() {
				w.carry(n.excess, k, j, flow)
				n.offset = n.offset.Add(w.meter.Made(flow.Mul(n.p.CostAt(k, j))))
			}
			if way == 0 && b.Min[j].Less(b.Max[j]) {
				n.add(first+j, flow)
			}
		}
	}
}

func (n *subnetwork) add(at int, flow num.Int) {
	n.meter.Spend(16)
	k, j := at/n.p.Dim(), at%n.p.Dim()
	b := &n.p.Bricks[k]
	tail, head := n.ends(k, j)
	n.graph.Tail, n.graph.Head = append(n.graph.Tail, tail), append(n.graph.Head, head)
	n.arcs.Min, n.arcs.Max, n.arcs.Cost = append(n.arcs.Min, b.Min[j]), append(n.arcs.Max, b.Max[j]), append(n.arcs.Cost, n.p.CostAt(k, j))
	n.positions, n.flow = append(n.positions, at), append(n.flow, flow)
	n.offset = n.offset.Sub(n.meter.Made(flow.Mul(n.p.CostAt(k, j))))
}

// A Flow is a solution that is not written out, since nearly all its arcs rest on a bound.
type Flow struct {
	Cost num.Int

	p      *fold.Program
	ways   []int8
	others []sparse.Vector[num.Int] // by brick: the flows that are not at rest
}

// solution returns the flow on all arcs, given the ways of those that n lacks.
func (n *subnetwork) solution(ways []int8) *Flow {
	p, d := n.p, n.p.Dim()
	f := &Flow{n.offset.Add(num.Dot(n.arcs.Cost, n.flow)), p, ways, make([]sparse.Vector[num.Int], len(p.Bricks))}
	for i, at := range n.positions {
		n.meter.Spend(16)
		if k, j := at/d, at%d; !n.flow[i].Eq(rest(&p.Bricks[k], j, 0)) {
			f.others[k].Append(j, n.flow[i])
		}
	}
	return f
}

// Point writes the flow of brick k to x, and returns x.
func (f *Flow) Point(k int, x []num.Int) []num.Int {
	b := &f.p.Bricks[k]
	for j, way := range f.ways[k*len(x):][:len(x)] {
		flow := b.Min[j]
		if way <= 0 {
			flow = rest(b, j, way)
		}
		num.Put(&x[j], flow)
	}
	for _, e := range f.others[k] {
		num.Put(&x[e.At], e.Value)
	}
	return x
}

// improving returns the positions that are not open and would lower the cost at the potentials of s: in
// each brick, the one that does so fastest.
func (w *Whole) improving(s *Simplex, ways []int8) []int {
	p, d := w.p, w.p.Dim()
	found := make([][]int, 1+len(p.Bricks)/p.Grain())
	par.Each(w.meter, len(p.Bricks), p.Grain(), func(m *halt.Meter, lo, hi int) {
		potentials, rows := make([]num.Int, w.one.Nodes()), len(p.A.Rows)
		scratch, free := make([]num.Int, d), make([]num.Int, d)
		for v := range potentials {
			potentials[v] = s.Potential(w.node(0, v))
		}
		for k := lo; k < hi; k++ {
			b := &p.Bricks[k]
			m.Spend(b.Size())
			for v := range rows {
				potentials[v] = s.Potential(w.node(k, v))
			}
			cost := p.Short.Wide(k, b.Cost, scratch)
			if cost == nil {
				cost = free
			}
			best, steepest := -1, num.Int{}
			heads, tails := w.one.Head[:d], w.one.Tail[:d]
			for j, way := range ways[k*d:][:d] {
				gain := potentials[heads[j]].Sub(potentials[tails[j]]).Sub(cost[j])
				if way < 0 {
					gain = gain.Neg()
				}
				if steepest.Less(gain) && way != 0 {
					best, steepest = j, gain
				}
			}
			if best >= 0 {
				found[lo/p.Grain()] = append(found[lo/p.Grain()], k*d+best)
			}
		}
	})
	return slices.Concat(found...)
}
