package configuration

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A node is what is left of the problem once some columns are taken. It is read-only.
type node struct {
	lo, hi []num.Int // by row
	links  int       // the number of linking rows
	cost   num.Int   // of the columns taken

	taken  []use // since the parent
	parent *node
}

// take returns the node that is left of n after some more columns.
func (p *problem) take(m *halt.Meter, n *node, uses ...use) *node {
	m.Spend(4 * len(n.lo))
	child := &node{lo: slices.Clone(n.lo), hi: slices.Clone(n.hi), links: n.links, cost: n.cost, taken: uses, parent: n}
	for _, u := range uses {
		child.cost = child.cost.Add(u.cost.Mul(u.count))
		for _, e := range u.image {
			i, amount := e.At, m.Made(e.Value.Mul(u.count))
			child.lo[i], child.hi[i] = child.lo[i].Sub(amount), child.hi[i].Sub(amount)
			if i < n.links && p.covering[i] && child.hi[i].Sign() < 0 {
				child.lo[i], child.hi[i] = num.Int{}, num.Int{}
			}
		}
	}
	return child
}

// uses returns all the columns that were taken on the way to n, and some more.
func (n *node) uses(more ...use) []use {
	more = slices.Clone(more)
	for ; n != nil; n = n.parent {
		more = append(more, n.taken...)
	}
	return more
}

// solved reports whether the columns taken are a solution.
func (n *node) solved() bool { return holdsZero(n.lo, n.hi) }

// needs reports whether type k has bricks left.
func (n *node) needs(k int) bool { return n.hi[n.links+k].Sign() > 0 }
