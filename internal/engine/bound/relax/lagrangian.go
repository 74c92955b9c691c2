package relax

import (
	"math"
	"slices"
	"sync"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/heap"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// A Lagrangian is the relaxation in which the linking rows are priced instead of enforced.
// It proves that every solution x costs
//
//	(Value + the sum of |Reduced| times |x - X| over all positions) / Scale.
//
// Value is minus infinity, and proves nothing, if some brick has no cheapest point.
type Lagrangian struct {
	Prices       frac.Vector // its denominator is the Scale
	Scale, Value num.Int
	X            []num.Int // a cheapest point of each brick, at the prices
	Reduced      []num.Int // by position; 0 for one that is fixed
}

// price returns the Lagrangian of p at the given prices. Each brick starts from its point
// in x, and stays there if that is a cheapest one.
func price(m *halt.Meter, shape *brick.Shape, p *fold.Program, prices frac.Vector, x []num.Int) *Lagrangian {
	m.Reserve("the reduced costs", len(x), 32+prices.Den.BitLen()/4)
	l := &Lagrangian{Prices: prices, Scale: prices.Den, Value: num.Dot(prices.Num, p.Total), X: make([]num.Int, len(x)), Reduced: make([]num.Int, len(x))}
	worth := p.Worth(prices.Num)
	var mu sync.Mutex
	par.Each(m, len(p.Bricks), p.Grain(), func(m *halt.Meter, lo, hi int) {
		solvers, sum := shape.Solvers(m), num.Int{}
		num.Touch(p.Points(l.X, lo, hi))
		num.Touch(p.Points(l.Reduced, lo, hi))
		for k := lo; k < hi; k++ {
			b, point, cost := &p.Bricks[k], p.Point(l.X, k), p.Point(l.Reduced, k)
			m.Spend(b.Size())
			m.Long(l.Scale.BitLen() * len(cost) / 8)
			copy(point, p.Point(x, k))
			num.SubFrom(cost, fold.Of(b, worth))
			solver := solvers(b)
			num.AddMul(cost, l.Scale, b.Cost)
			if solver.Minimise(point, b.Min, b.Max, cost) {
				sum = sum.Add(num.Dot(point, cost))
			} else {
				sum = num.NegInf
			}
			duals := solver.Duals()
			for j, col := range p.Matrix(k).Cols {
				reduced := num.Int{}
				if b.Min[j].Less(b.Max[j]) {
					reduced = cost[j].Sub(sparse.Dot(col, duals))
				}
				num.Put(&cost[j], reduced)
			}
		}
		mu.Lock()
		defer mu.Unlock()
		l.Value = l.Value.Add(sum)
	})
	return l
}

// Bound returns the least cost that a solution can have.
func (l *Lagrangian) Bound() num.Int { return l.costAt(num.Int{}) }

// costAt returns the least integer cost that is at least excess/Scale above the value.
func (l *Lagrangian) costAt(excess num.Int) num.Int {
	sum := l.Value.Add(excess)
	if sum.IsInf() {
		return sum
	}
	return sum.CeilDiv(l.Scale)
}

// Room returns the greatest reduced cost that a solution which costs at most cost can afford.
func (l *Lagrangian) Room(cost num.Int) num.Int { return cost.Mul(l.Scale).Sub(l.Value) }

// RoomFor returns about the least room that admits n positions with a reduced cost other than 0.
func (l *Lagrangian) RoomFor(m *halt.Meter, p *fold.Program, n int) (room num.Int) {
	positions, _ := l.least(m, p, 1, n, func(_, _ int, size float64) float64 { return size })
	for _, at := range positions {
		room = num.Max(room, l.Reduced[at].Abs())
	}
	return room
}

// least divides the positions of p into groups by their columns, and returns the n with the least keys
// in each, among those whose reduced cost is not 0. A key is made from the size of that cost. It also
// reports whether those are all.
func (l *Lagrangian) least(m *halt.Meter, p *fold.Program, groups, n int, key func(k, at int, size float64) float64) (positions []int, all bool) {
	heaps := slices.Repeat([]heap.Heap[sparse.Entry[float64]]{{Less: func(a, b sparse.Entry[float64]) bool { return a.Value > b.Value }}}, groups)
	all = true
	for k := range p.Bricks {
		first, column := p.Start(k), p.Bricks[k].First()
		m.Spend(4 * len(p.Bricks[k].Min))
		for j, r := range p.Point(l.Reduced, k) {
			if r.IsZero() {
				continue
			}
			kept, e := &heaps[min(column+j, groups-1)], sparse.Entry[float64]{At: first + j, Value: key(k, first+j, math.Abs(r.Float()))}
			if kept.Len() < n {
				kept.Push(e)
				continue
			}
			all = false
			if e.Value < kept.Min().Value {
				kept.ReplaceMin(e)
			}
		}
	}
	for _, kept := range heaps {
		for _, e := range kept.Items {
			positions = append(positions, e.At)
		}
	}
	return positions, all
}
