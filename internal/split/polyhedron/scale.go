package polyhedron

// This is Lemma 2.1 for explicit systems. Whether the target lies in n times the
// set is a question of linear inequalities, so a "no" comes with a cut: one
// inequality slope*n >= need that every good n obeys and this n breaks. If the
// slope is positive, the search for the least n jumps to the first that obeys
// the cut, which it then never meets again. Otherwise no larger n obeys it
// either. The number of jumps does not depend on the length of the numbers, and
// no upper bound on n is needed.

import (
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/split/tableau"
)

// A cut says that slope*n >= need, because of the upper bounds of the variables
// in Plus and the lower bounds of those in Minus.
type cut struct {
	tableau.Conflict
	slope, need num.Int
}

// A prober looks for a point of n times the set that gives the target. It is
// asked about growing n >= 1.
type prober interface {
	probe(n num.Int) ([]num.Int, *cut, error)
}

// sum returns an integer point of n times the set that is the target, or that
// the projection takes to it.
func (s *system) sum(n num.Int) ([]num.Int, error) {
	if n.IsZero() {
		return nil, s.emptySum()
	}
	p, err := s.prober()
	if err != nil {
		return nil, err
	}
	sum, c, err := p.probe(n)
	if c != nil {
		return nil, s.wrongCount(n, c)
	}
	return sum, err
}

// fewest returns the least n for which there is a sum, and that sum.
func (s *system) fewest() (sum []num.Int, n num.Int, err error) {
	if num.AllZero(s.target) {
		return nil, n, nil
	}
	p, err := s.prober()
	if err != nil {
		return nil, n, err
	}
	var last *cut
	for n = num.One; ; n = last.need.CeilDiv(last.slope) {
		sum, c, err := p.probe(n)
		switch {
		case c == nil:
			return sum, n, err
		case c.slope.Sign() <= 0:
			return nil, n, s.noCount(last, c)
		}
		s.m.Made(c.need)
		last = c
	}
}

func (s *system) prober() (prober, error) {
	for v, lo := range s.lo {
		if s.hi[v].Less(s.m.Made(lo)) {
			return nil, s.crossed(v)
		}
	}
	if s.projected {
		return newLifter(s)
	}
	return newScanner(s, s.target), nil
}

// A scanner is the prober for a known point: each bound is a cut of its own.
type scanner struct {
	*system
	point []num.Int
	rows  num.Registers // the matrix times the point, then one entry for scaled bounds
	next  int           // the variable of the last cut
}

func newScanner(s *system, point []num.Int) *scanner {
	rows := s.matrix.Rows
	c := &scanner{system: s, point: point, rows: num.Registers{Value: make([]num.Int, len(rows)+1)}}
	longest := 0
	for _, x := range point {
		s.m.Spend(1)
		longest = max(longest, x.BitLen())
	}
	s.m.Reserve("the product of the matrix and the sum", len(rows), longest/8)
	for i, row := range rows {
		for _, e := range row {
			s.m.Spend(1 + longest/64)
			c.rows.AddMul(i, e.Value, point[e.At])
		}
	}
	return c
}

// probe goes once around the variables, from that of the last cut.
func (c *scanner) probe(n num.Int) ([]num.Int, *cut, error) {
	for range c.lo {
		v := c.next
		lo, hi, total := c.lo[v], c.hi[v], c.total(v)
		scaled := c.times(n, lo)
		if total.Less(scaled) {
			return nil, &cut{tableau.Conflict{Minus: []int{v}}, lo.Neg(), total.Clone().Neg()}, nil
		}
		if !hi.Eq(lo) {
			scaled = c.times(n, hi)
		}
		if scaled.Less(total) {
			return nil, &cut{tableau.Conflict{Plus: []int{v}}, hi, total.Clone()}, nil
		}
		c.next = (v + 1) % len(c.lo)
	}
	return c.point, nil, nil
}

// times returns n times a bound. The result is good until the next call.
func (c *scanner) times(n, bound num.Int) num.Int {
	c.m.Spend(1)
	if bound.IsInf() {
		return bound
	}
	last := len(c.rows.Value) - 1
	c.rows.Mul(last, n, bound)
	return c.m.Made(c.rows.Value[last])
}

func (c *scanner) total(v int) num.Int {
	if v < len(c.point) {
		return c.point[v]
	}
	return c.rows.Value[v-len(c.point)]
}
