package knapsack

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

// A System is the integer x with Min <= x <= Max whose rows lie between RowMin and RowMax.
// Its entries may have either sign. No sum of a row's terms, and no end of a range, is
// longer than ValueBits.
type System struct {
	Cols           []sparse.Vector[int]
	Min, Max       []int64
	RowMin, RowMax []int64
}

// Points visits the points of the system in lexicographic order, with at most about that
// much work, until the visitor returns false. It reports whether it visited them all. The
// visitor must not keep x.
func (s *System) Points(m *halt.Meter, work int64, visit func(x []int64) bool) (all bool) {
	w := &walk{
		System: s, meter: m, deadline: m.Spent() + work, visit: visit, x: make([]int64, len(s.Cols)),
		least: make([]int64, len(s.RowMin)), most: make([]int64, len(s.RowMin)),
	}
	for j := range s.Cols {
		w.shift(j, s.Min[j], s.Max[j], 1)
	}
	for i := range s.RowMin {
		if w.least[i] > s.RowMax[i] || w.most[i] < s.RowMin[i] {
			return true
		}
	}
	return w.from(0)
}

// A walk fixes one coordinate after another, to the values that leave each row within reach.
type walk struct {
	*System
	meter       *halt.Meter
	deadline    int64
	visit       func(x []int64) bool
	x           []int64
	least, most []int64 // by row: what it can still come to
}

// shift adds to the rows, with a sign, what coordinate j gives them between lo and hi.
func (w *walk) shift(j int, lo, hi, sign int64) {
	for _, e := range w.Cols[j] {
		a, b := int64(e.Value)*lo, int64(e.Value)*hi
		w.least[e.At] += sign * min(a, b)
		w.most[e.At] += sign * max(a, b)
	}
}

func (w *walk) from(j int) (all bool) {
	if j == len(w.x) {
		return w.visit(w.x)
	}
	w.meter.Spend(8 + 8*len(w.Cols[j]))
	w.shift(j, w.Min[j], w.Max[j], -1)
	lo, hi := w.Min[j], w.Max[j]
	for _, e := range w.Cols[j] {
		a, below, above := int64(e.Value), w.RowMin[e.At]-w.most[e.At], w.RowMax[e.At]-w.least[e.At]
		if a < 0 {
			a, below, above = -a, -above, -below
		}
		lo, hi = max(lo, -floorDiv(-below, a)), min(hi, floorDiv(above, a))
	}
	for v := lo; v <= hi; v++ {
		w.x[j] = v
		w.shift(j, v, v, 1)
		if w.meter.Spent() > w.deadline || !w.from(j+1) {
			return false
		}
		w.shift(j, v, v, -1)
	}
	w.shift(j, w.Min[j], w.Max[j], 1)
	return true
}

// floorDiv returns a/b rounded down, for a positive b.
func floorDiv(a, b int64) int64 {
	q := a / b
	if q*b > a {
		q--
	}
	return q
}
