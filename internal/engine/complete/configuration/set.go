package configuration

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A set holds the bricks of one type: the integer x with
//
//	rowMin <= A x <= rowMax,   min <= x <= max.
//
// An equation with a slack column is kept as the range that it stands for, with that
// coordinate at 0. An end of a range that the bounds imply is infinite.
type set struct {
	*shape
	index          int // of the type in the huge program
	rowMin, rowMax []num.Int
	min, max       []num.Int
	cost           []num.Int // nil if it is 0
	slacks         []slack
	packing        *packing // nil unless every row is a knapsack
}

// A shape is the matrices that some sets share.
type shape struct {
	a, link *sparse.Matrix
	rows    []vector // of a, as package mip takes them
}

func newShape(m *halt.Meter, of fold.Matrices, links int) *shape {
	rows := sparse.Convert(m, of.A.Rows, func(_, _, v int) num.Int { return num.Of(v) })
	return &shape{of.A, sparse.FromCols(m, of.Linking().Cols, links), rows}
}

func (s *shape) dim() int { return len(s.a.Cols) }

// A slack is a coordinate that only makes up the difference in one equation.
type slack struct {
	row, col int
	sign     int // its entry in that row, 1 or -1
	rhs      num.Int
}

func newSet(m *halt.Meter, shape *shape, t *fold.Type, index int) *set {
	s := &set{
		shape: shape, index: index, rowMin: slices.Clone(t.RHS), rowMax: slices.Clone(t.UpperRHS()),
		min: slices.Clone(t.Min), max: slices.Clone(t.Max),
	}
	if !num.AllZero(t.Cost) {
		s.cost = t.Cost
	}
	m.Spend(4 * s.dim())
	for i, row := range s.a.Rows {
		m.Spend(8 * len(row))
		s.foldSlack(m, i)
		activity := propagate.ActivityOf(m, row, s.min, s.max)
		least, most := activity.Range()
		if !least.Less(s.rowMin[i]) {
			s.rowMin[i] = num.NegInf
		}
		if !s.rowMax[i].Less(most) {
			s.rowMax[i] = num.Inf
		}
	}
	s.packing = newPacking(m, s)
	return s
}

// foldSlack makes row i a range if it is an equation with a slack column.
func (s *set) foldSlack(m *halt.Meter, i int) {
	rhs := s.rowMin[i]
	if !rhs.Eq(s.rowMax[i]) {
		return
	}
	for _, e := range slices.Backward(s.a.Rows[i]) {
		j := e.At
		alone := len(s.a.Cols[j]) == 1 && len(s.link.Cols[j]) == 0 && s.costOf(j).IsZero()
		if alone && (e.Value == 1 || e.Value == -1) {
			least, most := propagate.Times(m, num.Of(e.Value), s.min[j], s.max[j])
			s.rowMin[i], s.rowMax[i] = rhs.Sub(most), rhs.Sub(least)
			s.min[j], s.max[j] = num.Int{}, num.Int{}
			s.slacks = append(s.slacks, slack{row: i, col: j, sign: e.Value, rhs: rhs})
			return
		}
	}
}

// fillSlacks sets the slack coordinates of x, which is the sum of so many bricks.
func (s *set) fillSlacks(x []num.Int, bricks num.Int) {
	for _, k := range s.slacks {
		x[k.col] = num.Int{}
		x[k.col] = k.rhs.Mul(bricks).Sub(sparse.Dot(s.a.Rows[k.row], x)).Mul(num.Of(k.sign))
	}
}

func (s *set) costOf(j int) num.Int {
	if s.cost == nil {
		return num.Int{}
	}
	return s.cost[j]
}

// downClosed reports whether lowering coordinate j, as far as 0, keeps every brick in
// the set and makes none dearer.
func (s *set) downClosed(j int) bool {
	for _, e := range s.a.Cols[j] {
		if e.Value > 0 && !s.rowMin[e.At].IsInf() || e.Value < 0 && !s.rowMax[e.At].IsInf() {
			return false
		}
	}
	return s.min[j].IsZero() && s.costOf(j).Sign() >= 0
}

// isBox reports whether the bounds alone describe the set.
func (s *set) isBox() bool {
	finite := func(end num.Int) bool { return !end.IsInf() }
	return !slices.ContainsFunc(s.rowMin, finite) && !slices.ContainsFunc(s.rowMax, finite)
}

// holds reports whether x is a brick.
func (s *set) holds(m *halt.Meter, x []num.Int) bool {
	for i, row := range s.rows {
		m.Spend(4 * len(row))
		if v := dot(row, x); v.Less(s.rowMin[i]) || s.rowMax[i].Less(v) {
			return false
		}
	}
	return num.Within(x, s.min, s.max)
}

func (s *set) holdsZero() bool { return holdsZero(s.min, s.max) && holdsZero(s.rowMin, s.rowMax) }

// zero returns the brick 0, with its slack coordinates.
func (s *set) zero() []num.Int {
	x := make([]num.Int, s.dim())
	s.fillSlacks(x, num.One)
	return x
}

// holdsZero reports whether each of some ranges holds 0.
func holdsZero(lo, hi []num.Int) bool {
	for i := range lo {
		if lo[i].Sign() > 0 || hi[i].Sign() < 0 {
			return false
		}
	}
	return true
}
