package corner

import (
	"math/bits"
	"slices"

	"github.com/unimod/unimod/internal/halt"
)

// The table grows from leastListed sums to mostListed. More reaches larger groups, and misses the cache more often.
const (
	leastListed, mostListed = 1 << 10, 1 << 20
	sumBytes                = 48
)

// A partial is a sum of steps.
type partial struct {
	element, cost int64
	move, times   int32 // its last move, and how often it has that
}

// A walk visits each sum of a list of moves once, depth first, within limits on its cost and its steps.
type walk struct {
	moves       []move // by rising cost
	order, room int64
	path        []partial // from the empty sum to the present one; its capacity limits the steps
	store       []partial
	cut, ended  bool // the limit on steps has left a sum out; there is no further sum
}

// begin puts the walk at the empty sum, which has the given element.
func (w *walk) begin(moves []move, order, element, room int64, steps int) {
	store := slices.Grow(w.store[:0], steps+1)
	*w = walk{moves: moves, order: order, room: room, path: append(store[:0:steps+1], partial{element: element}), store: store}
}

func (w *walk) last() partial { return w.path[len(w.path)-1] }

// isComplete reports whether the walk has visited every sum within the room.
func (w *walk) isComplete() bool { return w.ended && !w.cut }

// next goes to the next sum, and reports whether there is one.
func (w *walk) next() bool {
	depth := len(w.path) - 1
	from := &w.path[depth]
	k, times := int(from.move), from.times+1
	if k < len(w.moves) && times > w.moves[k].most {
		k, times = k+1, 1
	}
	for {
		if k < len(w.moves) && from.cost+w.moves[k].cost <= w.room {
			if depth+1 < cap(w.path) {
				break
			}
			w.cut = true
		}
		if depth == 0 {
			w.ended = true
			return false
		}
		k, times, depth = int(from.move)+1, 1, depth-1
		from = &w.path[depth]
	}
	element := from.element + w.moves[k].element - w.order
	element += element >> 63 & w.order
	w.path = w.path[:depth+2]
	w.path[depth+1] = partial{element, from.cost + w.moves[k].cost, int32(k), times}
	return true
}

func (w *walk) appendMoves(taken []*move) []*move {
	for _, sum := range w.path[1:] {
		taken = append(taken, &w.moves[sum.move])
	}
	return taken
}

// A table holds the sums of a walk, and finds them by their elements.
type table struct {
	sums    []listed
	path    []int32  // where the sums on the walk's path are
	buckets []int32  // the first sum with each hash, or -1
	filter  []uint64 // a Bloom filter, which spares most looks at the buckets
	shift   uint8    // makes a bucket of a hash
	full    bool
}

// 2^bucketsPerWordBits buckets share a word of the filter. More make it smaller, and wrong more often.
const bucketsPerWordBits = 2

type listed struct {
	element, cost      int64
	move, parent, next int32 // it is its parent plus the move; next is in its bucket
}

func (t *table) reset() { t.sums, t.full = t.sums[:0], false }

// add lists the walk's present sum, and reports whether there was room for it.
func (t *table) add(m *halt.Meter, w *walk) bool {
	if len(t.sums) == mostListed {
		t.full = true
		return false
	}
	if len(t.sums) == cap(t.sums) {
		m.Reserve("a table of sums", 2*len(t.sums), sumBytes)
		t.sums = slices.Grow(t.sums, max(len(t.sums), leastListed))
	}
	sum, depth, parent := w.last(), len(w.path)-1, int32(-1)
	if depth > 0 {
		parent = t.path[depth-1]
	}
	t.path = append(t.path[:depth], int32(len(t.sums)))
	t.sums = append(t.sums, listed{element: sum.element, cost: sum.cost, move: sum.move, parent: parent})
	return true
}

// hash returns the bucket of an element, and its bits in that bucket's word of the filter.
func (t *table) hash(element int64) (bucket, mask uint64) {
	h := uint64(element) * 0x9e3779b97f4a7c15
	return h >> (t.shift & 63), 1<<(h>>34&63) | 1<<(h>>28&63) | 1<<(h>>22&63)
}

// index makes the sums ready to be found.
func (t *table) index(m *halt.Meter) {
	length := max(bucketsPerWordBits, bits.Len(uint(len(t.sums))))
	t.shift = uint8(64 - length)
	t.buckets, t.filter = slices.Repeat([]int32{-1}, 1<<length), make([]uint64, 1<<(length-bucketsPerWordBits))
	for k := range t.sums {
		m.Spend(10)
		bucket, mask := t.hash(t.sums[k].element)
		t.filter[bucket>>bucketsPerWordBits] |= mask
		t.sums[k].next, t.buckets[bucket] = t.buckets[bucket], int32(k)
	}
}

func (t *table) mayHold(element int64) bool {
	bucket, mask := t.hash(element)
	return t.filter[bucket>>bucketsPerWordBits]&mask == mask
}

func (t *table) first(element int64) int32 {
	bucket, _ := t.hash(element)
	return t.buckets[bucket]
}

func (t *table) appendMoves(taken []*move, k int32, moves []move) []*move {
	for ; k > 0; k = t.sums[k].parent {
		taken = append(taken, &moves[t.sums[k].move])
	}
	return taken
}
