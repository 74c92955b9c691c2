package direction

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
)

// A hull is an affine space that holds P. Its coordinates are the variables that its
// equations leave free, and the weight. So generators are no longer in it than outside.
type hull struct {
	equations [][]num.Int
	free      []int       // the place of each coordinate in a point of the whole space
	basis     [][]num.Int // the unit vector of each coordinate, times a common positive factor
	interior  []num.Int   // a point in the relative interior of P, or nil if P is empty
}

// findHull returns the affine hull of P, by the ellipsoid method. It cuts the ellipsoid
// until a small simplex at its centre lies in P. Whenever the ellipsoid is thin enough
// to show an equation, it goes on with one variable less.
func (q *inquiry) findHull() *hull {
	q.meter.Reserve("the ellipsoid", (q.dim+1)*(q.dim+1), q.bits)
	h := &hull{}
	for j := range q.dim + 1 {
		h.free, h.basis = append(h.free, j), append(h.basis, unit(q.dim+1, j, num.One))
	}
	radius := q.bits + 1 // 2^radius reaches every vertex, and a step along every ray from it
	for e := newBall(q.meter, q.dim, radius); ; {
		row, centroid := q.cutNear(h, e.centre)
		if row == nil {
			h.interior = centroid
			return h
		}
		normal := row[:len(row)-1]
		if num.AllZero(normal) {
			return h // no point has 0 < 0
		}
		thinner := e.cut(normal)
		if !thinner {
			continue
		}
		for a := e.equation(q.bits); a != nil; a = e.equation(q.bits) {
			if q.accepted != nil && !frac.Dot(q.meter, a, h.project(q.accepted)).IsZero() {
				q.refute(q.accepted)
			}
			e.project(h.eliminate(q.meter, a))
		}
		if len(e.axes) < e.started && e.wider(radius) { // a projection that is worse than a new start
			e = newBall(q.meter, len(e.axes), radius)
		}
	}
}

// cutNear asks about a point and its neighbour along each variable. It returns the
// first cut, or else their centroid.
func (q *inquiry) cutNear(h *hull, centre []num.Int) (row, centroid []num.Int) {
	centroid = make([]num.Int, len(centre))
	for j := range centre {
		corner := slices.Clone(centre)
		if j > 0 {
			corner[j-1] = corner[j-1].Add(num.One)
		}
		if row := q.cut(h, corner); row != nil {
			return row, nil
		}
		num.AddTo(centroid, corner)
	}
	return nil, centroid
}

// eliminate adds an equation in the hull's coordinates, and returns the one that it removes.
func (h *hull) eliminate(m *halt.Meter, a []num.Int) int {
	h.equations = append(h.equations, h.spread(a))
	j := largest(a[:len(a)-1])
	var all []num.Int
	for i, b := range h.basis {
		if i != j {
			all = append(all, frac.Combine(m, a[j].Abs(), b, a[i].Mul(num.Of(-a[j].Sign())), h.basis[j])...)
		}
	}
	frac.Divide(m, all, num.Int{})
	h.basis = slices.Collect(slices.Chunk(all, len(h.basis[j])))
	h.free = slices.Delete(h.free, j, j+1)
	return j
}

// project takes a point from the whole space to the hull's coordinates.
func (h *hull) project(point []num.Int) []num.Int {
	u := make([]num.Int, len(h.free))
	for i, j := range h.free {
		u[i] = point[j]
	}
	return u
}

// lift takes a point from the hull's coordinates to the whole space.
func (h *hull) lift(m *halt.Meter, u []num.Int) []num.Int {
	point := make([]num.Int, len(h.basis[0]))
	for i, b := range h.basis {
		point = frac.Combine(m, num.One, point, u[i], b)
	}
	return point
}

// restrict takes a row from the whole space to the hull's coordinates.
func (h *hull) restrict(m *halt.Meter, row []num.Int) []num.Int {
	a := make([]num.Int, len(h.basis))
	for i, b := range h.basis {
		a[i] = frac.Dot(m, row, b)
	}
	return a
}

// spread takes a row from the hull's coordinates to the whole space.
func (h *hull) spread(a []num.Int) []num.Int {
	row := make([]num.Int, len(h.basis[0]))
	for i, j := range h.free {
		row[j] = a[i]
	}
	return row
}
