package network

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// With more than mostBricks bricks for each linking row, the simplex method takes more pivots to settle the prices of
// those rows than the methods of package relax take passes, whose work is in proportion to the bricks.
const mostBricks = 1 << 12

// Cheapest returns a cheapest solution of p, if its rows, those of all its bricks and its linking rows together,
// are the nodes of a graph. It returns nil, which proves nothing, if they are not, if there is no such solution,
// or if the bricks are too many.
func Cheapest(m *halt.Meter, p *fold.Program) []num.Int {
	if p.A != nil && len(p.Total) > 0 && len(p.Bricks) > mostBricks*len(p.Total) {
		return nil
	}
	x, _, _ := solve(m, p)
	return x
}

// Duals is Cheapest for the optimal multipliers: those of the rows of each brick, and then of the linking rows.
func Duals(m *halt.Meter, p *fold.Program) []num.Int {
	x, g, s := solve(m, p)
	if x == nil {
		return nil
	}
	duals := make([]num.Int, p.Rows())
	for i, sign := range g.Sign {
		m.Spend(4)
		duals[i] = num.Int{}.AddSigned(sign, s.Potential(i).Sub(s.Potential(len(duals))))
	}
	return append(duals[len(p.Total):], duals[:len(p.Total)]...)
}

func solve(m *halt.Meter, p *fold.Program) (x []num.Int, g *sparse.Graph, s *Simplex) {
	if g = graphOf(m, p); g == nil {
		return nil, nil, nil
	}
	x, excess := num.Zeros(p.Positions()), num.Zeros(g.Nodes())
	move := func(from, to int, amount num.Int) {
		excess[from], excess[to] = excess[from].Sub(amount), excess[to].Add(amount)
	}
	require := func(first int, sums []num.Int) {
		for i, v := range sums {
			move(len(excess)-1, first+i, num.Int{}.AddSigned(-g.Sign[first+i], v))
		}
	}
	require(0, p.Total)
	for k, b := range p.Bricks {
		m.Spend(b.Size())
		require(p.FirstRow(k), b.RHS)
		for j, least := range b.Min {
			if at, flow := p.Start(k)+j, (num.Int{}).Clamp(least, b.Max[j]); !flow.IsZero() {
				x[at] = flow
				move(g.Tail[at], g.Head[at], flow)
			}
		}
	}
	if s = New(m, g); s.Minimise(p.Bricks, x, excess) != Optimal {
		return nil, nil, nil
	}
	return x, g, s
}

// graphOf returns the graph of p, with a node for each row and an arc for each position, or nil. It makes
// that of one brick of each shape, and copies it.
func graphOf(m *halt.Meter, p *fold.Program) *sparse.Graph {
	link, links := p.Linking(), len(p.Total)
	rows, firstRow := slices.Clone(link.Rows), map[*fold.Shape]int{}
	for k := range p.Bricks {
		b, a := &p.Bricks[k], p.Matrix(k)
		if _, seen := firstRow[b.Shape]; seen {
			continue
		}
		for j, col := range a.Cols {
			m.Spend(4)
			if len(col)+len(link.Cols[b.First()+j]) > 2 {
				return nil
			}
		}
		firstRow[b.Shape] = len(rows)
		for _, row := range a.Rows {
			rows = append(rows, row.Shifted(b.First()))
		}
	}
	one := sparse.FromRows(m, rows, p.Dim()).Graph()
	if one == nil || p.Positions() == 0 {
		return nil
	}
	m.Reserve("the network", p.Positions()+p.Rows(), 32)
	g := &sparse.Graph{Tail: make([]int, 0, p.Positions()), Head: make([]int, 0, p.Positions()), Sign: slices.Clone(one.Sign[:links])}
	for k := range p.Bricks {
		b := &p.Bricks[k]
		m.Spend(2 * len(b.Min))
		first, own := firstRow[b.Shape], p.FirstRow(k)
		node := func(v int) int {
			switch {
			case v == len(rows):
				return p.Rows()
			case v >= links:
				return v - first + own
			}
			return v
		}
		g.Sign = append(g.Sign, one.Sign[first:][:len(b.RHS)]...)
		for j := b.First(); j < b.First()+len(b.Min); j++ {
			g.Tail, g.Head = append(g.Tail, node(one.Tail[j])), append(g.Head, node(one.Head[j]))
		}
	}
	return g
}
