package configuration

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// An integerProgram is one that a search hands to package mip.
type integerProgram struct {
	*simplex.Program
	spent num.Int                  // the cost that comes on top of its own
	sums  []sparse.Vector[num.Int] // of variables, to branch on first

	// No solution that it lacks costs less than outside. It seeks none that costs as much, unless it is
	// minus infinity.
	outside num.Int

	found func(x []num.Int) // gets each new solution
}

// searchProgram searches q for solutions below the incumbent, and returns what it knows of q.
func (s *solver) searchProgram(q integerProgram) *fold.Incumbent[[]num.Int] {
	form := fold.Restatement[[][]fold.Term, []num.Int]{Offset: q.spent, Outside: &q.outside}
	return form.Search(s.meter, s.best, func(own *fold.Incumbent[[]num.Int]) {
		if !q.outside.Eq(num.NegInf) {
			own.Cost = num.Min(own.Cost, q.outside.Sub(q.spent))
		}
		last, passOn := own.Cost, own.Changed
		own.Changed = func() {
			if own.Found && own.Cost.Less(last) {
				last = own.Cost
				s.meter.Atomically(func() { q.found(own.Best) })
			}
			passOn()
			s.raise(s.best.Bound)
		}
		mip.Solve(s.meter, q.Program, own, mip.Options{Sums: q.sums})
	})
}

// overColumns returns the configuration program of a node over some columns, whose
// solutions are offered. Columns of one type and cost can stand in for each other, so
// it is their total that is made whole first.
func (s *solver) overColumns(n *node, columns []*column) integerProgram {
	q := integerProgram{Program: s.program(s.meter, n, columns), spent: n.cost, outside: num.NegInf}
	class := map[string]int{}
	for j, c := range columns {
		key := (&column{typ: c.typ, cost: c.cost}).key()
		if _, known := class[key]; !known {
			class[key], q.sums = len(q.sums), append(q.sums, nil)
		}
		q.sums[class[key]].Append(j, num.One)
	}
	if len(q.sums) == len(s.sets) { // each total is fixed, or is the cost
		q.sums = nil
	}
	q.sums = slices.DeleteFunc(q.sums, func(sum sparse.Vector[num.Int]) bool { return len(sum) == 1 })
	q.found = func(counts []num.Int) {
		var uses []use
		for _, j := range num.Support(counts) {
			uses = append(uses, use{columns[j], counts[j]})
		}
		s.offer(n.uses(uses...))
	}
	return q
}
