package monoid

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/split/polyhedron"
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
// 0 is the sum of no generators, whatever the set. Terms share values, so they
// are read-only.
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
	if len(p.Projection) == 0 && len(p.Target) > 0 {
		p.Projection = nil
	}
	terms, err := polyhedron.Decompose[Term, tu.MinorError](ctx, &polyhedron.Problem{
		Names:      polyhedron.Names{Set: "Set", Target: "Target", Count: "Count"},
		Set:        polyhedron.Set(p.Set),
		Projection: p.Projection,
		Target:     p.Target,
		Count:      p.Count,
	})
	return terms, fault.In("monoid", err)
}
