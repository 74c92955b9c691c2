package lenstra

import (
	"cmp"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/dixon"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
)

const (
	// A frame is made anew once a range has lost this many bits. Fewer would keep
	// the basis better suited to the node, at the price of more reductions.
	staleBits = 3

	// Beyond the vectors that the lattice needs, a reduction takes this many for each
	// bit of the longest entry, up to a limit. More give a shorter basis, but slowly.
	sparesPerBit = 1
	mostSpares   = 32
)

// A frame is a system of coordinates for the integer points of a node, and so of
// the nodes below it: an origin, and a basis of the lattice.
//
// Only a few vectors, the inner ones, are a reduced basis, and they lie on the shared
// variables. Each outer vector is 1 at a variable of its own, which is its
// coordinate, and makes up for that on the shared variables.
type frame struct {
	meter  *halt.Meter
	shared []int     // variables, the widest first
	bits   []int     // of their widths when the frame was made
	origin []num.Int // on the shared variables; it is 0 on the outer vectors' own

	// The vectors on the shared variables: the outer ones, then the inner from short to long.
	vectors [][]num.Int
	own     []int // the variable of each outer vector

	// The inner vectors are a regular matrix on the leads, which are indices into shared.
	leads      []int
	inner      *dixon.System
	place      []int // of each inner coordinate in a solution of that system
	directions map[int]*direction
}

// newFrame returns a frame for n, or nil if its equations have no integer solution.
func (s *Search) newFrame(n *node) *frame {
	order := s.unknowns(n)
	rows, rhs := s.equations(n, order)
	point, kernel, ok := lattice.Solve(s.meter, len(order), rows, rhs)
	if !ok {
		return nil
	}
	inner, outer := chooseInner(kernel)

	f := &frame{meter: s.meter, directions: map[int]*direction{}}
	used := make([]bool, len(order))
	for k, v := range outer {
		f.own, outer[k] = append(f.own, order[lattice.Lead(v).At]), v[:len(v)-1]
	}
	vectors := slices.Concat(outer, inner, []lattice.Vector{point})
	for _, v := range vectors {
		for _, e := range v {
			used[e.At] = true
		}
	}
	index := make([]int, len(order)) // in shared
	for at, v := range order {
		if used[at] {
			index[at], f.shared, f.bits = len(f.shared), append(f.shared, v), append(f.bits, bits(n.width(v)))
		}
	}
	s.meter.Reserve("a basis of the lattice", len(vectors), 16*len(f.shared))
	for _, v := range vectors {
		s.meter.Spend(len(f.shared))
		dense := make([]num.Int, len(f.shared))
		for _, e := range v {
			dense[index[e.At]] = e.Value
		}
		f.vectors = append(f.vectors, dense)
	}
	f.vectors, f.origin = f.vectors[:len(kernel)], f.vectors[len(kernel)]
	for _, v := range inner {
		f.leads = append(f.leads, index[lattice.Lead(v).At])
	}
	f.reduce()
	f.factor()
	return f
}

// bits returns the length of a width.
func bits(width num.Int) int {
	if width.IsInf() {
		return math.MaxInt32
	}
	return width.BitLen()
}

// stale reports whether the ranges of n are far from those that f was made for.
func (f *frame) stale(n *node) bool {
	for k, v := range f.shared {
		if bits(n.width(v)) <= f.bits[k]-staleBits {
			return true
		}
	}
	return false
}

// unknowns returns the program's variables that n has not fixed, the widest first.
// The cost is never fixed, since the relaxation does not heed its bounds.
func (s *Search) unknowns(n *node) (order []int) {
	lengths := make([]int, s.cost+1)
	for v := s.cost; v >= 0; v-- { // among equals, the value of a row is the cheapest pivot
		lengths[v] = bits(n.width(v))
		if lengths[v] > 0 || v == s.cost {
			order = append(order, v)
		}
	}
	s.meter.Spend(32 * len(lengths))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(lengths[b], lengths[a]) })
	return order
}

// equations returns what ties the unknowns together, by their places in the order.
// A row that branching has added counts only once it is fixed.
func (s *Search) equations(n *node, order []int) (rows []lattice.Vector, rhs []num.Int) {
	place := slices.Repeat([]int{-1}, len(n.lo))
	for at, v := range order {
		place[v] = at
	}
	for v := len(s.program.Cost); v < len(n.lo); v++ {
		if v > s.cost && !n.lo[v].Eq(n.hi[v]) {
			continue
		}
		var row lattice.Vector
		var constant num.Int
		for _, e := range slices.Concat(s.row(n, v), lattice.Vector{{At: v, Value: num.Of(-1)}}) {
			if place[e.At] >= 0 {
				row.Append(place[e.At], e.Value)
			} else {
				constant = constant.Sub(s.meter.Made(e.Value.Mul(n.lo[e.At])))
			}
		}
		rows, rhs = append(rows, row), append(rhs, constant)
	}
	return rows, rhs
}

// chooseInner divides a kernel in Hermite form. A vector whose lead is above 1 must
// be inner. The first few of the others join them, to make for a shorter basis.
func chooseInner(kernel []lattice.Vector) (inner, outer []lattice.Vector) {
	longest := 0
	for _, v := range kernel {
		for _, e := range v {
			longest = max(longest, e.Value.BitLen())
		}
	}
	spares := min(sparesPerBit*(longest-1), mostSpares)
	for _, v := range kernel {
		switch {
		case !lattice.Lead(v).Value.Eq(num.One):
			inner = append(inner, v)
		case spares > 0:
			inner, spares = append(inner, v), spares-1
		default:
			outer = append(outer, v)
		}
	}
	return inner, outer
}

// reduce shortens the vectors, with each variable measured in units of its width.
func (f *frame) reduce() {
	longest := 0
	for _, v := range f.vectors {
		for _, a := range v {
			longest = max(longest, a.BitLen())
		}
	}
	// Once a variable is this many bits narrower than the one before, the reduction
	// avoids it at any price. To weigh it more would only make the numbers longer.
	decisive := longest + len(f.leads)/2 + num.Of(len(f.shared)).BitLen() + 2
	shifts := make([]int, len(f.shared))
	for k := 1; k < len(shifts); k++ {
		shifts[k] = shifts[k-1] + min(f.bits[k-1]-f.bits[k], decisive)
	}
	f.scale(shifts, num.Int.Lsh)
	lattice.Reduce(f.meter, f.vectors[len(f.own):], f.vectors[:len(f.own)]...)
	f.scale(shifts, num.Int.Rsh)
}

func (f *frame) scale(shifts []int, shift func(num.Int, int) num.Int) {
	for _, v := range f.vectors {
		for k, a := range v {
			if !a.IsZero() {
				v[k] = f.meter.Made(shift(a, shifts[k]))
			}
		}
	}
}

// factor prepares to solve for the inner coordinates.
func (f *frame) factor() {
	var columns []lattice.Vector
	for _, v := range f.vectors[len(f.own):] {
		columns = append(columns, nonzeros(f.onLeads(v)))
	}
	for prime := dixon.FirstPrime(); ; prime = prime.Next() {
		f.inner, f.place = dixon.Factor(f.meter, columns, prime)
		if f.inner != nil {
			return
		}
	}
}

// onLeads returns the entries that a vector on the shared variables has at the leads.
func (f *frame) onLeads(v []num.Int) []num.Int {
	part := make([]num.Int, len(f.leads))
	for l, k := range f.leads {
		part[l] = v[k]
	}
	return part
}
