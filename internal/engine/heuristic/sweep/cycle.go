package sweep

import (
	"math"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

// An arc moves one coordinate of a brick: arc 2j raises coordinate j, and arc
// 2j+1 lowers it.
type arc int32

func arcOf(j, dir int) arc { return arc(2*j + (1-dir)/2) }

func (a arc) at() int  { return int(a >> 1) }
func (a arc) dir() int { return 1 - 2*int(a&1) }

// A finder finds cycles among the open arcs of a brick. A cycle that it returns
// is valid until the next call.
type finder struct {
	ends  []struct{ from, to int32 } // by arc
	nodes []node
	cycle []arc
	meter *halt.Meter

	next []arc // for linked: the open arc after this one at the same node
	path []arc
	root int32

	open []arc   // for negative
	cost []int64 // by arc
}

type node struct {
	distance int64
	via      arc   // for linked, the first open arc out; for negative, the last arc in
	mark     int32 // for linked, one more than its place on the path
}

const (
	none arc = -1

	closed   int64 = math.MaxInt64 / 2 // the cost of an open arc that has lost its room
	unlisted       = closed + 1        // the cost of an arc that is not open
)

func newFinder(m *halt.Meter, g *sparse.Graph) *finder {
	n := 2 * len(g.Tail)
	f := &finder{meter: m, ends: make([]struct{ from, to int32 }, n), nodes: make([]node, g.Nodes()), next: make([]arc, n), cost: make([]int64, n)}
	for j, tail := range g.Tail {
		up, down := &f.ends[arcOf(j, 1)], &f.ends[arcOf(j, -1)]
		up.from, up.to = int32(tail), int32(g.Head[j])
		down.from, down.to = up.to, up.from
	}
	return f
}

func (f *finder) reset() {
	for v := range f.nodes {
		f.nodes[v] = node{via: none}
	}
	f.open, f.path, f.root = f.open[:0], f.path[:0], 0
	f.meter.Spend(2 * len(f.ends))
}

// link opens an arc for linked.
func (f *finder) link(a arc) {
	from := &f.nodes[f.ends[a].from]
	f.next[a], from.via = from.via, a
}

// linked returns a cycle of linked arcs, or nil. It is one depth-first search for
// all calls, which forgets the arcs that lead nowhere or are no longer usable.
func (f *finder) linked(usable func(arc) bool) []arc {
	for int(f.root) < len(f.nodes) {
		v := &f.nodes[f.root]
		if len(f.path) > 0 {
			v = &f.nodes[f.ends[f.path[len(f.path)-1]].to]
		}
		v.mark = int32(len(f.path) + 1)
		for v.via != none && (f.nodes[f.ends[v.via].to].via == none || !usable(v.via)) {
			v.via = f.next[v.via]
		}
		f.meter.Spend(8)
		switch {
		case v.via == none && len(f.path) == 0:
			v.mark = 0
			f.root++
		case v.via == none:
			v.mark, f.path = 0, f.path[:len(f.path)-1]
		default:
			f.path = append(f.path, v.via)
			if back := f.nodes[f.ends[v.via].to].mark; back != 0 {
				f.path, f.cycle = f.path[:back-1], append(f.cycle[:0], f.path[back-1:]...)
				for _, a := range f.cycle {
					f.nodes[f.ends[a].from].mark = 0
				}
				return f.cycle
			}
		}
	}
	return nil
}

// negative returns a cycle of open arcs with a negative cost, or nil, by the
// method of Bellman and Ford. It looks for a cycle among the last arcs into the
// nodes after every pass, and so stops long before the textbook bound.
func (f *finder) negative() []arc {
	nodes := f.nodes
	for v := range nodes {
		nodes[v] = node{via: none}
	}
	for {
		f.meter.Spend(2 * (len(f.open) + len(nodes)))
		lowered := false
		for _, a := range f.open {
			ends := f.ends[a]
			if d := nodes[ends.from].distance + f.cost[a]; d < nodes[ends.to].distance {
				nodes[ends.to].distance, nodes[ends.to].via, lowered = d, a, true
			}
		}
		if !lowered {
			return nil
		}
		if f.trace() {
			return f.cycle
		}
	}
}

// trace follows the last arcs backward from each node, and records the first
// cycle that it closes.
func (f *finder) trace() bool {
	nodes := f.nodes
	for v := range nodes {
		nodes[v].mark = 0
	}
	for start := range nodes {
		v, mark := int32(start), int32(start+1)
		for nodes[v].mark == 0 && nodes[v].via != none {
			nodes[v].mark, v = mark, f.ends[nodes[v].via].from
		}
		if nodes[v].mark != mark {
			continue
		}
		f.cycle = f.cycle[:0]
		for u := v; len(f.cycle) == 0 || u != v; u = f.ends[nodes[u].via].from {
			f.cycle = append(f.cycle, nodes[u].via)
		}
		return true
	}
	return false
}
