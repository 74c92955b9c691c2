// Package network finds minimum-cost flows exactly, by the network simplex method with
// strongly feasible trees (Cunningham, "A network simplex method", 1976).
//
// Floating point ranks the arcs that might enter the tree. Each pivot is exact, and so
// is a last pass over all arcs.
package network

import (
	"math"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// blockShare times the square root of the number of arcs is how many are priced before
// the best of them enters. More make fewer pivots, each dearer.
const blockShare = 0.5

// A Simplex solves flow problems on one graph. It is for one goroutine.
//
// The arcs are the coordinates of some bricks, end to end, and have their bounds and
// costs. The right-hand sides play no part.
type Simplex struct {
	tree
	meter *halt.Meter
	arcs  []arc
	ways  []int8 // by arc: 1 or -1, the way off the bound that it rests on; 0 in the tree or between its bounds
	next  int    // the arc at which pricing goes on

	bricks []fold.Brick
	places []place // by arc
	flow   []num.Int
	spare  []num.Int // by node: the flow on its artificial arc

	unbounded bool
}

// A place is a coordinate of a brick.
type place struct{ brick, coordinate int32 }

type arc struct {
	tail, head int32
	cost       float64
}

// New returns a Simplex for g.
func New(m *halt.Meter, g *sparse.Graph) *Simplex {
	m.Reserve("the network", len(g.Tail)+8*g.Nodes(), 25)
	s := &Simplex{tree: newTree(g.Nodes()), meter: m, spare: make([]num.Int, g.Nodes())}
	s.arcs, s.ways, s.places = make([]arc, len(g.Tail)), make([]int8, len(g.Tail)), make([]place, len(g.Tail))
	for j, tail := range g.Tail {
		s.meter.Spend(1)
		s.arcs[j] = arc{tail: int32(tail), head: int32(g.Head[j])}
	}
	return s
}

// A Status is the outcome of Minimise.
type Status int

// The outcomes.
const (
	Optimal    Status = iota
	Infeasible        // some excess is left
	Unbounded         // the flow has gone once around a cycle that lowers the cost for ever
)

// Minimise changes flow, which is within its bounds, to a cheapest one. The excess, if it
// is not nil, is by how much the net flow out of each node must grow.
func (s *Simplex) Minimise(bricks []fold.Brick, flow, excess []num.Int) Status {
	s.bricks, s.flow = bricks, flow
	s.unbounded = false
	s.start(excess)
	s.tryEach(func(way int8) bool { return way == 0 }) // floating point cannot rank those between their bounds
	for improved := true; improved && !s.unbounded; {
		for j := s.promising(); j >= 0 && s.try(j); {
			j = s.promising()
		}
		improved = s.tryEach(func(int8) bool { return true })
	}
	if s.unbounded {
		return Unbounded
	}
	if !num.AllZero(s.spare) {
		return Infeasible
	}
	return Optimal
}

// tryEach tries the chosen arcs in exact arithmetic, and reports whether it pivoted.
func (s *Simplex) tryEach(chosen func(way int8) bool) (pivoted bool) {
	for j, way := range s.ways {
		pivoted = chosen(way) && s.try(int32(j)) || pivoted
	}
	return pivoted
}

// Potential returns the potential of node v. The reduced cost of an arc is its cost plus
// the potential of its tail, less that of its head.
func (s *Simplex) Potential(v int) num.Int { return s.potential(int32(v)) }

// start makes the tree of artificial arcs, which carry the excesses through the root.
// Those that leave the root cost more than any path, so their flow is the first to go.
func (s *Simplex) start(excess []num.Int) {
	longest, j := 0, 0
	for k := range s.bricks {
		b := &s.bricks[k]
		s.meter.Spend(2 * len(b.Min))
		for c, least := range b.Min {
			s.arcs[j].cost, s.places[j] = 0, place{int32(k), int32(c)}
			if b.Cost != nil {
				s.arcs[j].cost, longest = b.Cost[c].Float(), max(longest, b.Cost[c].BitLen())
			}
			s.ways[j] = way(s.flow[j], least, b.Max[c])
			j++
		}
	}
	clear(s.spare)
	copy(s.spare, excess)
	dear := num.Of(len(s.spare)).Lsh(longest + 1)
	s.reset()
	for v, amount := range s.spare {
		if amount.Sign() < 0 {
			s.spare[v] = amount.Neg()
			s.plant(int32(v), false, dear)
		} else {
			s.plant(int32(v), true, num.Int{})
		}
	}
}

func way(flow, least, most num.Int) int8 {
	switch up, down := flow.Less(most), least.Less(flow); {
	case up == down:
		return 0
	case up:
		return 1
	}
	return -1
}

func (s *Simplex) bounds(j int32) (least, most num.Int) {
	at := s.places[j]
	return s.bricks[at.brick].Min[at.coordinate], s.bricks[at.brick].Max[at.coordinate]
}

func (s *Simplex) cost(j int32) num.Int {
	if cost := s.bricks[s.places[j].brick].Cost; cost != nil {
		return cost[s.places[j].coordinate]
	}
	return num.Int{}
}

// promising returns the arc that seems to gain most in the next block that has any, or -1.
func (s *Simplex) promising() int32 {
	block := 1 + int(blockShare*math.Sqrt(float64(len(s.arcs))))
	for left := len(s.arcs); left > 0; {
		if s.next == len(s.arcs) {
			s.next = 0
		}
		from, best, least := s.next, -1, 0.0
		s.next = min(from+block, len(s.arcs))
		ways := s.ways[from:s.next]
		estimates, heights := s.estimates, s.heights
		for i, a := range s.arcs[from:s.next] {
			tail, head := &estimates[a.tail], &estimates[a.head]
			if rate := float64(ways[i]) * (a.cost + (tail.rise - head.rise) + (heights[tail.base] - heights[head.base])); rate < least {
				best, least = from+i, rate
			}
		}
		s.meter.Spend(len(ways))
		if best >= 0 {
			return int32(best)
		}
		left -= len(ways)
	}
	return -1
}

// try pivots on arc j if a change of its flow lowers the cost, and reports whether it did.
func (s *Simplex) try(j int32) bool {
	s.meter.Spend(4)
	a := s.arcs[j]
	way := s.potential(a.head).Cmp(s.cost(j).Add(s.potential(a.tail)))
	if way == 0 || way == -int(s.ways[j]) || s.room(j, way).IsZero() || s.unbounded {
		return false
	}
	s.pivot(j, way)
	return true
}

// room returns how far the flow on arc j can change in the given way.
func (s *Simplex) room(j int32, way int) num.Int {
	least, most := s.bounds(j)
	if way > 0 {
		return most.Sub(s.flow[j])
	}
	return s.flow[j].Sub(least)
}
