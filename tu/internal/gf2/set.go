package gf2

import (
	"iter"
	"math/bits"
	"slices"
)

// A Set holds small numbers, one bit each. It is also a vector over GF(2). Sets
// that meet in one operation must have the same length.
type Set []uint64

func words(n int) int { return (n + 63) / 64 }

// NewSet returns an empty set with room for the numbers below n.
func NewSet(n int) Set { return make(Set, words(n)) }

// Has reports whether i is in s.
func (s Set) Has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add puts i in s.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out of s.
func (s Set) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

// Flip adds i if it is missing and removes it otherwise.
func (s Set) Flip(i int) { s[i>>6] ^= 1 << (i & 63) }

// Clone returns a copy of s.
func (s Set) Clone() Set { return slices.Clone(s) }

// Or adds the members of t to s.
func (s Set) Or(t Set) {
	for k, w := range t {
		s[k] |= w
	}
}

// And removes from s what is not in t.
func (s Set) And(t Set) {
	for k, w := range t {
		s[k] &= w
	}
}

// AndNot removes the members of t from s.
func (s Set) AndNot(t Set) {
	for k, w := range t {
		s[k] &^= w
	}
}

// Xor adds the vector t to s.
func (s Set) Xor(t Set) { s.Sum(s, t) }

// Sum makes s the sum of the vectors t and u.
func (s Set) Sum(t, u Set) {
	for k, w := range t {
		s[k] = w ^ u[k]
	}
}

// Count returns the size of s.
func (s Set) Count() int { return s.CountIn(s) }

// CountIn returns the number of members that s shares with mask.
func (s Set) CountIn(mask Set) (n int) {
	for k, w := range s {
		n += bits.OnesCount64(w & mask[k])
	}
	return n
}

// First returns the least member of s, or -1.
func (s Set) First() int { return s.FirstIn(s) }

// FirstIn returns the least member that s shares with mask, or -1.
func (s Set) FirstIn(mask Set) int {
	for k, w := range s {
		if both := w & mask[k]; both != 0 {
			return k<<6 + bits.TrailingZeros64(both)
		}
	}
	return -1
}

// Meets reports whether s and t share a member.
func (s Set) Meets(t Set) bool { return s.FirstIn(t) >= 0 }

// EqualIn reports whether s and t have the same members of mask.
func (s Set) EqualIn(t, mask Set) bool {
	for k, w := range s {
		if (w^t[k])&mask[k] != 0 {
			return false
		}
	}
	return true
}

// HashIn returns a number that is the same for sets that are EqualIn mask.
func (s Set) HashIn(mask Set) (h uint64) {
	for k, w := range s {
		hi, lo := bits.Mul64(h^w&mask[k]^0x2545f4914f6cdd1d, 0x9e3779b97f4a7c15)
		h = hi ^ lo
	}
	return h
}

// All yields the members of s in order.
func (s Set) All() iter.Seq[int] { return s.In(s) }

// In yields, in order, the members that s shares with mask. The loop may remove
// the current member from either set.
func (s Set) In(mask Set) iter.Seq[int] {
	return func(yield func(int) bool) {
		for k := range s {
			for w := s[k] & mask[k]; w != 0; w &= w - 1 {
				if !yield(k<<6 + bits.TrailingZeros64(w)) {
					return
				}
			}
		}
	}
}
