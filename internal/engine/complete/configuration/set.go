package configuration

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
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
	index          int // of the type in the huge program
	rowMin, rowMax []num.Int
	min, max       []num.Int
	cost           []num.Int // nil if it is 0
	slacks         []slack
	packing        *packing // nil unless every row is a knapsack
}

// A slack is a coordinate that only makes up the difference in one equation.
type slack struct {
	row, col int
	sign     int // its entry in that row, 1 or -1
	rhs      num.Int
}

func newSet(m *halt.Meter, p *problem, t *fold.Type, index int) *set {
	s := &set{
		index: index, rowMin: slices.Clone(t.RHS), rowMax: slices.Clone(t.UpperRHS()),
		min: slices.Clone(t.Min), max: slices.Clone(t.Max),
	}
	if !num.AllZero(t.Cost) {
		s.cost = t.Cost
	}
	m.Spend(4 * p.dim())
	for i, row := range p.a.Rows {
		m.Spend(8 * len(row))
		s.foldSlack(p, i)
		least, most := s.activity(row)
		if !least.Less(s.rowMin[i]) {
			s.rowMin[i] = num.NegInf
		}
		if !s.rowMax[i].Less(most) {
			s.rowMax[i] = num.Inf
		}
	}
	s.packing = newPacking(m, p.a, s)
	return s
}

// foldSlack makes row i a range if it is an equation with a slack column.
func (s *set) foldSlack(p *problem, i int) {
	rhs := s.rowMin[i]
	if !rhs.Eq(s.rowMax[i]) {
		return
	}
	for _, e := range slices.Backward(p.a.Rows[i]) {
		j := e.At
		alone := len(p.a.Cols[j]) == 1 && len(p.link.Cols[j]) == 0 && s.costOf(j).IsZero()
		if alone && (e.Value == 1 || e.Value == -1) {
			least, most := s.activity(sparse.Vector[int]{e})
			s.rowMin[i], s.rowMax[i] = rhs.Sub(most), rhs.Sub(least)
			s.min[j], s.max[j] = num.Int{}, num.Int{}
			s.slacks = append(s.slacks, slack{row: i, col: j, sign: e.Value, rhs: rhs})
			return
		}
	}
}

// fillSlacks sets the slack coordinates of x, which is the sum of so many bricks.
func (s *set) fillSlacks(a *sparse.Matrix, x []num.Int, bricks num.Int) {
	for _, k := range s.slacks {
		x[k.col] = k.rhs.Mul(bricks).Sub(sparse.Dot(a.Rows[k.row], x)).Mul(num.Of(k.sign))
	}
}

// activity returns the least and the greatest value of a row within the bounds.
func (s *set) activity(row sparse.Vector[int]) (least, most num.Int) {
	for _, e := range row {
		lo, hi := s.min[e.At].Mul(num.Of(e.Value)), s.max[e.At].Mul(num.Of(e.Value))
		least, most = least.Add(num.Min(lo, hi)), most.Add(num.Max(lo, hi))
	}
	return least, most
}

func (s *set) costOf(j int) num.Int {
	if s.cost == nil {
		return num.Int{}
	}
	return s.cost[j]
}

// downClosed reports whether lowering coordinate j, as far as 0, keeps every brick in
// the set and makes none dearer.
func (s *set) downClosed(a *sparse.Matrix, j int) bool {
	for _, e := range a.Cols[j] {
		if e.Value > 0 && !s.rowMin[e.At].IsInf() || e.Value < 0 && !s.rowMax[e.At].IsInf() {
			return false
		}
	}
	return s.min[j].IsZero() && s.costOf(j).Sign() >= 0
}

func (s *set) holdsZero() bool { return holdsZero(s.min, s.max) && holdsZero(s.rowMin, s.rowMax) }

// zero returns the brick 0, with its slack coordinates.
func (s *set) zero(a *sparse.Matrix) []num.Int {
	x := make([]num.Int, len(a.Cols))
	s.fillSlacks(a, x, num.One)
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
