package lenstra

import (
	"cmp"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/dixon"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A frame is made anew once a range has lost this many bits. Fewer would keep the
// basis better suited to the node, at the price of more reductions.
const staleBits = 3

// A frame is a system of coordinates for the integer points of a node, and so of
// the nodes below it: an origin, and a basis of the lattice.
//
// Only a few vectors, the inner ones, are a reduced basis, and they lie on the shared
// variables. Each outer vector is 1 at a variable of its own, which is its
// coordinate, and makes up for that on the shared variables.
type frame struct {
	meter  *halt.Meter
	shared []int     // variables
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

// reframe gives n a new frame, and reports false if its equations have no integer solution.
func (s *Search) reframe(n *node) bool {
	order := s.unknowns(n)
	rows, rhs := s.equations(n, order)
	point, kernel, ok := lattice.Solve(s.meter, len(order), rows, rhs)
	if ok {
		f := &frame{meter: s.meter, directions: map[int]*direction{}}
		newReducer(f, n, s.cost, order, point, kernel).run()
		f.factor()
		n.frame = f
	}
	return ok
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

// factor prepares to solve for the inner coordinates.
func (f *frame) factor() {
	var columns []lattice.Vector
	for _, v := range f.vectors[len(f.own):] {
		columns = append(columns, sparse.Nonzeros(f.onLeads(v)))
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
