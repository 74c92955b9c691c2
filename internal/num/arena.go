package num

import (
	"math/big"
	"math/bits"
)

// An Arena makes the *big.Int values of one result in bulk. Each is the caller's
// own, to be changed in place like any other: its digits lie beside those of its
// neighbours, but with no spare capacity, so a number that grows moves away. The
// same holds for the slices. The zero value is ready to use, by one goroutine at a time.
type Arena struct {
	pointers slab[*big.Int]
	ints     slab[big.Int]
	digits   slab[big.Word]
}

// Grow allocates for the next n numbers, but for their digits.
func (a *Arena) Grow(n int) { a.ints.free = make([]big.Int, n) }

// Big returns a copy of v, which must be finite.
func (a *Arena) Big(v Int) *big.Int { return a.set(&a.ints.take(1)[0], v) }

// Fill sets dst[i] to a copy of src[i], and returns about how many words it wrote.
func (a *Arena) Fill(dst []*big.Int, src []Int) (work int) {
	a.ints.ensure(len(src))
	free := a.ints.free
	for i, v := range src {
		if last := len(free) - 1; v.w == 0 { // zeros lie together, since pages that are never written cost next to nothing
			dst[i], free = &free[last], free[:last]
			continue
		}
		dst[i], free = a.set(&free[0], v), free[1:]
		work += len(dst[i].Bits())
	}
	a.ints.free = free
	return work + len(src)
}

// Bigs returns a copy of v.
func (a *Arena) Bigs(v []Int) []*big.Int {
	if len(v) == 0 {
		return []*big.Int{}
	}
	out := a.pointers.take(len(v))
	a.Fill(out, v)
	return out
}

// set gives the new z the value v.
func (a *Arena) set(z *big.Int, v Int) *big.Int {
	switch {
	case v.w == 0:
		return z
	case v.b != nil:
		return z.SetBits(a.digits.take(v.words())[:0]).Set(v.b)
	case v.w < 0 || bits.UintSize == 32:
		return z.SetBits(a.digits.take(v.words())[:0]).SetInt64(v.w)
	}
	digit := a.digits.take(1)
	digit[0] = big.Word(v.w)
	return z.SetBits(digit)
}

// BigBytes returns the memory that a copy of a takes in a result: a pointer, a
// big.Int of four words, and the digits.
func (a Int) BigBytes() int { return (5 + a.words()) * bits.UintSize / 8 }

// slabItems is the size at which slabs stop growing. A larger one saves
// allocations, and keeps more memory alive for the sake of a single number.
const slabItems = 1 << 12

// A slab cuts slices from allocations that grow with its use.
type slab[T any] struct {
	free []T
	made int
}

// take returns n zeros with no capacity to spare.
func (s *slab[T]) take(n int) []T {
	s.ensure(n)
	out := s.free[:n:n]
	s.free = s.free[n:]
	return out
}

// ensure makes room for n items. It allocates a multiple of that, so that requests of one size waste nothing.
func (s *slab[T]) ensure(n int) {
	if len(s.free) < n {
		s.free = make([]T, n*max(1, min(8+s.made, slabItems)/n))
		s.made = min(s.made+len(s.free), slabItems)
	}
}
