package relax

import (
	"cmp"
	"math"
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
	d := s.p.Dim()
	for k := range s.p.Bricks {
		s.meter.Spend(d)
		gain, closed := 0.0, false
		for at := k * d; at < (k+1)*d; at++ {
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
	for _, f := range found[:min(len(found), s.size)] {
		for at := f.brick * d; at < (f.brick+1)*d; at++ {
			s.open[at] = s.open[at] || !l.X[at].Eq(s.x[at])
		}
	}
}

// openNearlyOptimal opens, for each coordinate, the positions with the least reduced costs other than
// 0. In their bricks it opens those with 0, which complete their circuits. If the former are too few,
// nearly all bricks tie, and it opens a sample of those. It reports whether it has opened everything.
//
// A cost counts for less in a brick with larger numbers, since more rides on it. Ties are broken at
// random, so that a vast optimal face gives a varied sample.
func (s *sifter) openNearlyOptimal() (whole bool) {
	l, d := s.best, s.p.Dim()
	noise := s.scaled(s.tie).Float()
	chosen, all := l.least(s.meter, d, 1+s.size/d, func(at int, size float64) float64 { return (size + noise*scatter(at)) / s.sizes[at/d] })
	for _, at := range chosen {
		s.open[at] = true
		s.openTies(at / d)
	}
	if !all {
		return false
	}
	share := tiedShare * float64(s.size) / float64(len(s.p.Bricks))
	for k := range s.p.Bricks {
		if scatter(k) < share {
			s.openTies(k)
		}
	}
	return share >= 1
}

// openTies opens the positions of brick k whose reduced cost is 0.
func (s *sifter) openTies(k int) {
	d := s.p.Dim()
	s.meter.Spend(d)
	for at := k * d; at < (k+1)*d; at++ {
		s.open[at] = s.open[at] || s.best.Reduced[at].IsZero()
	}
}

// scatter returns a number in [0, 1) that looks unrelated to at.
func scatter(at int) float64 {
	return float64(num.Scatter(at)>>11) / (1 << 53)
}
