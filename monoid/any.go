package monoid

import (
	"context"
	"errors"
	"fmt"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/split/polyhedron"
	"github.com/unimod/unimod/internal/split/tableau"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/lp"
)

// DecomposeAny is [Decompose] for any integer p.Set.A and p.Projection. It finds
// p.Count summands, or as few as possible, or proves that there are none. Cutting
// stock is the case of one knapsack row: the generators are the ways to cut a roll,
// and p.Target is the demand, which is met exactly.
//
// The terms have distinct points and positive counts, and every number in them is the
// caller's own. If the matrix is totally unimodular they are those of Decompose.
// Otherwise they need not be roundings of the mean, nor as few.
//
// The time hardly depends on the size of p.Target and p.Count. But the problem is
// NP-hard, so give it a context with a deadline. If that ends after a decomposition
// was found but before it was proved to have the fewest summands, DecomposeAny returns
// the best one so far together with the context's error.
func DecomposeAny(ctx context.Context, p Problem) ([]Term, error) {
	terms, err := halt.Run(ctx, func(m *halt.Meter) ([]Term, error) { return decomposeAny(m, p.internal()) })
	return terms, fault.In("monoid", err)
}

func decomposeAny(m *halt.Meter, p *polyhedron.Problem) ([]Term, error) {
	found, err := polyhedron.Decompose(m, p)
	if _, minor := err.(*tableau.MinorError); !minor {
		return publish(m, found), err
	}
	h := asHuge(m, p)
	terms, err := engine.Solve(m, h, engine.Options{}, func(m *halt.Meter, s *engine.Solution) (*[]Term, error) {
		images, err := verified(m, h, s.Terms[0])
		terms := publish(m, images)
		return &terms, err
	})
	if no, ok := err.(*fold.Infeasible); ok {
		return nil, &lp.InfeasibleError{Reason: reason(h, no.Cause)}
	}
	if terms == nil {
		return nil, err
	}
	return *terms, err
}

// asHuge states a well-formed problem as a program with one type of brick.
func asHuge(m *halt.Meter, p *polyhedron.Problem) *fold.Huge {
	dim, rows := p.Dim(), len(p.A)
	h := &fold.Huge{A: sparse.FromDense(m, p.A, dim), Total: num.Vector(p.Target, len(p.Target), num.Int{}), Fewest: p.Count == nil}
	if p.Projection != nil {
		h.Link = sparse.FromDense(m, p.Projection, dim)
	}
	h.Types = []fold.Type{{
		Count: num.FromBigOr(p.Count, num.Int{}),
		RHS:   num.Vector(p.RowMin, rows, num.NegInf), RHSMax: num.Vector(p.RowMax, rows, num.Inf),
		Min: num.Vector(p.Min, dim, num.NegInf), Max: num.Vector(p.Max, dim, num.Inf),
	}}
	return h
}

func reason(h *fold.Huge, cause fold.Cause) string {
	summands := "generators, however many,"
	if !h.Fewest {
		summands = text.Number(h.Types[0].Count) + " generators"
	}
	switch cause {
	case fold.EmptyBrick:
		return "the set has no integer point"
	case fold.NoRealPoint:
		return "no " + summands + " add up to Target, not even fractional ones"
	}
	return "no " + summands + " add up to Target, though fractional ones do"
}

// verified returns the images of some points of the set, with equal ones joined, or
// an error unless they are a decomposition. It shares nothing with the search.
func verified(m *halt.Meter, h *fold.Huge, points []fold.Term) (images []fold.Term, err error) {
	set := &h.Types[0]
	sum, count := make([]num.Int, len(h.Total)), num.Int{}
	for k, t := range points {
		if t.Count.Sign() <= 0 || !num.Within(t.Point, set.Min, set.Max) || !num.Within(product(m, h.A, t.Point), set.RHS, set.RHSMax) {
			return nil, fmt.Errorf("internal error: term %d is no multiple of a generator", k)
		}
		image := product(m, h.Link, t.Point)
		num.AddMul(sum, t.Count, image)
		count = count.Add(t.Count)
		m.Spend(len(image) * (1 + t.Count.BitLen()/64))
		images = append(images, fold.Term{Count: t.Count, Point: image})
	}
	if !num.Within(sum, h.Total, h.Total) || !h.Fewest && !count.Eq(set.Count) {
		return nil, errors.New("internal error: the terms do not add up")
	}
	return fold.Merged(m, images), nil
}

// product returns a times x, where nil is the identity.
func product(m *halt.Meter, a *sparse.Matrix, x []num.Int) []num.Int {
	if a == nil {
		return x
	}
	y := make([]num.Int, len(a.Rows))
	for i, row := range a.Rows {
		m.Spend(len(row))
		y[i] = m.Made(sparse.Dot(row, x))
	}
	return y
}
