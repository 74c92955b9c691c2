package network

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// Solve returns a cheapest solution of p, if the rows of all its bricks and its linking
// rows together are those of a graph. It returns nil if they are not, or if p has no
// cheapest solution.
func Solve(m *halt.Meter, p *fold.Program) []num.Int {
	one := graphOfBrick(m, p)
	rows, links, t := len(p.A.Rows), len(p.Total), len(p.Bricks)
	if one == nil || t == 0 {
		return nil
	}
	m.Reserve("the network", t, 32*p.Dim()+20*rows)

	// The nodes are the rows of each brick, then the linking rows, and last the extra one.
	place := func(k, v int) int {
		if v < rows {
			return k*rows + v
		}
		return (t-1)*rows + v
	}
	all := &sparse.Graph{Tail: make([]int, t*p.Dim()), Head: make([]int, t*p.Dim()), Sign: make([]int, t*rows+links)}
	x, excess := num.Zeros(t*p.Dim()), make([]num.Int, all.Nodes())
	require := func(k, first int, sums []num.Int) {
		for i, v := range sums {
			move(excess, len(excess)-1, place(k, first+i), num.Int{}.AddSigned(-one.Sign[first+i], v))
		}
	}
	require(0, rows, p.Total)
	for k := range p.Bricks {
		b := &p.Bricks[k]
		m.Spend(2 * p.Dim())
		require(k, 0, b.RHS)
		for j, least := range b.Min {
			at := k*p.Dim() + j
			all.Tail[at], all.Head[at] = place(k, one.Tail[j]), place(k, one.Head[j])
			if start := (num.Int{}).Clamp(least, b.Max[j]); !start.IsZero() {
				x[at] = start
				move(excess, all.Tail[at], all.Head[at], start)
			}
		}
	}
	if New(m, all).Minimise(p.Bricks, x, excess) != Optimal {
		return nil
	}
	return x
}

func move(excess []num.Int, from, to int, amount num.Int) {
	excess[from] = excess[from].Sub(amount)
	excess[to] = excess[to].Add(amount)
}

// graphOfBrick returns the graph of A with Link beneath it, or nil.
func graphOfBrick(m *halt.Meter, p *fold.Program) *sparse.Graph {
	link := p.Linking()
	for j, col := range p.A.Cols {
		m.Spend(1)
		if len(col)+len(link.Cols[j]) > 2 {
			return nil
		}
	}
	return sparse.FromRows(m, slices.Concat(p.A.Rows, link.Rows), p.Dim()).Graph()
}
