package peel

// When the matrix is the incidence matrix of a graph, a rounding is a flow of 0
// or 1 on each arc: one arc for each coordinate, and one for each row between
// its node and the extra node. A flip sends a unit along an arc and turns the
// arc around. Settling an arc leaves a unit too many at one end and too few at
// the other, and a path between the two repairs that.
//
// Many units may be out of place at once, at the start and after a tie, so
// paths are found in phases, as in Dinic's algorithm: one breadth-first search
// from all nodes with an excess, then all the shortest paths that it offers.

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

// A network is the rounder for a matrix that has a graph.
type network struct {
	work  *halt.Meter
	arcs  []arc // by variable
	nodes []node
	// The arcs at each node, side by side: those that leave it, those that enter
	// it, and those that are settled.
	links []link

	uneven []int32 // the nodes with an excess or a deficit, and some that had one
	queue  []int32 // the nodes that this phase has reached
	path   []int32
}

// An arc is the places in links of its two ends.
type arc struct{ from, to int32 }

// A link is one end of an arc.
type link struct{ arc, far int32 }

type node struct {
	out, in, end int32 // links[out:in] leave the node and links[in:end] enter it
	excess       int32
	level        int32 // 1 + the distance from an excess; 0 if unreached or a dead end
	via          int32 // the arc by which the search came
	tried        int32 // links[tried:end] lead back to no excess in this phase
	listed       bool  // in uneven
}

func newNetwork(work *halt.Meter, g *sparse.Graph, b *box) *network {
	d, extra := len(g.Tail), g.Nodes()-1
	ends := func(v int) (tail, head int) {
		switch {
		case v < d:
			return g.Tail[v], g.Head[v]
		case g.Sign[v-d] > 0:
			return v - d, extra
		}
		return extra, v - d
	}
	w := &network{work: work, arcs: make([]arc, len(b.rest.Value)), nodes: make([]node, g.Nodes())}
	lists := make([]int32, 3*len(w.nodes))
	w.uneven, w.queue, w.path = lists[:0:extra+1], lists[extra+1:][:0:extra+1], lists[2*(extra+1):][:0]

	// Count the links of each node in out and end, then fill outward from in.
	for v := range w.arcs {
		work.Spend(1)
		if b.fractional(v) {
			tail, head := ends(v)
			w.nodes[tail].out++
			w.nodes[head].end++
		}
	}
	var total int32
	for i := range w.nodes {
		work.Spend(1)
		x := &w.nodes[i]
		middle := total + x.out
		total = middle + x.end
		x.out, x.in, x.end = middle, middle, middle
	}
	w.links = make([]link, total)
	for v := range w.arcs {
		work.Spend(1)
		if b.fractional(v) {
			tail, head := ends(v)
			from, to := &w.nodes[tail], &w.nodes[head]
			from.out--
			w.arcs[v] = arc{from.out, to.end}
			w.links[from.out], w.links[to.end] = link{int32(v), int32(head)}, link{int32(v), int32(tail)}
			to.end++
		}
	}
	for i, carry := range b.carry {
		work.Spend(1)
		w.send(int32(i), int32(extra), int32(g.Sign[i]*carry))
	}
	return w
}

func (w *network) settle(variables, flips []int32) ([]int32, error) {
	for _, v := range variables {
		w.work.Spend(4)
		from, to := w.ends(v)
		w.send(from, to, 1)
		w.remove(v)
	}
	for {
		if w.search() == 0 {
			return flips, nil
		}
		before := len(flips)
		for _, sink := range w.uneven {
			flips = w.fill(sink, flips)
		}
		if len(flips) == before {
			return nil, errNoRounding
		}
	}
}

// send moves units from one node to another.
func (w *network) send(from, to, units int32) {
	w.nodes[from].excess -= units
	w.nodes[to].excess += units
	for _, i := range [2]int32{from, to} {
		if x := &w.nodes[i]; !x.listed {
			x.listed, w.uneven = true, append(w.uneven, i)
		}
	}
}

// search starts a phase. It gives levels to nodes until it has reached all
// those with a deficit, and returns how many have one.
func (w *network) search() (deficits int) {
	for _, i := range w.queue {
		w.nodes[i].level = 0
	}
	queue, uneven := w.queue[:0], w.uneven[:0]
	for _, i := range w.uneven {
		w.work.Spend(1)
		x := &w.nodes[i]
		if x.listed = x.excess != 0; x.listed {
			uneven = append(uneven, i)
		}
		if x.excess > 0 {
			x.level, queue = 1, append(queue, i)
		}
	}
	deficits = len(uneven) - len(queue)
	for next, missing := 0, deficits; missing > 0 && next < len(queue); next++ {
		x := &w.nodes[queue[next]]
		w.work.Spend(1 + int(x.in-x.out))
		for _, l := range w.links[x.out:x.in] {
			if y := &w.nodes[l.far]; y.level == 0 {
				y.level, y.via, y.tried = x.level+1, l.arc, y.end
				queue = append(queue, l.far)
				if y.excess < 0 {
					if missing--; missing == 0 {
						break
					}
				}
			}
		}
	}
	w.queue, w.uneven = queue, uneven
	return deficits
}

// fill walks back from sink, one level at a time, and flips each path that ends
// at an excess, until the sink has no deficit or no path is left.
func (w *network) fill(sink int32, flips []int32) []int32 {
	path, at := w.path[:0], sink
	for goal := &w.nodes[sink]; goal.excess < 0 && goal.level > 0; {
		w.work.Spend(4)
		if x := &w.nodes[at]; x.excess > 0 {
			x.excess--
			goal.excess++
			for _, v := range path {
				w.reverse(v)
			}
			flips = append(flips, path...)
			path, at = path[:0], sink
		} else if l, ok := w.stepBack(at); ok {
			path, at = append(path, l.arc), l.far
		} else if x.level = 0; at != sink {
			_, at = w.ends(path[len(path)-1])
			path = path[:len(path)-1]
		}
	}
	return flips
}

// stepBack returns an arc into node i from the level before it.
func (w *network) stepBack(i int32) (link, bool) {
	x := &w.nodes[i]
	if x.level == 1 {
		return link{}, false
	}
	if from, to := w.ends(x.via); to == i && w.nodes[from].level != 0 {
		return link{x.via, from}, true
	}
	for ; x.tried > x.in; x.tried-- {
		if l := w.links[x.tried-1]; w.nodes[l.far].level == x.level-1 {
			return l, true
		}
	}
	return link{}, false
}

func (w *network) ends(v int32) (from, to int32) {
	return w.links[w.arcs[v].to].far, w.links[w.arcs[v].from].far
}

// reverse turns arc v around.
func (w *network) reverse(v int32) {
	from, to := w.ends(v)
	x, y, a := &w.nodes[from], &w.nodes[to], &w.arcs[v]
	x.in--
	w.moveOut(x.in, a.from)
	w.moveIn(y.in, a.to)
	a.from, a.to = y.in, x.in
	w.links[a.from], w.links[a.to] = link{v, from}, link{v, to}
	y.in++
}

// remove takes arc v out of the graph.
func (w *network) remove(v int32) {
	from, to := w.ends(v)
	x, y, a := &w.nodes[from], &w.nodes[to], w.arcs[v]
	w.moveOut(x.out, a.from)
	x.out++
	y.end--
	w.moveIn(y.end, a.to)
}

// moveOut copies the link of a leaving arc to another place.
func (w *network) moveOut(src, dst int32) {
	w.links[dst] = w.links[src]
	w.arcs[w.links[dst].arc].from = dst
}

// moveIn copies the link of an entering arc to another place.
func (w *network) moveIn(src, dst int32) {
	w.links[dst] = w.links[src]
	w.arcs[w.links[dst].arc].to = dst
}
