package regular

import (
	"slices"

	"github.com/unimod/unimod/tu/internal/gf2"
)

// Deal the lines of a matrix to a near and a far part. The rank of this cut is
// that of the block (near rows, far columns) plus that of the block (far rows,
// near columns). A cut of rank k-1 with k lines or more in each part is a
// k-separation, and shows the matrix to be a k-sum.
//
// A cut of a submatrix may extend to the whole matrix at the same rank. Whether it
// does is a question of reachability. Take a basis of each block, and reduce a
// near line by it. If the rank is not to grow, the remainder must vanish on all
// far lines, so each line on which it does not is near too. Following these
// implications gives either the least near part or a path that ends in a far line.

// A cut extends cuts of submatrices of a to its live lines.
type cut struct {
	a    *gf2.Matrix
	live gf2.Part

	far   gf2.Part
	basis []pivot
	near  []gf2.Line // in the order found
	cause []int      // for each near line, the index of the one that implied it, or -1
	open  gf2.Part   // the live lines that are not near
	rest  gf2.Part   // for the remainder of one line
	spare [maxRank + 1]gf2.Part
}

// maxRank is the rank of a 3-separation.
const maxRank = 2

// A pivot is a near line in the basis, reduced by those before it, and a far line
// on which it has a one.
type pivot struct {
	near, far gf2.Line
	ones      gf2.Set
}

func newCut(a *gf2.Matrix, live gf2.Part) *cut {
	c := &cut{a: a, live: live, open: a.Part(), rest: a.Part()}
	for k := range c.spare {
		c.spare[k] = a.Part()
	}
	return c
}

// start sets up the cut between near and far, and reports whether its rank is
// exactly the given one.
func (c *cut) start(near []gf2.Line, far gf2.Part, rank int) bool {
	c.far, c.basis = far, c.basis[:0]
	for _, x := range near {
		ones := c.reduce(x, c.spare[len(c.basis)])
		if i := ones.FirstIn(far.Across(x)); i >= 0 {
			if len(c.basis) == rank {
				return false
			}
			c.basis = append(c.basis, pivot{x, x.Cross(i), ones})
		}
	}
	c.open.Copy(c.live)
	c.near, c.cause = c.near[:0], c.cause[:0]
	for _, x := range near {
		c.take(x, -1)
	}
	return len(c.basis) == rank
}

func (c *cut) take(x gf2.Line, cause int) {
	c.open.Remove(x)
	c.near, c.cause = append(c.near, x), append(c.cause, cause)
}

// reduce returns the remainder of x: a view of x itself, or of room.
func (c *cut) reduce(x gf2.Line, room gf2.Part) gf2.Set {
	ones := c.a.Ones(x)
	for k := range c.basis {
		if b := &c.basis[k]; b.near.Side == x.Side && ones.Has(b.far.At) {
			rest := room.Across(x)
			rest.Sum(ones, b.ones)
			ones = rest
		}
	}
	return ones
}

// extend takes in all lines that must be near, and reports whether the cut then
// extends, with the open lines as its far part. If not, the last near line is one
// that implies a far line.
func (c *cut) extend() bool {
	for k := 0; k < len(c.near); k++ {
		x := c.near[k]
		ones := c.reduce(x, c.rest)
		if ones.Meets(c.far.Across(x)) {
			c.near = c.near[:k+1]
			return false
		}
		for i := range ones.In(c.open.Across(x)) {
			c.take(x.Cross(i), k)
		}
	}
	return true
}

// path returns, after extend has failed, a shortest chain of implications from a
// line given as near to one that implies a far line.
func (c *cut) path() (path []gf2.Line) {
	for k := len(c.near) - 1; k >= 0; k = c.cause[k] {
		path = append(path, c.near[k])
	}
	slices.Reverse(path)
	return path
}

// terms returns, after extend has succeeded, the near part and the far part, each
// with the lines of the other that stand for it in the basis. At rank 1 these are
// the two terms of a 2-sum.
func (c *cut) terms() (near, far gf2.Part) {
	near, far = c.a.Part(c.near...), c.open.Clone()
	for _, b := range c.basis {
		near.Add(b.far)
		far.Add(b.near)
	}
	return near, far
}
