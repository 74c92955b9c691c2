package graver

import (
	"math"
	"math/bits"
)

// An index answers questions about 64 vectors with one operation. For each
// column, each sign and each of a scale of magnitudes, it keeps the set of its
// vectors that go at least so far in that direction.
type index struct {
	elements []element
	reach    [][]bitset // by direction, then by grade-1; a set past the end is empty
	lowest   []int      // by block: the least entry in the last column, where grades may be too coarse
	words    int        // the length of every set
}

// A bitset has a bit for each element of an index.
type bitset []uint64

func newIndex(columns int) *index { return &index{reach: make([][]bitset, 2*columns)} }

// direction numbers the pair of column j and the sign of entry. Flipping the
// lowest bit gives the opposite direction.
func direction(j, entry int) int { return 2*j + int(uint(entry)>>(bits.UintSize-1)) }

// Magnitudes that agree in their leading gradeBits bits share a grade.
const gradeBits = 5

// grade places a magnitude on the scale. A small one is its own grade.
func grade(magnitude int) int {
	drop := max(bits.Len(uint(magnitude))-gradeBits, 0)
	return drop<<(gradeBits-1) + magnitude>>drop
}

// add files e. The unused bits of a word repeat its last bit, so only the sets in
// which e differs from the element before it are touched.
func (x *index) add(e element) {
	at := len(x.elements)
	x.elements = append(x.elements, e)
	if at == 64*x.words {
		x.grow()
	}
	if at%blockSize == 0 {
		x.lowest = append(x.lowest, math.MaxInt)
	}
	entries := e.entries[:len(x.reach)/2]
	x.lowest[at/blockSize] = min(x.lowest[at/blockSize], entries[len(entries)-1])
	for j, entry := range entries {
		before := 0
		if at%64 != 0 {
			before = x.elements[at-1].entries[j]
		}
		if entry != before {
			x.flip(direction(j, 1), at, max(before, 0), max(entry, 0))
			x.flip(direction(j, -1), at, max(-before, 0), max(-entry, 0))
		}
	}
}

// flip turns over the rest of a word in the sets that tell two magnitudes apart.
func (x *index) flip(direction, at, a, b int) {
	sets, from, to := &x.reach[direction], grade(min(a, b)), grade(max(a, b))
	for len(*sets) < to {
		*sets = append(*sets, make(bitset, x.words))
	}
	for _, set := range (*sets)[from:to] {
		set[at/64] ^= math.MaxUint64 << (at % 64)
	}
}

func (x *index) grow() {
	more := (x.words/8 + 1) * len(block{})
	x.words += more
	for _, sets := range x.reach {
		for k := range sets {
			sets[k] = append(sets[k], make(bitset, more)...)
		}
	}
}

// beyond returns a set of vectors that go further than magnitude in a direction,
// or nil if there are none. If magnitude is large, it may miss some.
func (x *index) beyond(direction, magnitude int) bitset { return x.above(direction, grade(magnitude)) }

// notWithin is like beyond, but misses none, and may hold too many.
func (x *index) notWithin(direction, magnitude int) bitset {
	return x.above(direction, grade(magnitude+1)-1)
}

func (x *index) above(direction, grade int) bitset {
	if sets := x.reach[direction]; grade < len(sets) {
		return sets[grade]
	}
	return nil
}

// A block is as many words as are worth reading at once.
type block [4]uint64

const blockSize = 64 * len(block{})

// outside returns the vectors of the block that starts at the given place that
// are in none of the sets.
func outside(sets []bitset, start int) block {
	var a, b, c, d uint64
	for _, set := range sets {
		in := (*block)(set[start/64:])
		a, b, c, d = a|in[0], b|in[1], c|in[2], d|in[3]
	}
	return block{^a, ^b, ^c, ^d}
}

// divisor returns the first vector that divides s and has at most the given norm,
// or nil. The elements must be in order of norm. No last entry may be negative,
// in them or in s. It uses sets as scratch space.
func (x *index) divisor(s []int, maxNorm int, sets []bitset) []int {
	sets = sets[:0]
	for j, entry := range s {
		dir := direction(j, entry)
		if set := x.beyond(dir, abs(entry)); set != nil {
			sets = append(sets, set)
		}
		if set := x.beyond(dir^1, 0); set != nil {
			sets = append(sets, set)
		}
	}
	for b, lowest := range x.lowest {
		if lowest > s[len(s)-1] {
			continue
		}
		start := b * blockSize
		if x.elements[start].norm > maxNorm {
			break
		}
		for word, left := range outside(sets, start) {
			for ; left != 0; left &= left - 1 {
				at := start + 64*word + bits.TrailingZeros64(left)
				if at >= len(x.elements) || x.elements[at].norm > maxNorm {
					return nil
				}
				if g := x.elements[at].entries; divides(g, s) {
					return g
				}
			}
		}
	}
	return nil
}
