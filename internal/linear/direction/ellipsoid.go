package direction

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
)

const (
	// guard is the number of bits by which the grid is finer than the ellipsoid is wide
	// across any cut. It keeps all rounding far below the slack, and lengthens each question.
	guard = 64

	// refinement is the number of bits by which the grid gets finer at a time. Each time
	// costs a lattice reduction, and a longer wait costs questions.
	refinement = 16

	// A cut in dimension k leaves the ellipsoid larger than need be, by one part in
	// slack*k*k. That covers the rounding, and gives up 3% of the progress.
	slack = 64
)

// An ellipsoid is the points centre + axes*u with |u| <= 1. Its numbers count steps of
// a grid, so the last entry of centre, its weight, is the power of two that makes a unit.
type ellipsoid struct {
	meter   *halt.Meter
	centre  []num.Int
	axes    [][]num.Int // a row for each variable
	started int         // the number of variables at first, and so of columns
}

// newBall returns a ball of radius 2^bits around a point of the unit cube. That point is
// scattered, so that a line from a later centre is unlikely to meet an edge of P.
func newBall(m *halt.Meter, dim, bits int) *ellipsoid {
	e := &ellipsoid{meter: m, centre: unit(dim+1, dim, num.One.Lsh(guard)), started: dim}
	scatter := rand.NewPCG(1, 1)
	for j := range dim {
		e.centre[j] = num.FromBig(new(big.Int).SetUint64(scatter.Uint64()))
		e.axes = append(e.axes, unit(dim, j, num.One.Lsh(guard+bits)))
	}
	return e
}

// grid returns the binary logarithm of the steps in a unit.
func (e *ellipsoid) grid() int { return e.centre[len(e.axes)].BitLen() - 1 }

// cut shrinks e around its half in which normal.y is no greater than at the centre, or
// at a neighbour on the grid. It reports whether e was so thin as to need a finer grid.
func (e *ellipsoid) cut(normal []num.Int) (thinner bool) {
	m := e.meter
	w := make([]num.Int, e.started) // the normal, as the unit ball of u sees it
	for i, row := range e.axes {
		w = frac.Combine(m, num.One, w, normal[i], row)
	}
	thinner = length(w) < length(normal)+guard
	if thinner {
		e.centre = shifted(m, e.centre, refinement)
		for i, row := range e.axes {
			e.axes[i] = shifted(m, row, refinement)
		}
	}
	w = shifted(m, w, guard-length(w))
	square := frac.Dot(m, w, w)
	norm := num.FromBig(new(big.Int).Sqrt(square.Big()))

	// The centre moves by 1/(k+1) of the axis along w, which shrinks to k/(k+1). Those
	// across w grow by k/sqrt(k*k-1), which is less than 1 + 1/(2*(k*k-1)).
	k := int64(max(len(e.axes), 2))
	part := func(a, b int64) num.Int { return num.Of(a).Lsh(guard).Quo(num.Of(b)) }
	along := part(k, k+1).Add(part(1, slack*k*k))
	across := part(2*k*k-1, 2*k*k-2).Add(part(1, slack*k*k))
	for i, row := range e.axes {
		reach := frac.Dot(m, row, w)
		e.centre[i] = e.centre[i].Sub(reach.Quo(norm.Mul(num.Of(k + 1))))
		e.axes[i] = shifted(m, frac.Combine(m, across, row, along.Sub(across).Mul(reach).Quo(square), w), -guard)
	}
	return thinner
}

// equation returns an integer row whose magnitude is below 2^-bits all over e, or nil if
// lattice reduction finds none. A vertex in e has a denominator below 2^bits, so the row
// is 0 there. It finds one if the volume of e is small enough.
func (e *ellipsoid) equation(bits int) []num.Int {
	// The vector of a row holds its rates along the axes, its value at the centre, and the row.
	basis := make([][]num.Int, len(e.centre))
	for i, c := range e.centre {
		rates := make([]num.Int, e.started)
		if i < len(e.axes) {
			rates = e.axes[i]
		}
		basis[i] = slices.Concat(rates, []num.Int{c}, unit(len(basis), i, num.One))
	}
	lattice.Reduce(e.meter, basis)
	var magnitude num.Int
	for _, v := range basis[0][:e.started+1] {
		magnitude = magnitude.Add(v.Abs())
	}
	if magnitude.BitLen() > e.grid()-bits {
		return nil
	}
	return basis[0][e.started+1:]
}

// project drops variable j.
func (e *ellipsoid) project(j int) {
	e.centre, e.axes = slices.Delete(e.centre, j, j+1), slices.Delete(e.axes, j, j+1)
}

// wider reports whether some variable varies over e by more than about 2^bits.
func (e *ellipsoid) wider(bits int) bool {
	return slices.ContainsFunc(e.axes, func(row []num.Int) bool { return length(row) > e.grid()+bits+1 })
}
