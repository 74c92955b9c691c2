package ascent

import (
	"math"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// tolerance is the share of the width below which a gain is not worth a pivot.
	tolerance = 1e-4

	// After pivotsPerArc pivots for each arc, rounding errors are taken to have made a loop.
	pivotsPerArc = 16
)

// A basis is a vertex of one brick: a tree that spans the nodes of its graph and a root, which
// comes last. The other arcs rest on a bound.
type basis struct {
	links []link  // by node
	order []int32 // the nodes, each after its parent
	ways  []int8  // by arc: 1 or -1, the way off its bound; 0 if it is fixed or in the tree
}

// A link joins a node to its parent.
type link struct {
	parent, arc int32
	way         float64 // 1 if the arc points to the parent, and -1 if it points away
	up, down    float64 // how much more flow can go to the parent, and come from it
}

type arc struct{ tail, head int32 }

// A simplex is the network simplex method in floating point, for one small brick after another.
// Unlike the exact method of package network, it leaves each brick its basis, so that a small
// change of the costs takes one look at each arc and a pivot or two.
//
// Two more arcs, after the real ones, stand for all artificial arcs: to the root, and from it.
type simplex struct {
	meter *halt.Meter
	signs []int // of the rows
	arcs  []arc
	cost  []float64 // by arc
	sum   []float64 // by arc: the flows of all the parts that it has solved, times their weights

	*part // at hand

	potential []float64 // by node
	depth     []int32
	near      []int32  // the arcs whose reduced cost is below the width
	kept      []uint16 // those that are to stay active

	cycle   []step
	moved   []bool // by node
	subtree []int32
}

func newSimplex(g *sparse.Graph) simplex {
	n, d := g.Nodes()+1, len(g.Tail)
	s := simplex{
		signs: g.Sign, arcs: make([]arc, d), cost: make([]float64, d+2), sum: make([]float64, d+2),
		potential: make([]float64, n), depth: make([]int32, n), near: make([]int32, d), kept: make([]uint16, d), moved: make([]bool, n),
	}
	for j, tail := range g.Tail {
		s.arcs[j] = arc{int32(tail), int32(g.Head[j])}
	}
	return s
}

// activateAll undoes what minimise has dropped.
func (s *simplex) activateAll() {
	s.active = s.active[:len(s.arcs)]
	for j := range s.active {
		s.active[j] = uint16(j)
	}
}

// setCosts gives the active arcs the costs of the part at hand, less their worth, and perturbs them.
func (s *simplex) setCosts(worth []float64, amplitude float64) {
	s.meter.Spend(len(s.active))
	cost, noise, own := s.cost[:len(worth)], s.noise[:len(worth)], s.brick.Cost
	for _, j := range s.active {
		c := amplitude*noise[j] - worth[j]
		if own != nil {
			c += own[j].Float()
		}
		cost[j] = c
	}
}

// plant puts each arc on a bound, and makes the tree of artificial arcs that carries the excesses
// through the root. It reports false if some arc has no bound.
func (s *simplex) plant() bool {
	b, d, root := s.brick, int32(len(s.arcs)), int32(len(s.links))
	s.meter.Spend(4 * len(s.arcs))
	excess := s.potential[:root]
	excess[root-1] = 0
	for i, v := range b.RHS {
		excess[i] = -float64(s.signs[i]) * v.Float()
		excess[root-1] -= excess[i]
	}
	longestPath := 0.0
	for j, a := range s.arcs {
		rest, most := b.Min[j], b.Max[j]
		switch {
		case !rest.IsInf():
			s.ways[j] = int8(count(rest.Less(most)))
		case most.IsInf():
			return false
		default:
			rest, s.ways[j] = most, -1
		}
		if !rest.IsZero() {
			flow := rest.Float()
			excess[a.tail] -= flow
			excess[a.head] += flow
			s.sum[j] += s.weight * flow
		}
		longestPath += math.Abs(s.cost[j])
	}
	s.cost[d+1] = 2*longestPath + 1
	for v, amount := range excess {
		s.order[v], s.links[v] = int32(v), link{root, d, 1, math.Inf(1), amount}
		if amount < 0 {
			s.links[v] = link{root, d + 1, -1, -amount, math.Inf(1)}
		}
	}
	return true
}

// minimise pivots to a cheapest vertex, and leaves in near the arcs that are within width of a tie.
// It drops arcs that are further than margin from one. It reports false if it finds no minimum.
func (s *simplex) minimise(width, margin float64) bool {
	s.findPotentials()
	for pivots := 0; ; {
		s.findNear(width, margin)
		before := pivots
		for ; ; pivots++ {
			j, reduced := s.takeBest(-tolerance * width)
			if j == none {
				break
			}
			if pivots > pivotsPerArc*len(s.arcs) || !s.pivot(j, reduced) {
				return false
			}
		}
		if pivots == before {
			s.active = append(s.active[:0], s.kept...)
			return true
		}
	}
}

func (s *simplex) findPotentials() {
	links, potential, depth := s.links, s.potential, s.depth
	for _, v := range s.order {
		l := &links[v]
		potential[v], depth[v] = potential[l.parent]-l.way*s.cost[l.arc], depth[l.parent]+1
	}
}

// findNear lists the arcs off the tree whose reduced cost is below width, and in kept all active
// arcs where it is not above margin. The loop has no branch, since none could be predicted.
func (s *simplex) findNear(width, margin float64) {
	s.meter.Spend(len(s.active))
	near, kept, arcs, potential := s.near[:cap(s.near)], s.kept[:cap(s.kept)], s.arcs, s.potential
	ways, cost := s.ways[:len(arcs)], s.cost[:len(arcs)]
	n, k := 0, 0
	for _, j := range s.active {
		a, way := arcs[j], ways[j]
		reduced := float64(way) * (cost[j] + potential[a.tail] - potential[a.head])
		near[n], kept[k] = int32(j), j
		n += count(reduced < width) & int(way)
		k += count(!(reduced > margin))
	}
	s.near, s.kept = near[:n], kept[:k]
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// takeBest takes the arc with the least reduced cost out of near, if that is below limit.
func (s *simplex) takeBest(limit float64) (arc int32, reduced float64) {
	s.meter.Spend(len(s.near))
	best, arcs, potential := -1, s.arcs, s.potential
	ways, cost := s.ways[:len(arcs)], s.cost[:len(arcs)]
	for i, j := range s.near {
		a := arcs[j]
		if r := float64(ways[j]) * (cost[j] + potential[a.tail] - potential[a.head]); r < limit {
			best, limit = i, r
		}
	}
	if best < 0 {
		return none, 0
	}
	last := len(s.near) - 1
	arc, s.near[best], s.near = s.near[best], s.near[last], s.near[:last]
	return arc, limit
}

// span returns the distance between the bounds of arc j of b.
func span(b *fold.Brick, j int32) float64 { return b.Max[j].Sub(b.Min[j]).Float() }
