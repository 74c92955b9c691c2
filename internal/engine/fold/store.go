package fold

import (
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// slab is the most entries that a Store allocates at once. More means fewer
// allocations, and more memory left unused.
const slab = 1024

// A Store makes the read-only vectors of one field of type after type. It allocates in
// bulk, and a vector that equals the one before shares its storage. The zero value is
// ready to use.
type Store struct {
	free, last []num.Int
	made       int
}

// Keep returns a vector equal to v, which is free to change afterwards. It is nil only if v is.
func (s *Store) Keep(v []num.Int) []num.Int {
	switch {
	case len(v) == 0:
		return v[:0:0]
	case slices.EqualFunc(v, s.last, num.Int.Eq):
		return s.last
	case len(s.free) < len(v):
		s.free = num.Zeros(len(v) * max(1, min(s.made, slab/len(v))))
	}
	s.made++
	s.last, s.free = s.free[:len(v):len(v)], s.free[len(v):]
	for j, x := range v {
		num.Put(&s.last[j], x)
	}
	return s.last
}
