package network

import "github.com/unimod/unimod/internal/num"

// pivot sends flow along arc j in the given way and back through the tree, until an arc
// is full or empty. That one leaves the tree.
func (s *Simplex) pivot(j int32, dir int) {
	from, to := s.arcs[j].tail, s.arcs[j].head
	if dir < 0 {
		from, to = to, from
	}
	s.promote(from)
	s.promote(to)
	apex := s.apex(from, to)

	// Of the arcs that block, the last on the way around from the apex leaves. That keeps
	// room on every path up to the root, and so no tree comes twice.
	step, leaving, inside := s.room(j, dir), none, from
	for v := from; v != apex; v = s.nodes[v].parent {
		if room := s.roomAbove(v, false); room.Less(step) {
			step, leaving = room, v
		}
	}
	for v := to; v != apex; v = s.nodes[v].parent {
		if room := s.roomAbove(v, true); !step.Less(room) {
			step, leaving, inside = room, v, to
		}
	}
	if step.IsInf() {
		step, leaving, s.unbounded = num.One, none, true
	}
	if !step.IsZero() {
		s.flow[j] = s.flow[j].AddSigned(dir, step)
		s.send(from, apex, false, step)
		s.send(to, apex, true, step)
	}

	s.ways[j] = int8(-dir)
	if leaving != none {
		if old := &s.nodes[leaving]; old.arc != artificial {
			s.ways[old.arc] = int8(-along(old.upward, inside == to))
		}
		s.ways[j] = 0
		link := link{arc: j, upward: inside == s.arcs[j].tail, rise: s.cost(j)}
		if link.upward {
			link.rise = link.rise.Neg()
		}
		s.meter.Spend(8 * s.rehang(inside, leaving, from+to-inside, link))
	}
	s.demote(from)
	s.demote(to)
}

// along returns 1 if flow that goes up, or down, follows the direction of a tree arc, and
// -1 if it goes against it.
func along(upward, up bool) int {
	if upward == up {
		return 1
	}
	return -1
}

// roomAbove returns how much flow can go up, or down, the arc between v and its parent.
func (s *Simplex) roomAbove(v int32, up bool) num.Int {
	s.meter.Spend(8)
	switch n := &s.nodes[v]; {
	case n.arc != artificial:
		return s.room(n.arc, along(n.upward, up))
	case n.upward == up:
		return num.Inf
	}
	return s.spare[v]
}

// send moves flow up, or down, the path between v and its ancestor apex.
func (s *Simplex) send(v, apex int32, up bool, amount num.Int) {
	for ; v != apex; v = s.nodes[v].parent {
		n, flow := &s.nodes[v], &s.spare[v]
		if n.arc != artificial {
			flow = &s.flow[n.arc]
		}
		num.Put(flow, flow.AddSigned(along(n.upward, up), amount))
	}
}
