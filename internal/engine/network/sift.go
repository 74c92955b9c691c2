package network

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// Sift is Solve from a guess, which it changes. That has a way for each position: 1 if an optimum is likely to
// have it on its Min, -1 if on its Max, and 0 to leave that open. The simplex method gets the open arcs
// alone. Then an exact pass over the others opens any that would lower the cost, until there are none.
func (w *Whole) Sift(ways []int8) []num.Int {
	core := w.subnetwork(ways)
	for {
		s := New(w.meter, core.graph)
		status := s.Minimise([]fold.Brick{core.arcs}, core.flow, core.excess)
		if status == Unbounded {
			return nil
		}
		improving := w.improving(s, ways)
		switch {
		case len(improving) == 0 && status == Optimal:
			return core.solution(ways)
		case len(improving) == 0: // the way to a solution may cost more than all the open arcs
			return w.Solve()
		case status == Infeasible: // a flow that is far off is slower to mend than to make anew
			for _, at := range improving {
				ways[at] = 0
			}
			core = w.subnetwork(ways)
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
	n := &subnetwork{w, w.emptyGraph(room), fold.Brick{Min: list(), Max: list(), Cost: list()}, make([]int, 0, room), list(), w.demands()}
	for k := range w.p.Bricks {
		b, first := &w.p.Bricks[k], k*w.p.Dim()
		w.meter.Spend(len(b.Min))
		for j, way := range ways[first:][:len(b.Min)] {
			flow := rest(b, j, way)
			if !flow.IsZero() {
				w.carry(n.excess, k, j, flow)
			}
			if way == 0 && b.Min[j].Less(b.Max[j]) {
				n.add(first+j, flow)
			}
		}
	}
	return n
}

func (n *subnetwork) add(at int, flow num.Int) {
	n.meter.Spend(16)
	k, j := at/n.p.Dim(), at%n.p.Dim()
	b := &n.p.Bricks[k]
	tail, head := n.ends(k, j)
	n.graph.Tail, n.graph.Head = append(n.graph.Tail, tail), append(n.graph.Head, head)
	n.arcs.Min, n.arcs.Max, n.arcs.Cost = append(n.arcs.Min, b.Min[j]), append(n.arcs.Max, b.Max[j]), append(n.arcs.Cost, costOf(b, j))
	n.positions, n.flow = append(n.positions, at), append(n.flow, flow)
}

// solution returns the flow on all arcs, given the ways of those that n lacks.
func (n *subnetwork) solution(ways []int8) []num.Int {
	p := n.p
	n.meter.Reserve("a solution", len(ways), num.Bytes)
	x := make([]num.Int, len(ways))
	par.Each(n.meter, len(p.Bricks), p.Grain(), func(m *halt.Meter, lo, hi int) {
		num.Touch(p.Points(x, lo, hi))
		for k := lo; k < hi; k++ {
			point := p.Point(x, k)
			m.Spend(len(point))
			for j, way := range ways[k*len(point):][:len(point)] {
				if flow := rest(&p.Bricks[k], j, way); !flow.IsZero() {
					point[j] = flow
				}
			}
		}
	})
	for i, at := range n.positions {
		x[at] = n.flow[i]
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
		for v := range potentials {
			potentials[v] = s.Potential(w.node(0, v))
		}
		for k := lo; k < hi; k++ {
			b := &p.Bricks[k]
			m.Spend(b.Size())
			for v := range rows {
				potentials[v] = s.Potential(w.node(k, v))
			}
			best, steepest := -1, num.Int{}
			for j, way := range ways[k*d:][:d] {
				gain := potentials[w.one.Head[j]].Sub(potentials[w.one.Tail[j]]).Sub(costOf(b, j))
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
