package lenstra

import (
	"slices"

	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// Each slice of the costs is 2^-sliceShift of the next, and there are at most so
	// many. Finer slices overshoot the best cost by less, but repeat more work.
	sliceShift = 2
	mostSlices = 4

	bytesPerVariable = 64 // of a node
)

// lastFractional returns the last of the given coordinates that is fractional, or -1.
func lastFractional(offsets frac.Vector, coordinates []int) int {
	for _, i := range slices.Backward(coordinates) {
		if !offsets.Num[i].IsZero() {
			return i
		}
	}
	return -1
}

// branch divides n between the integers on either side of coordinate i of x.
func (s *Search) branch(n *node, i int, x, offsets frac.Vector) []*node {
	parts := s.slice(n)
	if parts != nil {
		return parts
	}
	d := n.frame.direction(i, n.log != nil)
	sum := frac.Summer{Meter: s.meter}
	// The form's value where the coordinate is rounded: at x, less step times the offset.
	nearest := sum.Dot(d.form, x.Num).Mul(offsets.Den).Sub(d.step.Mul(offsets.Num[i]).Mul(x.Den)).Quo(x.Den.Mul(offsets.Den))
	v := s.variable(n, d)
	s.meter.Reserve("the search tree", (len(s.open)+1)*len(n.lo), bytesPerVariable)
	near, far := n, n.clone()
	if offsets.Num[i].Sign() > 0 {
		near.hi[v], far.lo[v] = nearest, nearest.Add(d.step)
	} else {
		near.lo[v], far.hi[v] = nearest, nearest.Sub(d.step)
	}
	logBranch(near, far, v, nearest, offsets.Num[i].Sign())
	return slices.DeleteFunc([]*node{far, near}, func(n *node) bool { return n.hi[v].Less(n.lo[v]) })
}

// variable returns the variable of n that is the form of d, and adds it if need be.
func (s *Search) variable(n *node, d *direction) int {
	if len(d.form) == 1 && d.form[0].Value.Eq(num.One) && d.form[0].At != s.cost {
		return d.form[0].At
	}
	if k := slices.Index(n.directions, d); k >= 0 {
		return s.cost + 1 + k
	}
	row := make([]num.Int, len(s.program.Cost))
	for _, term := range d.form {
		for _, e := range s.row(n, term.At) {
			row[e.At] = row[e.At].Add(s.meter.Made(term.Value.Mul(e.Value)))
		}
	}
	n.rows, n.directions = append(n.rows, sparse.Nonzeros(row)), append(n.directions, d)
	n.log.AddRow(n.rows[len(n.rows)-1])
	n.lo, n.hi = append(n.lo, num.NegInf), append(n.hi, num.Inf)
	return len(n.lo) - 1
}

// slice divides the costs that n allows into ranges of growing length, if its cutoff
// is new. A rounded solution is often far from the best, and a lower cutoff fixes more
// variables and gives a frame that suits the cheapest solutions.
func (s *Search) slice(n *node) (parts []*node) {
	width, due := n.width(s.cost), n.newCutoff
	n.newCutoff = false
	if !due || width.IsInf() || width.IsZero() {
		return nil
	}
	for !width.IsZero() && len(parts) < mostSlices {
		dear := n.clone()
		width = width.Rsh(sliceShift)
		n.hi[s.cost] = n.lo[s.cost].Add(width)
		dear.lo[s.cost] = n.hi[s.cost].Add(num.One)
		parts = append(parts, dear)
	}
	return append(parts, n)
}
