package relax

import (
	"slices"
	"sync"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// A Core is what is left of a program when most of its positions are fixed where a given
// point has them: the bricks that can still move.
type Core struct {
	*fold.Program
	X      []num.Int // the given point of those bricks
	Offset num.Int   // the cost of the others

	bricks []int     // in the whole program
	whole  []num.Int // the given point
}

// NewCore returns the core of p around x in which only the open positions may move.
func NewCore(m *halt.Meter, p *fold.Program, x []num.Int, open func(at int) bool) *Core {
	d := p.Dim()
	m.Reserve("a core", len(x), 48)
	c := &Core{Program: &fold.Program{A: p.A, Link: p.Link, Total: slices.Clone(p.Total)}, whole: x}
	kept, frozen := make([]*fold.Brick, len(p.Bricks)), make([]num.Int, d)
	var mu sync.Mutex
	par.Each(m, len(p.Bricks), p.Grain(), func(m *halt.Meter, lo, hi int) {
		s := singletons{a: p.A, free: make([]bool, d), rows: make([]tally, len(p.A.Rows))}
		sum, cost := make([]num.Int, d), num.Int{}
		scratch, store := make([]num.Int, d), fold.Store{}
		for k := lo; k < hi; k++ {
			b, point := &p.Bricks[k], p.Point(x, k)
			m.Spend(3 * b.Size())
			for j := range s.free {
				s.free[j] = open(k*d+j) && b.Min[j].Less(b.Max[j])
			}
			if s.eliminate() {
				least := store.Keep(fixedBut(scratch, point, b.Min, s.free))
				most := store.Keep(fixedBut(scratch, point, b.Max, s.free))
				kept[k] = &fold.Brick{RHS: b.RHS, Min: least, Max: most, Cost: b.Cost}
			} else {
				num.AddTo(sum, point)
				cost = cost.Add(num.Dot(b.Cost, point))
			}
		}
		mu.Lock()
		defer mu.Unlock()
		num.AddTo(frozen, sum)
		c.Offset = c.Offset.Add(cost)
	})
	num.SubFrom(c.Total, p.Linked(frozen))
	for k, b := range kept {
		if b != nil {
			c.bricks, c.Bricks = append(c.bricks, k), append(c.Bricks, *b)
		}
	}
	c.X = make([]num.Int, len(c.bricks)*d)
	par.Each(m, len(c.bricks), p.Grain(), func(m *halt.Meter, lo, hi int) {
		num.Touch(c.Points(c.X, lo, hi))
		for i := lo; i < hi; i++ {
			m.Spend(d)
			copy(c.Point(c.X, i), p.Point(x, c.bricks[i]))
		}
	})
	return c
}

// fixedBut returns, in scratch, the bounds of the free coordinates and a point's values of the others.
func fixedBut(scratch, point, bounds []num.Int, free []bool) []num.Int {
	for j, v := range point {
		if free[j] {
			v = bounds[j]
		}
		num.Put(&scratch[j], v)
	}
	return scratch
}

// Whole returns the solution of the whole program that goes with y, one of the core.
func (c *Core) Whole(y []num.Int) []num.Int { return c.into(slices.Clone(c.whole), y) }

// into writes y, a vector over the core, into one over the whole program.
func (c *Core) into(whole, y []num.Int) []num.Int {
	for i, k := range c.bricks {
		copy(c.Point(whole, k), c.Point(y, i))
	}
	return whole
}

// Core returns the core in which the positions with a reduced cost of at most room may
// move. Every solution outside it costs at least beyond.
func (l *Lagrangian) Core(m *halt.Meter, p *fold.Program, room num.Int) (c *Core, beyond num.Int) {
	return l.Around(m, p, l.X, room)
}

// Around is Core with the other positions fixed where x has them. Then beyond proves nothing.
func (l *Lagrangian) Around(m *halt.Meter, p *fold.Program, x []num.Int, room num.Int) (c *Core, beyond num.Int) {
	least := num.Inf
	for _, r := range l.Reduced {
		m.Spend(1)
		if size := r.Abs(); room.Less(size) && size.Less(least) {
			least = size
		}
	}
	return NewCore(m, p, x, func(at int) bool { return !room.Less(l.Reduced[at].Abs()) }), l.costAt(least)
}

// singletons finds the coordinates of a brick that cannot move, because they are the only
// free one of an equation.
type singletons struct {
	a     *sparse.Matrix
	free  []bool
	rows  []tally
	stack []int
}

// A tally counts the free coordinates of a row. If there is one, their sum names it.
type tally struct{ count, sum int }

// eliminate takes such coordinates out of free, and reports whether any others are left.
func (s *singletons) eliminate() bool {
	clear(s.rows)
	left := 0
	for j, free := range s.free {
		if free {
			left++
			s.count(j, 1)
		}
	}
	for len(s.stack) > 0 {
		row := s.rows[s.stack[len(s.stack)-1]]
		s.stack = s.stack[:len(s.stack)-1]
		if row.count == 1 {
			left--
			s.free[row.sum] = false
			s.count(row.sum, -1)
		}
	}
	return left > 0
}

func (s *singletons) count(j, change int) {
	for _, e := range s.a.Cols[j] {
		row := &s.rows[e.At]
		row.count, row.sum = row.count+change, row.sum+change*j
		if row.count == 1 {
			s.stack = append(s.stack, e.At)
		}
	}
}
