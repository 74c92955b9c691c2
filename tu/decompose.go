package tu

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/split/polyhedron"
)

// Decompose writes sum as a sum of exactly n integer points of p, which may be
// unbounded and need have no vertex.
//
// There are at most len(sum)+1 terms, with distinct points and positive counts
// that add up to n. Each point is the mean sum/n rounded down or up, in every
// coordinate and in every row of p.A. To keep the terms few, each point is a rounding
// of what the terms before it leave that can be taken most often, or nearly so.
// Every number of the result is the caller's own.
//
// If the mean is outside p, the error is an [lp.InfeasibleError] that names the
// bound. An n of 0 gives no terms if sum is 0, even for an empty p, and is
// infeasible otherwise. If p.A is not totally unimodular, Decompose gives a
// right answer all the same, or a [*MinorError]. Terms that would not fit in
// memory are an [lp.ErrLimit].
//
// This is Lemma 2.5 of the paper, whose proof solves one linear program for each
// summand. Decompose instead takes each point as often as it can, so that n
// matters only by its number of digits.
func Decompose(ctx context.Context, p Polyhedron, sum []*big.Int, n *big.Int) ([]Term, error) {
	terms, err := halt.Run(ctx, func(m *halt.Meter) (terms []Term, err error) {
		if n == nil {
			return nil, fault.Invalid("n is nil")
		}
		found, err := polyhedron.Decompose(m, &polyhedron.Problem{
			Names: polyhedron.Names{Set: "p", Target: "sum", Count: "n"},
			A:     p.A, RowMin: p.RowMin, RowMax: p.RowMax, Min: p.Min, Max: p.Max,
			Target: sum, Count: n,
		})
		var arena num.Arena
		for _, t := range found {
			count, point := t.Big(m, &arena)
			terms = append(terms, Term{count, point})
		}
		return terms, err
	})
	return terms, public(err)
}
