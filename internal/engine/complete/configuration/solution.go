package configuration

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
)

// offer writes out the solution that some columns make up, if they do make up one
// and cheaper than the incumbent.
func (s *solver) offer(uses []use) {
	if end := s.take(s.meter, s.root, uses...); !end.solved() || !end.cost.Less(s.best.Cost) {
		return
	}
	s.meter.Reserve("the solution", len(uses)+s.links(), 64+16*s.lines/max(len(s.sets), 1))
	terms, surplus := make([][]fold.Term, len(s.sets)), make([]num.Int, s.rows())
	for _, u := range uses {
		s.meter.Spend(s.sets[u.typ].dim())
		for _, e := range u.image {
			surplus[e.At] = surplus[e.At].Add(s.meter.Made(e.Value.Mul(u.count)))
		}
		if !u.ray && !u.count.IsZero() {
			terms[u.typ] = append(terms[u.typ], fold.Term{Count: u.count, Point: u.point.Dense(s.sets[u.typ].dim())})
		}
	}
	for _, u := range uses {
		if u.ray && !u.count.IsZero() {
			terms[u.typ] = detach(terms[u.typ], 0, num.One)
			num.AddMul(terms[u.typ][0].Point, u.count, u.point.Dense(s.sets[u.typ].dim()))
		}
	}
	for i, covering := range s.covering {
		if covering && s.root.hi[i].Less(surplus[i]) {
			s.trim(terms, i, surplus[i].Sub(s.root.hi[i]))
		}
	}

	solution, cost := make([][]fold.Term, len(s.huge.Types)), num.Int{}
	for k, set := range s.sets {
		if s.fewest {
			terms[k] = slices.DeleteFunc(terms[k], func(t fold.Term) bool { return num.AllZero(t.Point) })
		}
		solution[set.index] = fold.Merged(s.meter, terms[k])
		for _, t := range solution[set.index] {
			set.fillSlacks(t.Point, num.One)
			cost = cost.Add(s.meter.Made(num.Dot(set.cost, t.Point).Add(s.brickCost()).Mul(t.Count)))
		}
	}
	s.best.Offer(solution, cost)
}

// detach leaves term i with so many of its bricks, and appends one for the others.
func detach(terms []fold.Term, i int, count num.Int) []fold.Term {
	if others := terms[i].Count.Sub(count); others.Sign() > 0 {
		terms[i].Count = count
		terms = append(terms, fold.Term{Count: others, Point: slices.Clone(terms[i].Point)})
	}
	return terms
}

// trim takes the surplus away from a covering row. That adds at most one term.
func (s *solver) trim(byType [][]fold.Term, row int, surplus num.Int) {
	for k, terms := range byType {
		if len(s.sets[k].link.Rows[row]) == 0 {
			continue
		}
		j := s.sets[k].link.Rows[row][0].At
		for i, t := range terms {
			s.meter.Spend(1)
			if all := t.Point[j].Mul(t.Count); all.Less(surplus) {
				t.Point[j], surplus = num.Int{}, surplus.Sub(all)
				continue
			}
			each, odd := surplus.DivMod(t.Count)
			t.Point[j] = t.Point[j].Sub(each)
			if !odd.IsZero() {
				byType[k] = detach(terms, i, odd)
				t.Point[j] = t.Point[j].Sub(num.One)
			}
			return
		}
	}
}
