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

	bricks []int         // in the whole program
	of     *fold.Program // the whole program
	whole  []num.Int     // the given point
}

// NewCore returns the core of p around x in which only the open positions may move.
func NewCore(m *halt.Meter, p *fold.Program, x []num.Int, open func(at int) bool) *Core {
	d := p.Dim()
	m.Reserve("a core", len(x), 48)
	c := &Core{of: p, whole: x}
	kept, frozen := make([]*fold.Brick, len(p.Bricks)), make([]num.Int, d)
	var mu sync.Mutex
	par.Each(m, len(p.Bricks), p.Grain(), func(m *halt.Meter, lo, hi int) {
		s := new(singletons)
		sum, cost := make([]num.Int, d), num.Int{}
		scratch, store := make([]num.Int, d), fold.Store{}
		for k := lo; k < hi; k++ {
			b, point := &p.Bricks[k], p.Point(x, k)
			m.Spend(3 * b.Size())
			s.free = s.free[:0]
			for j, first := 0, p.Start(k); j < len(point); j++ {
				s.free = append(s.free, open(first+j) && b.Min[j].Less(b.Max[j]))
			}
			if s.eliminate(p.Matrix(k)) {
				least := store.Keep(fixedBut(scratch, point, b.Min, s.free))
				most := store.Keep(fixedBut(scratch, point, b.Max, s.free))
				kept[k] = &fold.Brick{RHS: b.RHS, Min: least, Max: most, Cost: b.Cost, Shape: b.Shape}
			} else {
				num.AddTo(fold.Of(b, sum), point)
				cost = cost.Add(num.Dot(b.Cost, point))
			}
		}
		mu.Lock()
		defer mu.Unlock()
		num.AddTo(frozen, sum)
		c.Offset = c.Offset.Add(cost)
	})
	var bricks []fold.Brick
	for k, b := range kept {
		if b != nil {
			c.bricks, bricks = append(c.bricks, k), append(bricks, *b)
		}
	}
	c.Program = p.Over(bricks)
	c.Total, c.X = slices.Clone(p.Total), make([]num.Int, c.Positions())
	num.SubFrom(c.Total, p.Linked(frozen))
	par.Each(m, len(c.bricks), p.Grain(), func(m *halt.Meter, lo, hi int) {
		num.Touch(c.Points(c.X, lo, hi))
		for i := lo; i < hi; i++ {
			m.Spend(copy(c.Point(c.X, i), p.Point(x, c.bricks[i])))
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
	return scratch[:len(point)]
}

// Whole returns the solution of the whole program that goes with y, one of the core.
func (c *Core) Whole(y []num.Int) []num.Int { return c.into(slices.Clone(c.whole), y) }

// into writes y, a vector over the core, into one over the whole program.
func (c *Core) into(whole, y []num.Int) []num.Int {
	for i, k := range c.bricks {
		copy(c.of.Point(whole, k), c.Point(y, i))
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
func (s *singletons) eliminate(a *sparse.Matrix) bool {
	s.a, s.rows = a, append(s.rows[:0], make([]tally, len(a.Rows))...)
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
