package polyhedron

import (
	"errors"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/split/peel"
	"github.com/unimod/unimod/internal/split/tableau"
)

// A lifter is the prober for a projection. It solves the system in the proof of
// Corollary 2.7, each time from the basis at which the last n failed.
//
// Its solutions are basic: they are determined by rows of the projection and by
// variables that are multiples of n. Peeling never moves the latter, so a point
// that it finds is determined by its image. Hence no two terms have the same
// image, and there is at most one more of them than the projection has rows.
type lifter struct {
	*system
	tableau *tableau.System
	granted int // the length in bits up to which memory is known to suffice for n
}

func newLifter(s *system) (l *lifter, err error) {
	l = &lifter{system: s}
	l.reserve(num.One)
	l.tableau, err = tableau.New(s.m, s.matrix, nil)
	if err != nil {
		return nil, err
	}
	for i, total := range s.target {
		l.tableau.Bound(len(s.lo)+i, total, total)
	}
	return l, nil
}

func (l *lifter) probe(n num.Int) ([]num.Int, *cut, error) {
	l.reserve(n)
	for v := range l.lo {
		l.tableau.Bound(v, l.m.Made(l.lo[v].Mul(n)), l.m.Made(l.hi[v].Mul(n)))
	}
	ok, err := l.tableau.Solve()
	switch {
	case err != nil:
		return nil, nil, err
	case !ok:
		return nil, l.cut(l.tableau.Conflict()), nil
	}
	sum := make([]num.Int, len(l.matrix.Cols))
	for j := range sum {
		sum[j] = l.tableau.Value(j)
	}
	s := newScanner(l.system, sum)
	image := s.rows.Value[len(l.lo)-len(sum):][:len(l.target)]
	hits := slices.EqualFunc(image, l.target, num.Int.Eq)
	if _, c, _ := s.probe(n); c != nil || !hits {
		return nil, nil, errors.New("internal error: a preimage of the target failed its check")
	}
	return sum, nil, nil
}

// reserve asks for the memory that the bounds and values for n points take.
func (l *lifter) reserve(n num.Int) {
	if n.BitLen() <= l.granted {
		return
	}
	l.granted = n.BitLen() + 64
	bits, longest := 0.0, 0
	for _, bounds := range [][]num.Int{l.lo, l.hi, l.target} {
		for _, b := range bounds {
			l.m.Spend(1)
			if !b.IsZero() && !b.IsInf() {
				length := b.BitLen() + l.granted
				bits, longest = bits+float64(length), max(longest, length)
			}
		}
	}
	bits += float64(longest) * float64(len(l.matrix.Rows))
	l.m.ReserveBytes("the preimage of the target", 2*bits/8)
}

// cut states a conflict as an inequality in n.
func (l *lifter) cut(conflict tableau.Conflict) *cut {
	c := &cut{Conflict: conflict}
	add := func(sign int, variables []int, bound []num.Int) {
		for _, v := range variables {
			if image := v - len(bound); image >= 0 {
				c.need = l.m.Made(c.need.AddSigned(-sign, l.target[image]))
			} else {
				c.slope = l.m.Made(c.slope.AddSigned(sign, bound[v]))
			}
		}
	}
	add(1, c.Plus, l.hi)
	add(-1, c.Minus, l.lo)
	return c
}

// project replaces the point of each term by its image. It computes only where
// a point differs from the one before.
func (s *system) project(terms []peel.Term) {
	first := len(s.matrix.Rows) - len(s.target)
	bytes := 0
	for _, v := range s.target {
		bytes += num.Bytes + v.BigBytes()
	}
	s.m.Reserve("the images", len(terms), bytes)
	image, last := make([]num.Int, len(s.target)), make([]num.Int, len(s.matrix.Cols))
	var changed []int
	for k, t := range terms {
		s.m.Spend(len(last) + len(image))
		changed = differences(last, t.Point, changed[:0])
		for _, j := range changed {
			step := s.m.Made(t.Point[j].Sub(last[j]))
			for _, e := range s.matrix.Cols[j] {
				if i := e.At - first; i >= 0 {
					image[i] = s.m.Made(image[i].Add(step.Mul(num.Of(e.Value))))
				}
			}
		}
		last, terms[k].Point = t.Point, slices.Clone(image)
	}
}
