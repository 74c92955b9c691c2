package graver

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// An element is a vector with its 1-norm in the columns that count at the time.
type element struct {
	entries []int
	norm    int
}

// sortElements sorts by norm and then by entries.
func sortElements(m *halt.Meter, elements []element) {
	slices.SortFunc(elements, func(a, b element) int {
		m.Spend(16)
		if a.norm != b.norm {
			return cmp.Compare(a.norm, b.norm)
		}
		return slices.Compare(a.entries, b.entries)
	})
}

func abs(x int) int { return max(x, -x) }

func norm(v []int) (sum int) {
	for _, e := range v {
		sum += abs(e)
	}
	return sum
}

func negate(v []int) {
	for j, e := range v {
		v[j] = -e
	}
}

// divides reports whether each entry of g lies between 0 and that of s.
func divides(g, s []int) bool {
	for j, e := range s {
		if g[j] < min(e, 0) || g[j] > max(e, 0) {
			return false
		}
	}
	return true
}

// pick returns the entries of v at the given indices.
func pick[T int | num.Int](v []T, indices []int) []T {
	out := make([]T, len(indices))
	for at, j := range indices {
		out[at] = v[j]
	}
	return out
}

func widen(v []int) []num.Int {
	out := make([]num.Int, len(v))
	for j, e := range v {
		out[j] = num.Of(e)
	}
	return out
}

// narrow returns v in ints. It stops m with an ErrLimit if the norm is too large.
func narrow(m *halt.Meter, v []num.Int) []int {
	out := make([]int, len(v))
	var sum num.Int
	for j, e := range v {
		sum = sum.Add(e.Abs())
		if sum.BitLen() > normBits {
			m.Stop(tooLong())
		}
		w, _ := e.Word()
		out[j] = int(w)
	}
	return out
}

// A vectorSet files each vector under its hash, or the first free key after it.
type vectorSet map[uint64][]int

func (set vectorSet) key(v []int) (key uint64, taken bool) {
	for _, e := range v {
		key = (key + uint64(e)) * 0x9e3779b97f4a7c15
	}
	for ; set[key] != nil; key++ {
		if slices.Equal(set[key], v) {
			return key, true
		}
	}
	return key, false
}

func (set vectorSet) has(v []int) bool {
	_, taken := set.key(v)
	return taken
}

func (set vectorSet) add(v []int) {
	key, _ := set.key(v)
	set[key] = v
}
