package lu

import (
	"math"
	"math/bits"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// noise is the size of a rounding error among numbers of about 1.
	noise = 1e-14

	// A solve stops marking what it reaches once it has met one entry for this many slots.
	// Marks double the cost of an entry, and save a look at every slot.
	slotsPerMark = 3
)

// A Vector is a floating-point vector, indexed by slot, with a list of its nonzeros.
type Vector struct {
	Value []float64
	// Support covers the nonzeros. After a solve it lists just them, each once.
	Support []int32

	marks []uint64 // a bit for each slot that a solve has yet to visit; zero between solves
}

// NewVector returns a zero vector for the solves of b.
func (b *Inverse) NewVector() Vector {
	n := b.Slots()
	return Vector{make([]float64, n), make([]int32, 0, n), make([]uint64, (n+63)/64)}
}

// Clear sets v to zero.
func (v *Vector) Clear() {
	if 8*len(v.Support) > len(v.Value) {
		clear(v.Value)
	} else {
		for _, k := range v.Support {
			v.Value[k] = 0
		}
	}
	v.Support = v.Support[:0]
}

// Add adds a to entry k.
func (v *Vector) Add(k int, a float64) {
	if v.Value[k] == 0 {
		v.Support = append(v.Support, int32(k))
	}
	v.Value[k] += a
}

// entries appends the nonzeros of v to list.
func (v *Vector) entries(list sparse.Vector[float64]) sparse.Vector[float64] {
	for _, k := range v.Support {
		if a := v.Value[k]; a != 0 {
			list.Append(int(k), a)
		}
	}
	return list
}

// A triangle is solved slot by slot: the slot's entry is scaled, and then its
// multiple of the slot's line is subtracted from slots that come later.
type triangle struct {
	lines     []sparse.Vector[float64]
	scale     []float64
	ascending bool                   // the order of the slots
	store     sparse.Vector[float64] // room for the lines that have grown
}

// extend appends entries to line k.
func (t *triangle) extend(k int, entries ...sparse.Entry[float64]) {
	line := t.lines[k]
	if len(line)+len(entries) > cap(line) {
		size := 2*len(line) + len(entries) + 3
		if len(t.store)+size > cap(t.store) {
			t.store = make(sparse.Vector[float64], 0, 2*cap(t.store)+size+len(t.lines))
		}
		start := len(t.store)
		t.store = t.store[:start+size]
		line = append(t.store[start:start:start+size], line...)
	}
	t.lines[k] = append(line, entries...)
}

// solve visits the slots that the nonzeros of v reach, for as long as they are few,
// and all the slots after that.
func (t *triangle) solve(m *halt.Meter, v *Vector) {
	k, step := len(t.lines)-1, -1
	if t.ascending {
		k, step = 0, 1
	}
	if slotsPerMark*len(v.Support) < len(t.lines) {
		k = t.solveMarked(m, v, k) + step
	} else {
		v.Support = v.Support[:0]
	}
	lines, scale, x, support := t.lines, t.scale, v.Value, v.Support
	work := 0
	for ; uint(k) < uint(len(lines)); k += step {
		work++
		if x[k] == 0 {
			continue
		}
		f := x[k] * scale[k]
		if math.Abs(f) <= noise {
			x[k] = 0
			continue
		}
		x[k], support = f, append(support, int32(k))
		work += 4 + len(lines[k])
		for _, e := range lines[k] {
			x[e.At] -= f * e.Value
		}
	}
	v.Support = support
	m.Spend(work)
}

// solveMarked starts a solve at slot k, and returns the last slot that it has dealt with.
func (t *triangle) solveMarked(m *halt.Meter, v *Vector, k int) (last int) {
	x, marks, support := v.Value, v.marks, v.Support[:0]
	for _, k := range v.Support {
		if x[k] != 0 {
			marks[k>>6] |= 1 << (k & 63)
		}
	}
	word, step, work := k>>6, -1, 0
	if t.ascending {
		step = 1
	}
	for slotsPerMark*work < len(t.lines) {
		for uint(word) < uint(len(marks)) && marks[word] == 0 {
			word += step
		}
		if uint(word) >= uint(len(marks)) {
			k = word << 6
			break
		}
		if t.ascending {
			k = word<<6 + bits.TrailingZeros64(marks[word])
		} else {
			k = word<<6 + bits.Len64(marks[word]) - 1
		}
		marks[word] &^= 1 << (k & 63)
		f := x[k] * t.scale[k]
		if math.Abs(f) <= noise {
			x[k] = 0
			continue
		}
		x[k], support = f, append(support, int32(k))
		work += len(t.lines[k])
		for _, e := range t.lines[k] {
			x[e.At] -= f * e.Value
			marks[e.At>>6] |= 1 << (e.At & 63)
		}
	}
	clear(marks)
	v.Support = support
	m.Spend(len(marks) + 2*work + 6*len(support))
	return k
}
