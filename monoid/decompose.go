package monoid

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/split/peel"
	"github.com/unimod/unimod/internal/split/polyhedron"
	"github.com/unimod/unimod/internal/split/tableau"
	"github.com/unimod/unimod/tu"
)

// A Term is Count copies of Point.
type Term = tu.Term

// A Problem asks for generators that add up to Target.
type Problem struct {
	// Set holds the generators: they are its integer points. Its matrix should be
	// totally unimodular. It may be empty or unbounded, and need have no vertex.
	Set tu.Polyhedron

	// Projection, if given, makes the generators the images Projection*x of the
	// integer points x of Set. It has a row for each entry of Target. Set.A with
	// Projection beneath it should be totally unimodular as one matrix, and a
	// [tu.MinorError] numbers the rows of that matrix: row len(Set.A)+i is
	// Projection[i].
	Projection [][]int

	// Target is the sum to reach.
	Target []*big.Int

	// Count is the number of summands. If it is nil, they are as few as possible.
	Count *big.Int
}

// Decompose writes p.Target as a sum of generators.
//
// There are at most len(p.Target)+1 terms, with distinct points and positive
// counts. Each point is the mean of all summands rounded down or up, in every
// coordinate and, if there is no projection, in every row of p.Set.A. A Target of
// 0 is the sum of no generators, whatever the set. To keep the terms few, each
// point is taken as often as any rounding could be, or nearly so. Every number of
// the result is the caller's own.
//
// If there is no such sum, the error is an [lp.InfeasibleError] that names the
// bounds in conflict. If the matrix is not totally unimodular, Decompose gives a
// right answer all the same, or a [*tu.MinorError]. Terms that would not fit in
// memory are an [lp.ErrLimit].
//
// This is Corollary 2.6 of the paper, and with a projection Corollary 2.7. The
// number of summands comes from Lemma 2.1. The paper then splits the mean into
// vertices and a remainder, for up to twice as many terms; Decompose peels off
// roundings of the mean as [tu.Decompose] does, which needs no vertex.
func Decompose(ctx context.Context, p Problem) ([]Term, error) {
	terms, err := halt.Run(ctx, func(m *halt.Meter) ([]Term, error) {
		found, err := polyhedron.Decompose(m, p.internal())
		return publish(m, found), err
	})
	if minor, ok := err.(*tableau.MinorError); ok {
		minor.Public = &tu.MinorError{Rows: minor.Rows, Cols: minor.Cols}
	}
	return terms, fault.In("monoid", err)
}

// internal states p for package polyhedron.
func (p Problem) internal() *polyhedron.Problem {
	if len(p.Projection) == 0 && len(p.Target) > 0 {
		p.Projection = nil
	}
	return &polyhedron.Problem{
		Names: polyhedron.Names{Set: "Set", Target: "Target", Count: "Count"},
		A:     p.Set.A, RowMin: p.Set.RowMin, RowMax: p.Set.RowMax, Min: p.Set.Min, Max: p.Set.Max,
		Projection: p.Projection, Target: p.Target, Count: p.Count,
	}
}

// publish returns the terms in numbers that are each the caller's own.
func publish(m *halt.Meter, found []peel.Term) (terms []Term) {
	var arena num.Arena
	for _, t := range found {
		count, point := t.Big(m, &arena)
		terms = append(terms, Term{Count: count, Point: point})
	}
	return terms
}
