package relax

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// openImproving opens the positions by which l improves on x, in the bricks where it does so most.
func (s *sifter) openImproving(l *Lagrangian) {
	type improvement struct {
		brick int
		gain  float64
	}
	var found []improvement
	for k := range s.p.Bricks {
		s.meter.Spend(len(s.p.Bricks[k].Min))
		gain, closed := 0.0, false
		for at, end := s.p.Start(k), s.p.Start(k+1); at < end; at++ {
			if !l.X[at].Eq(s.x[at]) {
				gain += math.Abs(l.Reduced[at].Float() * l.X[at].Sub(s.x[at]).Float())
				closed = closed || !s.open[at]
			}
		}
		if closed {
			found = append(found, improvement{k, gain})
		}
	}
	slices.SortStableFunc(found, func(a, b improvement) int { return cmp.Compare(b.gain, a.gain) })
	left := s.size
	for _, f := range found[:min(len(found), s.size)] {
		s.openWhere(f.brick, &left, func(at int) bool { return !l.X[at].Eq(s.x[at]) })
	}
}

// openWhere opens the wanted positions of brick k. Any beyond one for each row make many circuits,
// and are taken from what is left for such wide bricks. Once nothing is, those stay closed.
func (s *sifter) openWhere(k int, left *int, wanted func(at int) bool) {
	b, first := &s.p.Bricks[k], s.p.Start(k)
	s.meter.Spend(2 * len(b.Min))
	before, added := 0, 0
	for j, least := range b.Min {
		switch at := first + j; {
		case !least.Less(b.Max[j]):
		case s.open[at]:
			before++
		case wanted(at):
			added++
		}
	}
	beyond := min(added, before+added-len(b.RHS))
	if beyond > 1 {
		if *left <= 0 {
			return
		}
		*left -= beyond
	}
	for at, end := s.p.Start(k), s.p.Start(k+1); at < end; at++ {
		s.open[at] = s.open[at] || wanted(at)
	}
}

// openNearlyOptimal opens, for each column, the positions with the least reduced costs other than
// 0. In their bricks it opens those with 0, which complete their circuits. If the former are too few,
// nearly all bricks tie, and it opens a sample of those. It reports whether it has opened everything.
//
// A cost counts for less in a brick with larger numbers, since more rides on it. Ties are broken at
// random, so that a vast optimal face gives a varied sample.
func (s *sifter) openNearlyOptimal() (whole bool) {
	l, groups := s.best, s.p.Dim()
	if s.p.A == nil && groups > s.size { // so many shapes that a column is about one position
		groups = 1
	}
	noise := s.scaled(s.tie).Float()
	chosen, all := l.least(s.meter, s.p, groups, 1+s.size/groups, func(k, at int, size float64) float64 {
		return (size + noise*num.Uniform(at)) / s.sizes[k]
	})
	left, ties := s.size, func(at int) bool { return l.Reduced[at].IsZero() }
	done := make([]bool, len(s.p.Bricks))
	for _, at := range chosen {
		s.open[at] = true
		if k, _ := s.p.Locate(at); !done[k] {
			done[k] = true
			s.openWhere(k, &left, ties)
		}
	}
	if !all && 2*len(chosen) > s.size {
		return false
	}
	left = s.size
	for _, k := range rand.New(rand.NewPCG(1, 1)).Perm(len(s.p.Bricks)) {
		if left > 0 {
			s.openWhere(k, &left, ties)
		}
	}
	return all && left > 0
}
