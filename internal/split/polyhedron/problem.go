// Package polyhedron writes a target as a sum of integer points of a polyhedron
// given by a matrix, or of their images under a projection. It checks the input,
// finds for which n the target lies in n times the set or names the bounds that
// forbid it, leaves the points to package peel, and checks them.
package polyhedron

import (
	"math/big"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/split/peel"
)

// Names holds what messages call the parts of a Problem.
type Names struct {
	Set, Target, Count string
}

// A Problem is a caller's input, not yet checked. Its set is the x with
//
//	RowMin <= A x <= RowMax,   Min <= x <= Max.
type Problem struct {
	Names          Names
	A              [][]int
	RowMin, RowMax []*big.Int
	Min, Max       []*big.Int
	Projection     [][]int // nil for none
	Target         []*big.Int
	Count          *big.Int // nil for the fewest summands
}

// Decompose returns the terms, of which there are none if there are no summands.
// A *tableau.MinorError numbers the rows of A and then those of Projection.
func Decompose(m *halt.Meter, p *Problem) ([]peel.Term, error) {
	s, err := read(m, p)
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
	terms, err := peel.New(s.matrix).Split(m, sum, n)
	if err == nil {
		err = check(m, s.matrix, sum, n, terms)
	}
	if err != nil {
		return nil, err
	}
	if s.projected {
		s.project(terms)
	}
	return terms, nil
}
