package configuration

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/split/peel"
	"github.com/unimod/unimod/internal/split/tableau"
)

// extractionSearches is the work that the extraction from one sum may take, in searches of a brick that end at the root.
const extractionSearches = 64

// split writes the sum in each cell as bricks, and lists the cells in which it fails to.
// It tries roundings of the mean, and then any bricks. The sum of no bricks is a ray.
func (s *solver) split(cells []cell, y []num.Int) (uses []use, stuck []int) {
	for i, sum := range s.sumsOf(cells, y) {
		k := cells[i].typ
		if sum.Count.IsZero() {
			uses = append(uses, use{s.newColumn(s.meter, k, sparse.Nonzeros(sum.Point), true), num.One})
			continue
		}
		terms, whole := s.roundings(cells[i], sum)
		if !whole && len(stuck) == 0 && !s.fewest { // the fewest bricks leave too little slack for that
			s.meter.Within(extractionSearches*entryWork*float64(len(sum.Point)), func() { terms, whole = s.extract(cells[i], sum) })
		}
		if !whole {
			stuck = append(stuck, i)
		}
		for _, t := range terms {
			uses = append(uses, use{s.newColumn(s.meter, k, sparse.Nonzeros(t.Point), false), t.Count})
		}
	}
	return uses, stuck
}

// roundings splits a sum of bricks into roundings of their mean, as for a unimodular matrix, and reports whether it could.
func (s *solver) roundings(c cell, sum fold.Term) (terms []fold.Term, whole bool) {
	if mean, fraction := s.mean(c, sum.Point, sum.Count); fraction < 0 {
		return []fold.Term{{Point: mean, Count: sum.Count}}, true
	}
	terms, err := peel.New(s.sets[c.typ].a).Split(s.meter, sum.Point, sum.Count)
	if _, minor := err.(*tableau.MinorError); minor {
		return nil, false
	}
	s.meter.Stop(err)
	return terms, true
}

// extract takes copies of one brick after another out of a sum, such that the mean of the rest stays in
// the set's polyhedron, and reports whether that used the sum up. It always does if the polyhedron has the
// integer decomposition property (Baum and Trotter, 1977), and often otherwise.
func (s *solver) extract(c cell, sum fold.Term) (terms []fold.Term, whole bool) {
	rest, left := slices.Clone(sum.Point), sum.Count
	for copies := left; !copies.IsZero(); {
		if mean, fraction := s.mean(c, rest, left); fraction < 0 {
			return append(terms, fold.Term{Point: mean, Count: left}), true
		}
		copies = num.Min(copies, left.Rsh(1))
		brick := fold.NewIncumbent[[]num.Int](num.Inf)
		mip.Solve(s.meter, s.summands(s.sets[c.typ], rest, copies, left.Sub(copies)), brick, mip.Options{})
		if !brick.Found {
			copies = copies.Rsh(1)
			continue
		}
		terms = append(terms, fold.Term{Point: brick.Best, Count: copies})
		num.AddMul(rest, copies.Neg(), brick.Best)
		left, copies = left.Sub(copies), copies.Lsh(1)
	}
	return nil, false
}

// summands returns the program of the bricks of which so many copies can be taken out of a sum, and
// leave a point of the polyhedron scaled by the number of the others.
func (s *solver) summands(set *set, sum []num.Int, copies, others num.Int) *simplex.Program {
	q, totals := set.program(set.max, make([]num.Int, set.dim())), slices.Clone(sum)
	for _, row := range set.rows {
		s.meter.Spend(4 * len(row))
		totals = append(totals, dot(row, sum))
	}
	for j, total := range totals {
		least, most := propagate.Over(s.meter, copies, total.Sub(q.Max[j].Mul(others)), total.Sub(q.Min[j].Mul(others)))
		q.Min[j], q.Max[j] = num.Max(q.Min[j], least), num.Min(q.Max[j], most)
	}
	return q
}
