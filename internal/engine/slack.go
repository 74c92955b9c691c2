package engine

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// equations is a program without ranges that stands for one with them.
//
// Each row of A that has a range in some type gets a slack column, which takes the
// value of the row. Ranges on the linking rows add one last type, the slack brick,
// which makes up the difference from a fixed Total. If Link is nil, that brick has the
// same coordinates as the others. Otherwise each such row gets a slack column too,
// which is 0 in the others. A totally unimodular A stays so.
type equations struct {
	*fold.Huge
	given *fold.Huge
	rows  []int // of A, one for each of the first slack columns
}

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

func withSlack(m *halt.Meter, h *fold.Huge) *equations {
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
		return &equations{Huge: h, given: h}
	}

	q, links := *h, marked(loose)
	e := &equations{Huge: &q, given: h, rows: marked(ranged)}
	d := h.Dim() + len(e.rows)
	q.Total, q.TotalMax = slices.Clone(h.Total), nil
	for _, i := range links {
		q.Total[i] = num.Int{}.Clamp(h.Total[i], h.TotalMax[i])
	}
	if h.Link == nil {
		for _, i := range e.rows {
			q.Total = append(q.Total, sparse.Dot(h.A.Rows[i], q.Total))
		}
	} else {
		q.Link = widened(m, h.Link, links, d, d+len(links))
		d += len(links)
	}
	q.A = widened(m, h.A, e.rows, h.Dim(), d)

	m.Reserve("the slack columns", len(h.Types)+1, 16*(3*d+len(ranged)))
	q.Types = make([]fold.Type, len(h.Types), len(h.Types)+1)
	for k, t := range h.Types {
		m.Spend(4 * d)
		q.Types[k] = e.widen(t)
	}
	if len(links) > 0 {
		q.Types = append(q.Types, e.slackBrick(m, links))
	}
	return e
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

// widen returns t with the slack columns.
func (e *equations) widen(t fold.Type) fold.Type {
	padded := func(v []num.Int) []num.Int { return append(make([]num.Int, 0, e.Dim()), v...)[:e.Dim()] }
	wide := fold.Type{Count: t.Count, RHS: slices.Clone(t.RHS), Min: padded(t.Min), Max: padded(t.Max)}
	if t.Cost != nil {
		wide.Cost = padded(t.Cost)
	}
	for s, i := range e.rows {
		wide.RHS[i], wide.Min[len(t.Min)+s], wide.Max[len(t.Min)+s] = num.Int{}, t.RHS[i], t.UpperRHS()[i]
	}
	return wide
}

// slackBrick returns the type that takes up the ranges of the given linking rows.
func (e *equations) slackBrick(m *halt.Meter, links []int) fold.Type {
	h, d := e.given, e.Dim()
	t := fold.Type{Count: num.One, RHS: make([]num.Int, len(h.A.Rows)), Min: make([]num.Int, d), Max: make([]num.Int, d)}
	if h.Link != nil {
		for s, i := range links {
			j := d - len(links) + s
			t.Min[j], t.Max[j] = h.Total[i].Sub(e.Total[i]), h.TotalMax[i].Sub(e.Total[i])
		}
		return t
	}
	for _, j := range links {
		t.Min[j], t.Max[j] = e.Total[j].Sub(h.TotalMax[j]), e.Total[j].Sub(h.Total[j])
	}
	for j := h.Dim(); j < d; j++ {
		t.Min[j], t.Max[j] = num.NegInf, num.Inf
	}
	for i, row := range e.A.Rows {
		t.RHS[i] = sparse.Dot(row, e.Total)
		for k := range e.Types {
			t.RHS[i] = t.RHS[i].Sub(m.Made(e.Types[k].RHS[i].Mul(e.Types[k].Count)))
		}
	}
	return t
}

// verdict returns a verdict in the terms of the given program, and passes other errors on.
func (e *equations) verdict(m *halt.Meter, err error) error {
	if e.Huge == e.given {
		return err
	}
	switch v := err.(type) {
	case *fold.Unbounded:
		return &fold.Unbounded{Point: e.narrowed(v.Point), Ray: e.narrowed(v.Ray)}
	case *fold.Infeasible:
		return e.proof(m, *v)
	}
	return err
}

// narrowed returns the sums of the given types, without their slack columns.
func (e *equations) narrowed(x []num.Int) (sums []num.Int) {
	for k := range e.given.Types {
		sums = append(sums, x[k*e.Dim():][:e.given.Dim()]...)
	}
	return sums
}

// proof moves the weight of a proof off the slack. If Link is nil, adding w A to the
// Prices and w to the Duals of every brick changes no proof.
func (e *equations) proof(m *halt.Meter, no fold.Infeasible) *fold.Infeasible {
	h, duals, slack := e.given, no.Duals, len(e.given.Types)
	if h.Link != nil || no.Cause != fold.NoRealPoint && (no.Cause != fold.EmptyBrick || no.Brick != slack) {
		return &no
	}
	prices, w := make([]num.Int, e.Dim()), make([]num.Int, len(h.A.Rows))
	copy(prices, no.Prices)
	switch {
	case len(e.Types) == slack: // no slack brick
		for s, i := range e.rows {
			w[i] = prices[h.Dim()+s]
		}
	case duals == nil:
		return &fold.Infeasible{Cause: fold.Unexplained}
	default: // which frees the slack brick from its rows
		num.SubFrom(w, duals(m, slack))
	}
	no.Cause, no.Prices = fold.NoRealPoint, prices[:h.Dim()]
	for j, column := range h.A.Cols {
		no.Prices[j] = no.Prices[j].Add(sparse.Dot(column, w))
	}
	if duals != nil {
		no.Duals = func(m *halt.Meter, k int) []num.Int {
			y := slices.Clone(duals(m, k))
			num.AddTo(y, w)
			return y
		}
	}
	return &no
}
