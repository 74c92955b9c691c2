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
	link, n := p.Linking(), p.Positions()
	lengths, entries := make([]int, len(p.Total)), 0 // of the linking rows, and of all
	for k := range p.Bricks {
		for j, col := range fold.Of(&p.Bricks[k], link.Cols) {
			m.Spend(1 + len(col))
			entries += len(col) + len(p.Matrix(k).Cols[j])
			for _, e := range col {
				lengths[e.At]++
			}
		}
	}
	m.ReserveBytes("the flat program", 24*float64(entries)+56*float64(n+p.Rows()))
	flat := &simplex.Program{
		Cost: make([]num.Int, n),
		Rows: make([]sparse.Vector[num.Int], 0, p.Rows()),
		Min:  append(make([]num.Int, n, n+p.Rows()), p.Total...),
		Max:  append(make([]num.Int, n, n+p.Rows()), p.Total...),
	}
	store := make(sparse.Vector[num.Int], entries)
	addRow := func(length int) { flat.Rows, store = append(flat.Rows, store[:0:length]), store[length:] }
	for _, length := range lengths {
		addRow(length)
	}
	for k, b := range p.Bricks {
		first, a := p.Start(k), p.Matrix(k)
		copy(flat.Cost[first:], b.Cost)
		copy(flat.Min[first:], b.Min)
		copy(flat.Max[first:], b.Max)
		flat.Min, flat.Max = append(flat.Min, b.RHS...), append(flat.Max, b.RHS...)
		for _, row := range a.Rows {
			addRow(len(row))
		}
		for j, col := range fold.Of(&b, link.Cols) {
			m.Spend(2 + len(col) + len(a.Cols[j]))
			for _, e := range col {
				flat.Rows[e.At].Append(first+j, num.Of(e.Value))
			}
			for _, e := range a.Cols[j] {
				flat.Rows[p.FirstRow(k)+e.At].Append(first+j, num.Of(e.Value))
			}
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
			if k, j := p.Locate(e.At); len(p.Matrix(k).Cols[j])+len(link.Cols[p.Bricks[k].First()+j]) == 1 && flat.Min[e.At].Less(flat.Max[e.At]) {
				basis[e.At], basis[n+i] = floating.Basic, floating.AtMin
				break
			}
		}
	}
	return simplex.Solve(m, flat, basis)
}
