package configuration

import (
	"math"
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

	found  func(x []num.Int) // gets each new incumbent
	proved func(num.Int)     // gets each bound, unless it is nil
}

// unlimited is the work of a search that runs to its end.
const unlimited = math.MaxInt64

// searchProgram seeks solutions below the cutoff and the incumbent, with at most about
// that much work. It returns the cheapest, unless another search has beaten it, and a ray.
func (t *task) searchProgram(q integerProgram, cutoff num.Int, work int64) (x, ray []num.Int) {
	best := fold.NewIncumbent[[]num.Int](num.Min(cutoff, t.best.Cost).Sub(q.spent))
	best.Gap, best.Offset = t.best.Gap, t.best.Offset.Add(q.spent)
	last := best.Cost
	best.Changed = func() {
		if best.Cost.Less(last) {
			x, last = best.Best, best.Cost
			q.found(x)
		}
		if q.proved != nil {
			q.proved(best.Bound.Add(q.spent))
		}
	}
	search := mip.New(t.meter, q.Program, best, mip.WithSums(q.sums))
	for ; work > 0 && t.best.Bound.Less(cutoff) && !search.Run(timeSlice); work -= timeSlice {
		t.pause()
		if lower := t.best.Cost.Sub(q.spent); lower.Less(best.Cost) {
			x, last, best.Cost, best.Bound = nil, lower, lower, num.Min(best.Bound, lower)
		}
	}
	best.Changed()
	return x, search.Ray()
}

// overColumns returns the configuration program of a node over some columns, whose
// solutions are offered. Columns of one type and cost can stand in for each other, so
// it is their total that is made whole first.
func (s *solver) overColumns(n *node, columns []*column) integerProgram {
	q := integerProgram{Program: s.program(s.meter, n, columns), spent: n.cost}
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
