package engine

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A widening is the matrices of one shape, with a slack column for each row that has a range in some type.
type widening struct {
	fold.Matrices
	ranged []bool // by row
}

// withSlack returns a program without ranges that has the same solutions, prices and duals as h.
//
// A slack column takes the value of its row, which keeps a matrix totally unimodular. Those of the
// linking rows are one more type, the last.
func withSlack(m *halt.Meter, h *fold.Huge) *fold.Huge {
	shapes := map[fold.Matrices]*widening{}
	for k := range h.Types {
		t, shape := &h.Types[k], h.Matrices(k)
		for i, most := range t.RHSMax {
			if m.Spend(4); most.Eq(t.RHS[i]) {
				continue
			}
			if shapes[shape] == nil {
				shapes[shape] = &widening{ranged: make([]bool, len(t.RHS))}
			}
			shapes[shape].ranged[i] = true
		}
	}
	if len(shapes) == 0 && h.TotalMax == nil {
		return h
	}
	m.Reserve("the slack columns", len(h.Types)+1, 256)
	q := *h
	q.Total, q.TotalMax, q.Types = slices.Clone(h.Total), nil, slices.Clone(h.Types)
	for k := range q.Types {
		if w := shapes[h.Matrices(k)]; w != nil {
			w.widen(m, h.Matrices(k), &q.Types[k])
		}
	}
	slack := fold.Type{Count: num.One, Link: new(sparse.Matrix), Unimodular: true}
	for i, most := range h.TotalMax {
		if !most.Eq(h.Total[i]) {
			slack.Link.Cols = append(slack.Link.Cols, sparse.Vector[int]{{At: i, Value: -1}})
			q.Total[i], slack.Min, slack.Max = num.Int{}, append(slack.Min, h.Total[i]), append(slack.Max, most)
		}
	}
	if slack.Min != nil {
		slack.A = sparse.Empty(len(slack.Min))
		q.Types = append(q.Types, slack)
	}
	return &q
}

// widen gives the slack columns to a type of the given shape.
func (w *widening) widen(m *halt.Meter, shape fold.Matrices, t *fold.Type) {
	if w.A == nil {
		cols := slices.Clone(shape.A.Cols)
		for i, ranged := range w.ranged {
			if ranged {
				cols = append(cols, sparse.Vector[int]{{At: i, Value: -1}})
			}
		}
		w.A, w.Link = sparse.FromCols(m, cols, len(w.ranged)), sparse.Empty(len(cols))
		copy(w.Link.Cols, shape.Linking().Cols)
	}
	d := len(w.A.Cols)
	m.Spend(4 * d)
	rhs, lo, hi := slices.Clone(t.RHS), append(make([]num.Int, 0, d), t.Min...), append(make([]num.Int, 0, d), t.Max...)
	for i, ranged := range w.ranged {
		if ranged {
			rhs[i], lo, hi = num.Int{}, append(lo, t.RHS[i]), append(hi, t.UpperRHS()[i])
		}
	}
	cost := append(make([]num.Int, 0, d), t.Cost...)[:d]
	*t = fold.Type{Count: t.Count, RHS: rhs, Min: lo, Max: hi, Cost: cost, A: w.A, Link: w.Link, Unimodular: shape.Unimodular}
}
