package network

import "github.com/unimod/unimod/internal/num"

// A tree spans the nodes of the graph and a root, which comes last.
//
// Where many small bricks share a few nodes, nearly all nodes are leaves. So only the
// inner nodes have their depths and potentials kept up, and a leaf's follow from its
// parent's. A pivot then takes no time for the leaves of the subtree that it moves.
type tree struct {
	nodes []node

	// The potential of v is about heights[estimates[v].base] + estimates[v].rise.
	estimates []estimate
	heights   []float64
	stack     []int32
}

type node struct {
	link
	parent   int32
	children int32

	// These are for an inner node. Its inner children form a doubly linked list.
	inner                 bool
	depth                 int32
	first, next, previous int32
	potential             num.Int
}

// A link joins a node to its parent.
type link struct {
	arc    int32
	upward bool    // the arc points to the parent
	rise   num.Int // the node's potential less its parent's
}

type estimate struct {
	base int32
	rise float64
}

const (
	none       int32 = -1 // for a node
	artificial int32 = -1 // for an arc
)

func newTree(nodes int) tree {
	return tree{nodes: make([]node, nodes+1), estimates: make([]estimate, nodes+1), heights: make([]float64, nodes+1)}
}

func (t *tree) root() int32 { return int32(len(t.nodes) - 1) }

// reset makes way for every node to be planted.
func (t *tree) reset() {
	t.nodes[t.root()] = node{parent: none, children: int32(len(t.nodes)), inner: true, first: none}
}

// plant makes v a leaf of the root, on an artificial arc.
func (t *tree) plant(v int32, upward bool, rise num.Int) {
	t.nodes[v] = node{link: link{artificial, upward, rise}, parent: t.root()}
	t.estimates[v] = estimate{t.root(), rise.Float()}
}

func (t *tree) potential(v int32) num.Int {
	n := &t.nodes[v]
	if n.inner {
		return n.potential
	}
	return t.nodes[n.parent].potential.Add(n.rise)
}

// promote treats v as an inner node, though it may have no children yet.
func (t *tree) promote(v int32) {
	if n := &t.nodes[v]; !n.inner {
		n.inner, n.first, t.estimates[v] = true, none, estimate{base: v}
		t.enlist(v)
		t.measure(v)
	}
}

// demote treats v as a leaf again, if it is one.
func (t *tree) demote(v int32) {
	if n := &t.nodes[v]; n.inner && n.children == 0 {
		t.delist(v)
		n.inner, t.estimates[v] = false, estimate{n.parent, n.rise.Float()}
	}
}

// measure works out the depth and the potential of v from its parent's.
func (t *tree) measure(v int32) {
	n := &t.nodes[v]
	parent := &t.nodes[n.parent]
	n.depth = parent.depth + 1
	num.Put(&n.potential, parent.potential.Add(n.rise))
	t.heights[v] = n.potential.Float()
}

func (t *tree) enlist(v int32) {
	n := &t.nodes[v]
	parent := &t.nodes[n.parent]
	n.previous, n.next, parent.first = none, parent.first, v
	if n.next != none {
		t.nodes[n.next].previous = v
	}
}

func (t *tree) delist(v int32) {
	n := &t.nodes[v]
	if n.previous == none {
		t.nodes[n.parent].first = n.next
	} else {
		t.nodes[n.previous].next = n.next
	}
	if n.next != none {
		t.nodes[n.next].previous = n.previous
	}
}

// apex returns the nearest common ancestor of two inner nodes.
func (t *tree) apex(u, v int32) int32 {
	for u != v {
		if t.nodes[u].depth < t.nodes[v].depth {
			v = t.nodes[v].parent
		} else {
			u = t.nodes[u].parent
		}
	}
	return u
}

// rehang cuts off the subtree of top, and hangs it from parent by its node v instead. It
// returns the number of inner nodes that moved.
func (t *tree) rehang(v, top, parent int32, by link) (moved int) {
	t.stack = append(t.stack[:0], v)
	for parent != top {
		n := &t.nodes[v]
		t.delist(v)
		t.nodes[n.parent].children--
		t.nodes[parent].children++
		old, oldParent := n.link, n.parent
		n.link, n.parent = by, parent
		t.enlist(v)
		v, parent, by = oldParent, v, link{old.arc, !old.upward, old.rise.Neg()}
	}
	for ; len(t.stack) > 0; moved++ {
		u := t.stack[len(t.stack)-1]
		t.stack = t.stack[:len(t.stack)-1]
		t.measure(u)
		for child := t.nodes[u].first; child != none; child = t.nodes[child].next {
			t.stack = append(t.stack, child)
		}
	}
	t.demote(v)
	t.demote(top)
	return moved
}
