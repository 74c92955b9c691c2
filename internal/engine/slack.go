package engine

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// markRanges sets the flag of each row whose ends differ.
func markRanges(flags []bool, lo, hi []num.Int) {
	for i, v := range hi {
		flags[i] = flags[i] || !v.Eq(lo[i])
	}
}

func marked(flags []bool) (rows []int) {
	for i, set := range flags {
		if set {
			rows = append(rows, i)
		}
	}
	return rows
}

// withSlack returns a program without ranges that has the same solutions, prices and duals as h.
//
// Each row of A that has a range in some type gets a slack column, which takes the value of the
// row. So does each linking row with a range. That column is 0 in all types but one more, the last.
// A totally unimodular A stays so.
func withSlack(m *halt.Meter, h *fold.Huge) *fold.Huge {
	ranged, loose, stated := make([]bool, len(h.A.Rows)), make([]bool, len(h.Total)), h.TotalMax != nil
	markRanges(loose, h.Total, h.TotalMax)
	for k := range h.Types {
		if t := &h.Types[k]; t.RHSMax != nil {
			m.Spend(len(ranged))
			markRanges(ranged, t.RHS, t.RHSMax)
			stated = true
		}
	}
	if !stated {
		return h
	}
	q, rows, links := *h, marked(ranged), marked(loose)
	first := h.Dim() + len(rows)
	d := first + len(links)
	q.A, q.Link = widened(m, h.A, rows, h.Dim(), d), widened(m, cmp.Or(h.Link, sparse.Identity(h.Dim())), links, first, d)
	q.Total, q.TotalMax, q.Types = slices.Clone(h.Total), nil, make([]fold.Type, len(h.Types), len(h.Types)+1)
	m.Reserve("the slack columns", len(h.Types)+1, 16*(3*d+len(ranged)))
	padded := func(v []num.Int) []num.Int { return append(make([]num.Int, 0, d), v...)[:d] }
	for k, t := range h.Types {
		m.Spend(4 * d)
		wide := fold.Type{Count: t.Count, RHS: slices.Clone(t.RHS), Min: padded(t.Min), Max: padded(t.Max), Cost: padded(t.Cost)}
		for s, i := range rows {
			wide.RHS[i], wide.Min[h.Dim()+s], wide.Max[h.Dim()+s] = num.Int{}, t.RHS[i], t.UpperRHS()[i]
		}
		q.Types[k] = wide
	}
	if len(links) > 0 {
		slack := fold.Type{Count: num.One, RHS: make([]num.Int, len(ranged)), Min: padded(nil), Max: padded(nil)}
		for s, i := range links {
			q.Total[i], slack.Min[first+s], slack.Max[first+s] = num.Int{}, h.Total[i], h.TotalMax[i]
		}
		q.Types = append(q.Types, slack)
	}
	return &q
}

// widened returns a with that many columns. From the first on, they hold a -1 in each
// of the given rows.
func widened(m *halt.Meter, a *sparse.Matrix, rows []int, first, columns int) *sparse.Matrix {
	b := &sparse.Matrix{Rows: slices.Clone(a.Rows), Cols: make([]sparse.Vector[int], columns)}
	copy(b.Cols, a.Cols)
	for s, i := range rows {
		m.Spend(1 + len(b.Rows[i]))
		b.Rows[i] = append(slices.Clip(b.Rows[i]), sparse.Entry[int]{At: first + s, Value: -1})
		b.Cols[first+s] = sparse.Vector[int]{{At: i, Value: -1}}
	}
	return b
}
