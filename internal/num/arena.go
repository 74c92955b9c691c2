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
	zeros    slab[big.Int] // apart, since pages that are never written cost next to nothing
	digits   slab[big.Word]
}

// Big returns a copy of v, which must be finite.
func (a *Arena) Big(v Int) *big.Int { return a.set(&a.ints.take(1)[0], v) }

// Fill sets dst[i] to a copy of src[i], and returns about how many words it wrote.
func (a *Arena) Fill(dst []*big.Int, src []Int) (work int) {
	n := 0
	for _, v := range src {
		if v.w == 0 {
			n++
		}
	}
	zeros, others := a.zeros.take(n), a.ints.take(len(src)-n)
	for i, v := range src {
		if v.w == 0 {
			dst[i], zeros = &zeros[0], zeros[1:]
			continue
		}
		dst[i], others = a.set(&others[0], v), others[1:]
		work += len(dst[i].Bits())
	}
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
	if len(s.free) < n {
		s.refill(n)
	}
	out := s.free[:n:n]
	s.free = s.free[n:]
	return out
}

// refill allocates a multiple of n items, so that requests of one size waste nothing.
func (s *slab[T]) refill(n int) {
	s.free = make([]T, n*max(1, min(8+s.made, slabItems)/n))
	s.made = min(s.made+len(s.free), slabItems)
}
