// Package polyhedron writes a target as a sum of integer points of a polyhedron
// given by a matrix, or of their images under a projection. It checks the input,
// finds for which n the target lies in n times the set or names the bounds that
// forbid it, and leaves the points to package peel.
package polyhedron

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/split/peel"
	"github.com/unimod/unimod/internal/split/tableau"
)

// A Set is a polyhedron as a caller gives it. A tu.Polyhedron converts to it.
type Set struct {
	A              [][]int
	RowMin, RowMax []*big.Int
	Min, Max       []*big.Int
}

// Names holds what messages call the parts of a Problem.
type Names struct {
	Set, Target, Count string
}

// A Problem is a caller's input, not yet checked.
type Problem struct {
	Names      Names
	Set        Set
	Projection [][]int // nil for none
	Target     []*big.Int
	Count      *big.Int // nil for the fewest summands
}

// The public types of a term and of a minor, which this package cannot import.
type (
	term interface {
		~struct {
			Count *big.Int
			Point []*big.Int
		}
	}
	minor            interface{ ~struct{ Rows, Cols []int } }
	errorOf[M minor] interface {
		*M
		error
	}
)

// Decompose returns the terms as Ts, or nil if there are no summands. A minor
// comes as an *M, which numbers the rows of Set.A and then those of Projection.
func Decompose[T term, M minor, E errorOf[M]](ctx context.Context, p *Problem) ([]T, error) {
	peeled, err := decompose(ctx, p)
	if found, ok := err.(*tableau.MinorError); ok {
		public := M(*found)
		return nil, E(&public)
	}
	if err != nil || len(peeled) == 0 {
		return nil, err
	}
	terms := make([]T, len(peeled))
	for k, t := range peeled {
		terms[k] = T(t)
	}
	return terms, nil
}

func decompose(ctx context.Context, p *Problem) ([]peel.Term, error) {
	return halt.Run(ctx, func(work *halt.Meter) ([]peel.Term, error) {
		s, err := read(ctx, work, p)
		if err != nil {
			return nil, err
		}
		var sum []num.Int
		var n num.Int
		if p.Count == nil {
			sum, n, err = s.fewest()
		} else {
			n = num.FromBig(p.Count)
			sum, err = s.sum(n)
		}
		if err != nil || n.IsZero() {
			return nil, err
		}
		terms, err := peel.Split(ctx, s.matrix, sum, n)
		if err == nil && s.projected {
			s.project(terms)
		}
		return terms, err
	})
}
