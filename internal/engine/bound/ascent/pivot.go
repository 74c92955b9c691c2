package ascent

import "math"

// none stands for no node, or no arc.
const none int32 = -1

// A step is an arc of a cycle, with the node below it in the tree.
type step struct {
	node, arc int32
	way       float64 // 1 if the cycle follows the arc, and -1 if it goes against it
}

// A block is where a cycle is narrowest: on the link above a node, or on the entering arc.
type block struct {
	amount float64
	node   int32 // or none
	upward bool  // the cycle goes up that link
}

// trace lists in cycle the way back through the tree for flow that takes arc j off its bound.
// Of the links that block it, it returns the last from the apex. That keeps the tree strongly
// feasible, as in package network.
func (s *simplex) trace(j int32) block {
	from, to := s.arcs[j].tail, s.arcs[j].head
	if s.ways[j] < 0 {
		from, to = to, from
	}
	links, depth, cycle := s.links, s.depth, s.cycle[:0]
	down, up := block{span(s.brick, j), none, false}, block{math.Inf(1), none, true}
	for from != to {
		if depth[from] >= depth[to] {
			l := &links[from]
			if l.down < down.amount {
				down.amount, down.node = l.down, from
			}
			cycle, from = append(cycle, step{from, l.arc, -l.way}), l.parent
		} else {
			l := &links[to]
			if l.up <= up.amount {
				up.amount, up.node = l.up, to
			}
			cycle, to = append(cycle, step{to, l.arc, l.way}), l.parent
		}
	}
	s.cycle = cycle
	s.meter.Spend(4 * len(cycle))
	if up.amount <= down.amount {
		return up
	}
	return down
}

// pivot sends flow around the cycle of arc j, which has the given reduced cost, until that is
// blocked. It reports false if it never is.
func (s *simplex) pivot(j int32, reduced float64) bool {
	b := s.trace(j)
	if !(b.amount < math.Inf(1)) {
		return false
	}
	way := s.ways[j]
	s.sum[j] += s.weight * float64(way) * b.amount
	for _, c := range s.cycle {
		l := &s.links[c.node]
		rise := c.way * l.way * b.amount
		l.up, l.down = l.up-rise, l.down+rise
		s.sum[c.arc] += s.weight * c.way * b.amount
	}
	if b.node == none {
		s.ways[j] = -way
		return true
	}

	// The subtree below the blocked link is cut off. The flow enters it through arc j if it
	// leaves by that link, and the other way round.
	a, old := s.arcs[j], s.links[b.node]
	inside, by := a.tail, link{parent: a.head, arc: j, way: 1, up: span(s.brick, j) - b.amount, down: b.amount}
	if (way > 0) == b.upward {
		inside, by.parent, by.way = a.head, a.tail, -1
	}
	s.ways[j], s.ways[old.arc] = 0, int8(old.way)
	shift := -reduced
	if b.upward {
		by.up, by.down, shift, s.ways[old.arc] = by.down, by.up, reduced, -int8(old.way)
	}
	s.rehang(inside, b.node, by, shift)
	return true
}

// rehang cuts off the subtree of top, hangs it by its node v from the given link, and shifts its potentials.
func (s *simplex) rehang(v, top int32, by link, shift float64) {
	links, order, moved, subtree := s.links, s.order, s.moved, s.subtree[:0]
	s.meter.Spend(2 * len(order))
	for by.parent != top {
		old := links[v]
		links[v], moved[v], subtree = by, true, append(subtree, v)
		v, by = old.parent, link{v, old.arc, -old.way, old.down, old.up}
	}
	stayed := 0
	for _, v := range order {
		switch {
		case moved[v]:
		case moved[links[v].parent]:
			moved[v], subtree = true, append(subtree, v)
		default:
			order[stayed] = v
			stayed++
		}
	}
	for i, v := range subtree {
		order[stayed+i], moved[v] = v, false
		s.potential[v] += shift
		s.depth[v] = s.depth[links[v].parent] + 1
	}
	s.subtree = subtree
}
