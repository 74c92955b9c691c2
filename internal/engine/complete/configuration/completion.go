package configuration

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// Bin completion (Korf, 2002) searches a list of columns without any linear program. It
// picks the item that the fewest columns hold, and tries each of them for its brick. The
// reduced costs along a path must fit into the gap, and a brick is passed over if it could
// take another item that is left, or trade one of its own for a heavier one (Martello and
// Toth, 1990). That tells apart items of nearly equal weight, which package mip cannot.

const (
	// mostItems limits the total demand, since bricks are taken one at a time.
	mostItems = 1 << 10

	// mostStates is the number of states to remember. More saves repeats, and takes memory.
	mostStates = 1 << 16

	// wholeGap is the gap, in the unit in which losses are counted. They are rounded down.
	wholeGap = 1 << 40
)

// completes reports whether the problem is to pack a few items into the fewest bricks,
// with no limit on a brick but its knapsack rows.
func (p *problem) completes() bool {
	set, demand := p.sets[0], p.root.hi[:p.links()]
	if !p.fewest || set.packing == nil || slices.Contains(p.covering, false) || slices.ContainsFunc(set.link.Rows, isEmpty) || num.Of(mostItems).Less(num.Sum(demand)) {
		return false
	}
	for j, col := range set.link.Cols {
		fixed := set.min[j].IsZero() && set.max[j].IsZero()
		if len(col) == 0 && !fixed {
			return false
		}
		if len(col) > 0 && (set.max[j].Less(demand[col[0].At]) || !p.root.lo[col[0].At].Eq(demand[col[0].At]) || set.packing.direction[j] < 0) {
			return false
		}
	}
	return true
}

func isEmpty(row sparse.Vector[int]) bool { return len(row) == 0 }

// A completion is the state of that search. Its items are the linking rows.
type completion struct {
	*solver
	weights [][]int64 // by item and row
	price   []int64   // by item: the loss on a copy that is not needed

	left []int // by item; it is negative once too many are taken
	path []use
	seen map[string]int // by what is left: the fewest bricks after which it was searched

	stack   []candidate // the lists of all nodes on the path
	holders []int       // by item
	room    []int64     // by row
}

// A pattern is a column in machine integers.
type pattern struct {
	*column
	items   sparse.Vector[int]
	reduced int64
}

// A candidate is a pattern that may still be taken, at a loss. It is nil once it has failed.
type candidate struct {
	*pattern
	loss int64
}

// complete offers the solutions that the columns have within the gap, or better ones.
func (s *solver) complete(proof *certificate, columns []*column, gap num.Int) {
	loss := func(v num.Int) int64 {
		share := s.meter.Made(v.Mul(num.Of(int64(wholeGap))).FloorDiv(gap.Add(num.One)))
		short, _ := num.Min(share, num.Of(int64(wholeGap))).Word()
		return short
	}
	c := &completion{solver: s, seen: map[string]int{}, holders: make([]int, s.links())}
	for i, row := range s.sets[0].link.Rows {
		demand, _ := s.root.lo[i].Word()
		c.left, c.price = append(c.left, int(demand)), append(c.price, loss(proof.row[i]))
		c.weights = append(c.weights, s.sets[0].packing.weights[row[0].At])
	}
	all := make([]candidate, len(columns))
	for j, col := range columns {
		s.meter.Spend(columnWork)
		p := &pattern{column: col, reduced: loss(proof.reduced(col)), items: make(sparse.Vector[int], 0, len(col.image))}
		for _, e := range col.image[:len(col.image)-1] {
			copies, _ := e.Value.Word()
			p.items.Append(e.At, int(copies))
		}
		all[j].pattern = p
	}
	c.search(all, wholeGap-1)
}

// search packs what is left into some of the candidates, whose losses fit the budget.
func (c *completion) search(candidates []candidate, budget int64) {
	if c.isRepeat() {
		return
	}
	top := len(c.stack)
	candidates = c.affordable(candidates, budget)
	item := -1
	for i, left := range c.left {
		if left > 0 && (item < 0 || c.holders[i] < c.holders[item]) {
			item = i
		}
	}
	if item < 0 {
		c.offer(c.path)
	}

	var branches []*candidate
	for k, x := range candidates {
		if x.items.Find(item) >= 0 {
			branches = append(branches, &candidates[k])
		}
	}
	slices.SortStableFunc(branches, func(a, b *candidate) int { return cmp.Compare(a.loss, b.loss) })
	for _, x := range branches {
		p := x.pattern
		c.add(p, -1)
		if !c.dominated(p, item) {
			c.path = append(c.path, use{p.column, num.One})
			c.search(candidates, budget-x.loss)
			c.path, x.pattern = c.path[:len(c.path)-1], nil
		}
		c.add(p, 1)
	}
	c.stack = c.stack[:top]
}

// add adds a multiple of a pattern to what is left.
func (c *completion) add(p *pattern, times int) {
	for _, e := range p.items {
		c.left[e.At] += times * e.Value
	}
}

// isRepeat reports whether what is left has been searched after no more bricks than now,
// and notes that it has.
func (c *completion) isRepeat() bool {
	c.meter.Spend(100 + 4*len(c.left))
	key := make([]byte, 0, len(c.left))
	for _, left := range c.left {
		key = binary.AppendUvarint(key, uint64(max(left, 0)))
	}
	if bricks, ok := c.seen[string(key)]; ok && bricks <= len(c.path) {
		return true
	}
	if len(c.seen) == mostStates {
		clear(c.seen)
	}
	c.seen[string(key)] = len(c.path)
	return false
}

// affordable pushes the candidates whose loss fits the budget, with the copies that are
// no longer needed, and counts the holders of each item.
func (c *completion) affordable(candidates []candidate, budget int64) []candidate {
	top := len(c.stack)
	if top+len(candidates) > cap(c.stack) {
		c.meter.Reserve("the patterns to try", 2*(top+len(candidates)), 16)
	}
	clear(c.holders)
	for _, x := range candidates {
		if x.pattern == nil {
			continue
		}
		c.meter.Spend(2 * len(x.items))
		x.loss = x.reduced
		for _, e := range x.items {
			x.loss += int64(max(e.Value-max(c.left[e.At], 0), 0)) * c.price[e.At]
		}
		if x.loss <= budget {
			c.stack = append(c.stack, x)
			for _, e := range x.items {
				c.holders[e.At]++
			}
		}
	}
	return c.stack[top:]
}

// dominated reports whether the pattern just taken has room for an item that is left, or
// for trading one of its own, other than keep, for a heavier one.
func (c *completion) dominated(p *pattern, keep int) bool {
	needed := func(e sparse.Entry[int]) int { return max(e.Value+min(c.left[e.At], 0), 0) }
	c.room = append(c.room[:0], c.sets[0].packing.capacity...)
	for _, e := range p.items {
		for r, weight := range c.weights[e.At] {
			c.room[r] -= int64(needed(e)) * weight
		}
	}
	c.meter.Spend(len(c.left) * len(p.items) * len(c.room))
	for j, left := range c.left {
		if left <= 0 {
			continue
		}
		if c.hasRoom(j) {
			return true
		}
		for _, e := range p.items {
			if e.At != keep && needed(e) > 0 && c.trades(e.At, j) {
				return true
			}
		}
	}
	return false
}

func (c *completion) hasRoom(item int) bool {
	for r, weight := range c.weights[item] {
		if weight > c.room[r] {
			return false
		}
	}
	return true
}

// trades reports whether there is room to trade an item for another, which is as heavy
// in every row, and heavier in one or else earlier.
func (c *completion) trades(item, other int) bool {
	heavier := other < item
	for r, weight := range c.weights[other] {
		extra := weight - c.weights[item][r]
		if extra < 0 || extra > c.room[r] {
			return false
		}
		heavier = heavier || extra > 0
	}
	return heavier
}
