// Package knapsack searches the packings of a bounded knapsack with one or more
// rows, in exact machine integers.
//
// The search is depth first, over the items in order of value per weight (Gilmore
// and Gomory, 1963). It prunes by filling the room that is left at the next
// item's rate. A search that lasts also gets a table of bounds, by dynamic
// programming.
package knapsack

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

// A Problem allows up to Most[j] copies of each item j, as long as their weights
// stay within Capacity in every row. No weight or capacity is negative, Most[j]
// copies fit on their own, and the sum of |Value[j]| Most[j] is below 2^ValueBits.
type Problem struct {
	Weights     [][]int64 // by item and row
	Capacity    []int64
	Value, Most []int64
}

// ValueBits is the length that the value of a packing may have.
const ValueBits = 61

// A Packing lists items with their numbers of copies, in no particular order.
type Packing = sparse.Vector[int64]

// Stop is the floor that no packing reaches, with which a visitor ends a search.
const Stop = 1 << (ValueBits + 1)

const (
	// nodeWork is the cost of looking at one item, in the meter's units.
	nodeWork = 3
	// reportNodes is the number of nodes between two reports to the meter.
	reportNodes = 1 << 12
	// rowScale is the capacity that each of several rows has in their surrogate.
	rowScale = 1 << 20
)

// A Searcher keeps its memory from one problem to the next.
type Searcher struct {
	Meter *halt.Meter

	problem  *Problem
	items    []item
	capacity int64   // of the surrogate row, a weighted sum of the rows
	room     []int64 // by row, if there are several
	packing  Packing
	table    table

	floor           int64
	visit           func(x Packing, value int64) (floor int64)
	nodes, deadline int64
	reported        int64 // the nodes that the meter knows of
}

type item struct {
	index               int
	value, weight, most int64 // the weight is in the surrogate row
	lightest            int64 // the least weight from this item on
}

// Load makes p the problem to search. The Searcher keeps it.
func (s *Searcher) Load(p *Problem) {
	s.problem, s.items, s.room, s.packing = p, s.items[:0], s.room[:0], s.packing[:0]
	s.report()
	s.nodes, s.reported, s.table.width = 0, 0, 0
	if len(p.Capacity) == 1 {
		s.capacity = p.Capacity[0]
	} else {
		s.capacity, s.room = int64(len(p.Capacity))*rowScale, append(s.room, p.Capacity...)
	}
	for j, most := range p.Most {
		if most > 0 {
			s.items = append(s.items, item{index: j, value: p.Value[j], weight: p.surrogate(j), most: most})
		}
	}
	s.Meter.Spend(len(p.Most) + len(s.items)*(40+4*len(p.Capacity)))
	slices.SortFunc(s.items, byRate)
	lightest := int64(math.MaxInt64)
	for k := len(s.items) - 1; k >= 0; k-- {
		lightest = min(lightest, s.items[k].weight)
		s.items[k].lightest = lightest
	}
}

// surrogate returns the weight of item j in the surrogate row, rounded down.
func (p *Problem) surrogate(j int) (weight int64) {
	if len(p.Capacity) == 1 {
		return p.Weights[j][0]
	}
	for r, w := range p.Weights[j] {
		if w > 0 {
			hi, lo := bits.Mul64(uint64(w), rowScale)
			share, _ := bits.Div64(hi, lo, uint64(p.Capacity[r]))
			weight += int64(share)
		}
	}
	return weight
}

// byRate puts the items that have a value first, by value per weight, and the
// heavier first among equals.
func byRate(a, b item) int {
	if a.value <= 0 || b.value <= 0 {
		return cmp.Or(cmp.Compare(b.value, a.value), cmp.Compare(b.weight, a.weight), a.index-b.index)
	}
	if order := compareProducts(b.value, a.weight, a.value, b.weight); order != 0 {
		return order
	}
	return cmp.Or(cmp.Compare(b.weight, a.weight), a.index-b.index)
}

// compareProducts compares a·b with c·d. None of them is negative.
func compareProducts(a, b, c, d int64) int {
	hi1, lo1 := bits.Mul64(uint64(a), uint64(b))
	hi2, lo2 := bits.Mul64(uint64(c), uint64(d))
	if hi1 != hi2 {
		return cmp.Compare(hi1, hi2)
	}
	return cmp.Compare(lo1, lo2)
}

// Each visits every packing whose value is at least the floor. The visitor returns
// the floor from then on, and must not keep x.
func (s *Searcher) Each(floor int64, visit func(x Packing, value int64) (floor int64)) {
	s.floor, s.visit, s.deadline = floor, visit, math.MaxInt64
	s.extend(0, s.capacity, 0)
}

// extend visits the current packing, and all that add items from the first on.
func (s *Searcher) extend(first int, room, value int64) {
	if value >= s.floor {
		s.floor = s.visit(s.packing, value)
	}
	for k := first; k < len(s.items) && s.items[k].lightest <= room; k++ {
		s.nodes++
		if s.items[k].weight > room {
			continue
		}
		if !s.promising(k, room, value) {
			return
		}
		s.branch(k, room, value)
	}
}

// branch adds each possible number of copies of item k, and extends the result.
func (s *Searcher) branch(k int, room, value int64) {
	if s.nodes >= s.reported+reportNodes {
		s.takeStock()
	}
	it := &s.items[k]
	copies := it.most
	if copies*it.weight > room {
		copies = room / it.weight
	}
	weights := s.problem.Weights[it.index]
	for r, left := range s.room {
		if weights[r] > left {
			return
		}
		if copies*weights[r] > left {
			copies = left / weights[r]
		}
	}
	for ; copies > 0 && s.nodes < s.deadline; copies-- {
		s.nodes++
		left, reached := room-copies*it.weight, value+copies*it.value
		if !s.promising(k+1, left, reached) {
			continue
		}
		s.packing = append(s.packing, sparse.Entry[int64]{At: it.index, Value: copies})
		s.occupy(weights, copies)
		s.extend(k+1, left, reached)
		s.occupy(weights, -copies)
		s.packing = s.packing[:len(s.packing)-1]
	}
}

func (s *Searcher) occupy(weights []int64, copies int64) {
	for r := range s.room {
		s.room[r] -= copies * weights[r]
	}
}

// promising reports whether the items from k on might lift value to the floor.
func (s *Searcher) promising(k int, room, value int64) bool {
	missing := s.floor - value
	if missing <= 0 {
		return true
	}
	if k == len(s.items) || s.items[k].value <= 0 || s.floor == Stop {
		return false
	}
	if s.table.width > 0 && s.table.bound(k, room) < missing {
		return false
	}
	return compareProducts(room, s.items[k].value, missing, s.items[k].weight) >= 0
}

func (s *Searcher) report() {
	s.Meter.Spend(nodeWork * int(s.nodes-s.reported))
	s.reported = s.nodes
}

// takeStock reports the work, and builds the table once the search has cost as
// much as that will.
func (s *Searcher) takeStock() {
	s.report()
	if s.table.width == 0 && nodeWork*s.nodes >= tableWork(len(s.items), s.capacity) {
		s.table.build(s.Meter, s.items, s.capacity)
	}
}

// Extends reports whether a packing has room for another copy of one of some items.
func (p *Problem) Extends(m *halt.Meter, x Packing, items []int) bool {
	room := append(make([]int64, 0, 8), p.Capacity...)
	for _, e := range x {
		for r, weight := range p.Weights[e.At] {
			room[r] -= e.Value * weight
		}
	}
	m.Spend(len(x)*len(room) + len(items))
	return slices.ContainsFunc(items, func(j int) bool {
		for r, weight := range p.Weights[j] {
			if weight > room[r] {
				return false
			}
		}
		if at := x.Find(j); at >= 0 {
			return x[at].Value < p.Most[j]
		}
		return p.Most[j] > 0
	})
}
