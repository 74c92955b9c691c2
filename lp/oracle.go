package lp

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/oracle"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

// An Oracle presents a polyhedron whose rows need not be listed. The polyhedron
// may be empty, unbounded or of lower dimension than its space.
//
// A call that uses an Oracle ends, and is right, if the Oracle keeps two promises:
//
//   - Its rows come from a finite set, however large. No question violates
//     a row that it has already given, so it gives each at most once.
//   - The polyhedron has a description in integers of at most 200,000 digits.
//     A ray counts as endless once Separate accepts a point on it that lies beyond
//     every such row. So Separate must be exact, also for numbers of that length,
//     which it gets only when a ray seems endless.
//
// A row that is malformed, that x does not violate, or that cuts off a point
// accepted earlier ends the call with an [ErrInvalid] that says so. An error
// from Separate ends it too, and is wrapped unless it is an [ErrInfeasible] or
// an [ErrUnbounded], which would pass for a verdict and becomes an ErrInvalid.
//
// The methods are called one at a time. They may keep or change what they are
// given, and reuse what they returned.
type Oracle interface {
	// Dim returns the number of variables.
	Dim() int

	// Separate returns nil if x is in the polyhedron. Otherwise it returns a row
	// that every point of the polyhedron satisfies and x violates. The row that is
	// violated most tends to need the fewest calls.
	Separate(ctx context.Context, x []*big.Rat) (*Row, error)
}

// Minimize returns a point of least cost in the polyhedron of o, which is a
// vertex if the polyhedron has any. A nil entry of cost is 0.
//
// The outcomes are those of [Solve], for the program whose rows are the ones
// that o returned, in that order. Dual and Prices refer to them.
//
// The paper relies on the ellipsoid method. Minimize instead solves the rows it
// knows and asks o about the result, until o accepts it. That takes few rows in
// practice, but has no polynomial bound.
func Minimize(ctx context.Context, o Oracle, cost []*big.Rat) (*Solution, error) {
	s, err := halt.Run(ctx, func(m *halt.Meter) (*Solution, error) {
		p, v, err := consult(m, o, "cost", cost)
		if err != nil {
			return nil, err
		}
		md := newFreeModel(m, v)
		var r simplex.Result
		for done := false; !done; {
			r = *simplex.Solve(m, &md.Program, r.Basis)
			done = confirm(p, &r)
			for _, row := range p.Rows[len(md.Rows):] {
				if row.Max.Less(row.Min) {
					return nil, &InfeasibleError{Reason: fmt.Sprintf("row %d of the oracle has its Min above its Max", len(md.Rows))}
				}
				md.add(row)
			}
		}
		return md.answer(&r)
	})
	return s, fault.In("lp", err)
}

// confirm reports whether a result for the known rows of p holds for all of p.
// It moves an optimum to a vertex.
func confirm(p *oracle.Polyhedron, r *simplex.Result) bool {
	x := oracle.Join(r.X.Num, r.X.Den)
	switch {
	case r.Status == simplex.Infeasible:
		return true
	case r.Status == simplex.Unbounded:
		return p.Recedes(x, oracle.Join(r.Ray.Num, num.Int{})) && p.Contains(x)
	case !p.Contains(x):
		return false
	case !r.Basis.IsVertex():
		// All rows with a price stay tight, so the cost stays the same.
		if v := p.Vertex(x); !v.Weight().IsZero() {
			r.X = v.Vector()
		}
		r.Prices.Num = append(r.Prices.Num, make([]num.Int, len(p.Rows)-len(r.Prices.Num))...)
	}
	return true
}

// A Combination is the point Ray + Weights[0]*Vertices[0] + Weights[1]*Vertices[1] + ....
type Combination struct {
	// Vertices are distinct vertices of the polyhedron.
	Vertices [][]*big.Rat

	// Weights are positive and add up to 1.
	Weights []*big.Rat

	// Ray is a direction in which the polyhedron has no end, or all zeros.
	Ray []*big.Rat
}

// Decompose writes x as a convex combination of at most o.Dim()+1 vertices of
// the polyhedron of o, plus a vector of its recession cone. This is Proposition
// 2.3 of the paper, by shooting rays rather than by the ellipsoid method.
//
// If x is outside the polyhedron, the error is an [*InfeasibleError] without
// Prices. A polyhedron that contains a line has no vertex, and is [ErrInvalid].
func Decompose(ctx context.Context, o Oracle, x []*big.Rat) (*Combination, error) {
	c, err := halt.Run(ctx, func(m *halt.Meter) (*Combination, error) {
		m.Stop(checkPoint(x))
		p, v, err := consult(m, o, "x", x)
		if err != nil {
			return nil, err
		}
		point := oracle.Join(v.Num, v.Den)
		inside := p.Contains(point)
		if !inside {
			return nil, &InfeasibleError{Reason: fmt.Sprintf("x violates the row %s", p.LastRow())}
		}
		c, err := p.Combine(point)
		if err != nil {
			return nil, err
		}
		c.Weights.Den, c.Ray.Den = c.Weights.Den.Mul(v.Den), c.Ray.Den.Mul(v.Den)
		out := &Combination{Weights: c.Weights.Rats(m), Ray: c.Ray.Rats(m)}
		for _, vertex := range c.Vertices {
			out.Vertices = append(out.Vertices, vertex.Vector().Rats(m))
		}
		return out, nil
	})
	return c, fault.In("lp", err)
}

// consult returns the polyhedron of o, and the named vector in its space.
func consult(m *halt.Meter, o Oracle, name string, v []*big.Rat) (*oracle.Polyhedron, frac.Vector, error) {
	if o == nil {
		return nil, frac.Vector{}, fault.Invalid("the oracle is nil")
	}
	if dim := o.Dim(); dim != len(v) {
		return nil, frac.Vector{}, fault.Invalid("%s has %d entries but the oracle's Dim is %d", name, len(v), dim)
	}
	if err := checkLengths(m, name, v); err != nil {
		return nil, frac.Vector{}, err
	}
	separate := func(x []*big.Rat, reject oracle.Reject) error {
		r, err := o.Separate(m.Context(), x)
		if r != nil && err == nil {
			reject(r.Index, r.Coef, r.Min, r.Max)
		}
		return err
	}
	return oracle.New(m, len(v), separate), frac.FromRats(m, v), nil
}

// checkPoint returns an ErrInvalid if an entry of x is missing.
func checkPoint(x []*big.Rat) error {
	if j := slices.Index(x, nil); j >= 0 {
		return fault.Invalid("x[%d] is nil", j)
	}
	return nil
}
