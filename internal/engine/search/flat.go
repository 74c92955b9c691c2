package search

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// flatten writes p out as one program, with the same positions. The linking rows
// come first, and then the rows of each brick in turn. Unlike relax.Flatten it
// eliminates nothing, so it takes any matrix.
func flatten(m *halt.Meter, p *fold.Program) *simplex.Program {
	d, link, entries := p.Dim(), p.Linking().Rows, 0
	for _, rows := range [][]sparse.Vector[int]{link, p.A.Rows} {
		for _, row := range rows {
			entries += len(row)
		}
	}
	m.Reserve("the flat program", len(p.Bricks), 24*entries+48*d+56*len(p.A.Rows))
	n, rows := d*len(p.Bricks), len(link)+len(p.A.Rows)*len(p.Bricks)
	flat := &simplex.Program{
		Cost: make([]num.Int, n),
		Rows: make([]sparse.Vector[num.Int], 0, rows),
		Min:  make([]num.Int, n, n+rows),
		Max:  make([]num.Int, n, n+rows),
	}
	store := make(sparse.Vector[num.Int], 0, entries*len(p.Bricks))
	equation := func(row sparse.Vector[int], from, to int, value num.Int) {
		for k := from; k < to; k++ {
			m.Spend(1 + len(row))
			for _, e := range row {
				store.Append(k*d+e.At, num.Of(e.Value))
			}
		}
		flat.Rows, store = append(flat.Rows, store[:len(store):len(store)]), store[len(store):]
		flat.Min, flat.Max = append(flat.Min, value), append(flat.Max, value)
	}
	for i, row := range link {
		equation(row, 0, len(p.Bricks), p.Total[i])
	}
	for k, b := range p.Bricks {
		m.Spend(1 + d)
		copy(flat.Cost[k*d:], b.Cost)
		copy(flat.Min[k*d:], b.Min)
		copy(flat.Max[k*d:], b.Max)
		for i, row := range p.A.Rows {
			equation(row, k, k+1, b.RHS[i])
		}
	}
	return flat
}

// relaxExactly solves the relaxation of p in its flat form. It starts with each slack
// column in the basis, which spares a pivot for each.
func relaxExactly(m *halt.Meter, p *fold.Program) *simplex.Result {
	flat, link := flatten(m, p), p.Linking()
	n := len(flat.Cost)
	basis := make(simplex.Basis, n+len(flat.Rows))
	for j := range n {
		m.Spend(1)
		switch {
		case !flat.Min[j].IsInf():
			basis[j] = floating.AtMin
		case !flat.Max[j].IsInf():
			basis[j] = floating.AtMax
		default:
			basis[j] = floating.AtZero
		}
	}
	for i, row := range flat.Rows {
		m.Spend(len(row))
		for _, e := range row {
			if j := e.At % p.Dim(); len(p.A.Cols[j])+len(link.Cols[j]) == 1 && flat.Min[e.At].Less(flat.Max[e.At]) {
				basis[e.At], basis[n+i] = floating.Basic, floating.AtMin
				break
			}
		}
	}
	return simplex.Solve(m, flat, basis)
}
