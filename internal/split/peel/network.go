package peel

// When the matrix is the incidence matrix of a graph, a rounding is a flow of 0
// or 1 on each arc: one arc for each coordinate, and one for each row between
// its node and the extra node. Only the residual graph is kept. A flip sends a
// unit along an arc and turns the arc around, and a lock takes the arc out. A
// forced flip leaves an excess at one end and a deficit at the other, and an
// augmenting path between the two repairs that.
//
// Many units may be out of place at once, so paths are found in phases (Dinic,
// 1970): one breadth-first search from all nodes with an excess, then all the
// shortest paths that it offers.
//
// Package brick augments paths too, for arcs of any capacity, and starts afresh on each
// call. Here most arcs are locked and each repair follows a small change, so a search
// that sees only the free arcs pays for its code: see BenchmarkAugmentingPaths.

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

// A network is the rounder for a matrix that has a graph.
type network struct {
	m     *halt.Meter
	arcs  []arc // by variable
	nodes []node
	// Each node has a stretch of links: those of the arcs that leave it, a gap for
	// its locked arcs, and those of the arcs that enter it.
	links []link

	uneven []int32 // the nodes with an excess or a deficit, and some that had one
	queue  []int32 // the nodes that this phase has reached
	path   []int32
}

type arc struct {
	tail, head int32
	out, in    int32 // the places of its two links, unless it is locked
}

// A link is one end of an arc, and names the node at the other.
type link struct{ arc, far int32 }

type node struct {
	start, out, in, end int32 // links[start:out] leave the node and links[in:end] enter it

	excess int32
	level  int32 // 1 + the distance from an excess; 0 if unreached or a dead end
	via    int32 // the arc by which the search came
	tried  int32 // links[tried:end] lead back to no excess in this phase
	listed bool  // in uneven
}

func newNetwork(m *halt.Meter, g *sparse.Graph, b *box) *network {
	dim, n := len(g.Tail), g.Nodes()
	extra := int32(n - 1)
	w := &network{m: m, arcs: make([]arc, len(b.remainder.Value)), nodes: make([]node, n)}
	lists := make([]int32, 3*n)
	w.uneven, w.queue, w.path = lists[:0:n], lists[n:n:2*n], lists[2*n:2*n]

	for v := range w.arcs {
		m.Spend(1)
		a, row := &w.arcs[v], v-dim
		switch {
		case !b.fractional(v):
			continue
		case row < 0:
			a.tail, a.head = int32(g.Tail[v]), int32(g.Head[v])
		case g.Sign[row] > 0:
			a.tail, a.head = int32(row), extra
		default:
			a.tail, a.head = extra, int32(row)
		}
		w.nodes[a.tail].end++ // for now, the degree
		w.nodes[a.head].end++
	}
	var start int32
	for i, x := range w.nodes {
		end := start + x.end
		w.nodes[i], start = node{start: start, out: start, in: end, end: end}, end
	}
	w.links = make([]link, start)
	for v := range w.arcs {
		m.Spend(1)
		if b.fractional(v) {
			w.unlock(int32(v))
		}
	}
	for i, carry := range b.carry {
		m.Spend(1)
		w.send(int32(i), extra, int32(g.Sign[i]*carry))
	}
	return w
}

func (w *network) lock(v int32, flip bool) {
	a := &w.arcs[v]
	tail, head := &w.nodes[a.tail], &w.nodes[a.head]
	tail.out--
	lastOut, firstIn := w.links[tail.out], w.links[head.in]
	head.in++
	w.links[a.out], w.arcs[lastOut.arc].out = lastOut, a.out
	w.links[a.in], w.arcs[firstIn.arc].in = firstIn, a.in
	if flip {
		w.send(a.tail, a.head, 1)
		a.tail, a.head = a.head, a.tail
	}
}

func (w *network) unlock(v int32) {
	a := &w.arcs[v]
	tail, head := &w.nodes[a.tail], &w.nodes[a.head]
	head.in--
	a.out, a.in = tail.out, head.in
	tail.out++
	w.links[a.out], w.links[a.in] = link{v, a.head}, link{v, a.tail}
}

func (w *network) repair(flips []int32) ([]int32, bool, error) {
	for w.search() > 0 {
		before := len(flips)
		for _, sink := range w.uneven {
			flips = w.augment(sink, flips)
		}
		if len(flips) == before {
			return flips, false, nil
		}
	}
	return flips, true, nil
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
	w.m.Spend(len(w.uneven))
	for _, i := range w.uneven {
		x := &w.nodes[i]
		x.listed = x.excess != 0
		if x.listed {
			uneven = append(uneven, i)
		}
		if x.excess > 0 {
			x.level, queue = 1, append(queue, i)
		}
	}
	deficits = len(uneven) - len(queue)
	for next, missing := 0, deficits; missing > 0 && next < len(queue); next++ {
		x := &w.nodes[queue[next]]
		w.m.Spend(1 + int(x.out-x.start))
		for _, l := range w.links[x.start:x.out] {
			y := &w.nodes[l.far]
			if y.level != 0 {
				continue
			}
			y.level, y.via, y.tried = x.level+1, l.arc, y.end
			queue = append(queue, l.far)
			if y.excess < 0 {
				missing--
			}
			if missing == 0 {
				break
			}
		}
	}
	w.queue, w.uneven = queue, uneven
	return deficits
}

// augment walks back from sink, one level at a time, and flips each path that ends
// at an excess, until the sink has no deficit or no path is left.
func (w *network) augment(sink int32, flips []int32) []int32 {
	path, at := w.path[:0], sink
	for goal := &w.nodes[sink]; goal.excess < 0 && goal.level > 0; {
		w.m.Spend(4)
		x := &w.nodes[at]
		if x.excess > 0 {
			x.excess--
			goal.excess++
			for _, v := range path {
				w.reverse(v)
			}
			flips = append(flips, path...)
			path, at = path[:0], sink
			continue
		}
		l, ok := w.stepBack(at)
		if ok {
			path, at = append(path, l.arc), l.far
		} else {
			x.level = 0
			if last := len(path) - 1; last >= 0 {
				path, at = path[:last], w.arcs[path[last]].head
			}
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
	if a := &w.arcs[x.via]; a.head == i && w.nodes[a.tail].level != 0 {
		return link{x.via, a.tail}, true
	}
	for ; x.tried > x.in; x.tried-- {
		if l := w.links[x.tried-1]; w.nodes[l.far].level == x.level-1 {
			return l, true
		}
	}
	return link{}, false
}

// reverse turns arc v around.
func (w *network) reverse(v int32) {
	w.lock(v, false)
	a := &w.arcs[v]
	a.tail, a.head = a.head, a.tail
	w.unlock(v)
}
