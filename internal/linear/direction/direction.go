// Package direction turns the paper's separation oracle, which gives only a
// direction, into one that gives whole rows from a finite set. The tools are those
// of Grötschel, Lovász and Schrijver, "Geometric Algorithms and Combinatorial
// Optimization", chapters 3 and 6, and docs/lp.md has the argument.
//
// All of it is in homogeneous coordinates. The point (y, w) stands for y/w, and a
// row a holds at it if a.(y, w) <= 0. The polyhedron P is then spanned by integer
// vectors, its generators, whose entries are subdeterminants of its description.
package direction

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Func returns nil if x is in P, and otherwise an h with h.y < h.x for all y in P.
type Func = func(ctx context.Context, x []*big.Rat) (h []*big.Rat, err error)

// A Polyhedron is a Func and what it has shown of P. It is safe for concurrent use.
type Polyhedron struct {
	dim       int
	bits      int // twice the 1-norm of a generator, or of a facet's row, is below 2^bits
	direction Func
	hull      atomic.Pointer[hull] // nil until a point is rejected
}

// New returns the polyhedron of an oracle over dim variables, which has a
// description in integers of at most the given magnitude.
func New(dim int, complexity *big.Int, direction Func) (*Polyhedron, error) {
	switch {
	case dim < 0:
		return nil, fault.Invalid("dim is %d", dim)
	case complexity == nil || complexity.Sign() < 0:
		return nil, fault.Invalid("complexity is nil or negative")
	case direction == nil:
		return nil, fault.Invalid("direction is nil")
	}
	n, entry := float64(dim), num.Max(num.FromBig(complexity), num.One).Log2()
	subdeterminant := n * (entry + math.Log2(max(n, 1))/2) // by Hadamard's inequality
	bits := 2 + math.Ceil(subdeterminant+math.Log2(n+1))
	if digits := (n + 1) * (bits + n/4 + 2) * math.Log10(2); digits > limit.Digits {
		return nil, fault.Limit("with this dim and complexity a row may have %.0f digits, and the limit is %d", math.Ceil(digits), limit.Digits)
	}
	return &Polyhedron{dim: dim, bits: int(bits), direction: direction}, nil
}

// A Row is the constraint Entries.y <= Max, or the equation.
type Row struct {
	Entries  sparse.Vector[num.Int]
	Max      num.Int
	Equation bool
}

// Separate returns nil if x is in P. Otherwise it returns a
// row that holds on P and that x violates. If the oracle fails or is caught in a
// contradiction, it stops the meter.
func (p *Polyhedron) Separate(m *halt.Meter, x frac.Vector) *Row {
	if len(x.Num) != p.dim {
		m.Stop(fault.Invalid("x has %d entries but dim is %d", len(x.Num), p.dim))
	}
	q := &inquiry{Polyhedron: p, meter: m}
	point := append(slices.Clone(x.Num), x.Den)
	if q.ask(point) == nil {
		return nil
	}
	h := p.hull.Load()
	if h == nil {
		h = q.findHull()
		p.hull.Store(h)
	}
	if h.interior == nil {
		return &Row{Max: num.Of(-1)}
	}
	for _, e := range h.equations {
		if !frac.Dot(m, e, point).IsZero() {
			return newRow(m, e, true)
		}
	}
	return newRow(m, h.spread(q.support(h, h.project(point))), false)
}

func newRow(m *halt.Meter, a []num.Int, equation bool) *Row {
	a, last := slices.Clone(a), len(a)-1
	frac.Divide(m, a, num.Int{})
	row := &Row{Max: a[last].Neg(), Equation: equation}
	for _, j := range num.Support(a[:last]) {
		row.Entries.Append(j, a[j])
	}
	return row
}

// An inquiry is the questions that one call of Separate puts to the oracle.
type inquiry struct {
	*Polyhedron
	meter    *halt.Meter
	accepted []num.Int // the latest point that was, or nil
}

// ask returns the oracle's answer for a point.
func (q *inquiry) ask(point []num.Int) []*big.Rat {
	x := frac.Vector{Num: point[:q.dim], Den: point[q.dim]}.Rats(q.meter)
	q.meter.Poll()
	h, err := q.direction(q.meter.Context(), x)
	q.meter.Poll()
	q.meter.Stop(err)
	if h != nil && len(h) != q.dim {
		q.meter.Stop(fault.Invalid("the direction has %d entries but dim is %d", len(h), q.dim))
	}
	if j := slices.Index(h, nil); j >= 0 {
		q.meter.Stop(fault.Invalid("entry %d of the direction is nil", j))
	}
	return h
}

// cut returns nil if the point u of the hull is in P. Otherwise it returns a row, in
// the hull's coordinates, that is tight at u and holds strictly on P.
func (q *inquiry) cut(h *hull, u []num.Int) []num.Int {
	point := h.lift(q.meter, u)
	answer := q.ask(point)
	if answer == nil {
		q.accepted = point
		return nil
	}
	normal := frac.FromRats(q.meter, answer).Num
	row := append(frac.Scaled(q.meter, point[q.dim], normal), frac.Dot(q.meter, normal, point).Neg())
	if q.accepted != nil && frac.Dot(q.meter, row, q.accepted).Sign() >= 0 {
		q.meter.Stop(fault.Invalid("the direction for %s does not separate it from %s, which was accepted", q.show(point), q.show(q.accepted)))
	}
	return h.restrict(q.meter, row)
}

// refute stops the work because the answers near a point fit no polyhedron of the
// stated complexity.
func (q *inquiry) refute(point []num.Int) {
	q.meter.Stop(fault.Invalid("the directions near %s fit no polyhedron of the stated complexity", q.show(point)))
}

// show returns the leading digits of a point for a message.
func (q *inquiry) show(point []num.Int) string {
	x := make([]float64, q.dim)
	w, shift := point[q.dim].Frexp()
	for j := range x {
		f, e := point[j].Frexp()
		x[j] = math.Ldexp(f/w, e-shift)
	}
	return fmt.Sprintf("%.6g", x)
}
