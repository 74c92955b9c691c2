package search

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// Narrow forms are sought in bricks of up to mostCoordinates, since that takes a dense reduction.
	mostCoordinates = 40

	// A step with an entry of longStep bits is more than branching on a few single bricks makes up.
	longStep = 3
)

// narrowForms returns integer forms in the sum of the bricks, on which to branch first.
//
// The sums that meet the Link are a lattice. Large entries make its steps long, so that the
// relaxation can lie far from all its points, while one brick stands in for another on the way.
// Each form counts the long steps along one vector of a reduced basis (Aardal, Hurkens and Lenstra,
// "Solving a system of linear Diophantine equations with lower and upper bounds on the variables", 2000).
func (s *solver) narrowForms(p *fold.Program) (forms [][]num.Int) {
	d := p.Dim()
	if p.Link == nil || p.A == nil || d > mostCoordinates || len(p.Bricks) < 2 {
		return nil
	}
	rows := sparse.Convert(s.meter, slices.Concat(p.A.Rows, p.Link.Rows), func(_, _, v int) num.Int { return num.Of(v) })
	_, kernel, _ := lattice.Solve(s.meter, d, rows, make([]num.Int, len(rows)))
	steps := s.reduced(kernel, d).Vectors
	rows = nil
	for _, step := range steps {
		rows = append(rows, sparse.Nonzeros(step))
	}
	for i, step := range steps {
		if !slices.ContainsFunc(step, func(v num.Int) bool { return v.BitLen() >= longStep }) {
			continue
		}
		unit := make([]num.Int, len(steps))
		unit[i] = num.One
		form, constant, _ := lattice.Solve(s.meter, d, rows, unit) // the steps generate a kernel, so there is one
		forms = append(forms, form.Dense(d))
		s.reduced(constant, d).Shorten(forms[len(forms)-1])
	}
	return forms
}

func (s *solver) reduced(vectors []lattice.Vector, d int) *lattice.Basis {
	basis := lattice.NewBasis(s.meter, d)
	for _, v := range vectors {
		basis.Add(v.Dense(d))
	}
	return basis
}
