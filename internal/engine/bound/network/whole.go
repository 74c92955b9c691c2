package network

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A whole is a program whose rows, those of all its bricks and its linking rows together, are the
// nodes of a graph. They come in that order, and last is the extra node.
type whole struct {
	meter *halt.Meter
	p     *fold.Program
	one   *sparse.Graph // of one brick and the linking rows
}

// Cheapest returns a cheapest solution of p, if that is a minimum-cost flow problem and has one.
// Otherwise it returns nil, which proves nothing.
func Cheapest(m *halt.Meter, p *fold.Program) []num.Int {
	if w := wholeOf(m, p); w != nil {
		x, _ := w.solve()
		return x
	}
	return nil
}

// Duals is Cheapest for the optimal multipliers: those of the rows of each brick, and then of the linking rows.
func Duals(m *halt.Meter, p *fold.Program) []num.Int {
	w := wholeOf(m, p)
	if w == nil {
		return nil
	}
	x, s := w.solve()
	if x == nil {
		return nil
	}
	duals := make([]num.Int, w.node(0, len(w.one.Sign)))
	for k := range p.Bricks {
		for i, sign := range w.one.Sign {
			if m.Spend(4); i < len(p.A.Rows) || k == 0 {
				duals[w.node(k, i)] = num.Int{}.AddSigned(sign, s.Potential(w.node(k, i)).Sub(s.Potential(len(duals))))
			}
		}
	}
	return duals
}

// wholeOf returns p as a graph, or nil if it is none.
func wholeOf(m *halt.Meter, p *fold.Program) *whole {
	link := p.Linking()
	for j, col := range p.A.Cols {
		m.Spend(1)
		if len(col)+len(link.Cols[j]) > 2 {
			return nil
		}
	}
	one := sparse.FromRows(m, slices.Concat(p.A.Rows, link.Rows), p.Dim()).Graph()
	if one == nil || len(p.Bricks) == 0 {
		return nil
	}
	return &whole{m, p, one}
}

// node returns the node that brick k has for node v of the graph of one brick.
func (w *whole) node(k, v int) int {
	rows := len(w.p.A.Rows)
	if v >= rows {
		k = len(w.p.Bricks) - 1
	}
	return k*rows + v
}

func (w *whole) solve() ([]num.Int, *Simplex) {
	p := w.p
	w.meter.Reserve("the network", len(p.Bricks), 32*p.Dim()+20*len(p.A.Rows))
	arcs := len(p.Bricks) * p.Dim()
	g := &sparse.Graph{Tail: make([]int, 0, arcs), Head: make([]int, 0, arcs), Sign: make([]int, w.node(0, len(w.one.Sign)))}
	x, excess := num.Zeros(arcs), w.demands()
	for k, b := range p.Bricks {
		w.meter.Spend(2 * p.Dim())
		for j, least := range b.Min {
			tail, head := w.node(k, w.one.Tail[j]), w.node(k, w.one.Head[j])
			g.Tail, g.Head = append(g.Tail, tail), append(g.Head, head)
			if flow := (num.Int{}).Clamp(least, b.Max[j]); !flow.IsZero() {
				x[k*p.Dim()+j] = flow
				move(excess, tail, head, flow)
			}
		}
	}
	s := New(w.meter, g)
	if s.Minimise(p.Bricks, x, excess) != Optimal {
		return nil, nil
	}
	return x, s
}

// demands returns the excess of each node while no arc has a flow: the net flow that must leave it.
func (w *whole) demands() []num.Int {
	excess := num.Zeros(1 + w.node(0, len(w.one.Sign)))
	require := func(k, first int, sums []num.Int) {
		w.meter.Spend(1 + len(sums))
		for i, v := range sums {
			move(excess, len(excess)-1, w.node(k, first+i), num.Int{}.AddSigned(-w.one.Sign[first+i], v))
		}
	}
	require(0, len(w.p.A.Rows), w.p.Total)
	for k := range w.p.Bricks {
		require(k, 0, w.p.Bricks[k].RHS)
	}
	return excess
}

func move(excess []num.Int, from, to int, amount num.Int) {
	excess[from] = excess[from].Sub(amount)
	excess[to] = excess[to].Add(amount)
}
