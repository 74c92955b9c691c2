package multiway

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A shape is the columns of some types that have the same equations. They are those of block
// after block, and in each of entry after entry. An entry has as many as it has pieces in any of
// the types.
type shape struct {
	blocks  []*block
	columns [][]int // by block: the first column of each entry that a type holds, and then the end
	width   int
}

// newShape returns the shape of some types. If fixedCells is set, a cell has a column even
// if it is fixed in all of them.
func newShape(m *halt.Meter, blocks []*block, types []int, fixedCells bool) *shape {
	s := &shape{blocks: blocks}
	for _, b := range blocks {
		widths := b.widths(m, types)
		columns := append(make([]int, 0, len(widths)+1), s.width)
		for _, width := range widths {
			if b.parts == nil && (fixedCells || s.width == 0) { // a brick must have a column
				width = max(width, 1)
			}
			s.width += int(width)
			columns = append(columns, s.width)
		}
		s.columns = append(s.columns, columns)
	}
	return s
}

// columnsOf returns those of a block, or nil if s lacks it.
func (s *shape) columnsOf(b *block) []int {
	if i := slices.Index(s.blocks, b); i >= 0 {
		return s.columns[i]
	}
	return nil
}

// matrix returns the columns of type k in the equations of some margins.
func (s *shape) matrix(m *halt.Meter, k int, margins []*block) []sparse.Vector[int] {
	cols := make([]sparse.Vector[int], s.width)
	for i, b := range s.blocks {
		m.Spend(len(margins))
		holders := slices.DeleteFunc(slices.Clone(margins), func(l *block) bool { return l != b && l.parts != b })
		columns, entries := s.columns[i], b.in(k)
		terms := min(len(entries), columns[len(entries)]-columns[0]) * len(holders)
		m.Reserve("the margins' equations", terms, nonzeroBytes)
		free := make(sparse.Vector[int], terms)
		for place, e := range entries {
			m.Spend(2)
			if columns[place] == columns[place+1] {
				continue
			}
			col := free[:0]
			for _, l := range holders {
				m.Spend(8)
				if l == b {
					col.Append(b.rows[e], -1)
				} else if w := l.coefficient(m, e); w != 0 {
					col.Append(l.rows[l.toEntry.at(e)], w)
				}
			}
			free = free[len(col):]
			for j := columns[place]; j < columns[place+1]; j++ {
				cols[j] = slices.Clip(col)
			}
		}
	}
	return cols
}

// A typeWriter writes the bounds and costs of one type after another. Neighbours share the vectors
// that are equal.
type typeWriter struct {
	draft          []num.Int
	min, max, cost fold.Store
	curve          curve
}

// write sets the bounds and costs of t, which has index k and the shape s.
func (w *typeWriter) write(m *halt.Meter, t *fold.Type, s *shape, k int) {
	w.draft = slices.Grow(w.draft[:0], 3*s.width)[:3*s.width]
	lo, hi, cost := w.draft[:s.width], w.draft[s.width:2*s.width], w.draft[2*s.width:]
	for i, b := range s.blocks {
		for place, e := range b.in(k) {
			start, end := s.columns[i][place], s.columns[i][place+1]
			if start == end {
				continue
			}
			m.Spend(curveWork)
			b.curve(e, &w.curve)
			for j := start; j < end; j++ {
				var piece piece
				if j-start < len(w.curve.pieces) {
					piece = w.curve.pieces[j-start]
				}
				put(m, &lo[j], piece.min)
				put(m, &hi[j], piece.max)
				put(m, &cost[j], piece.slope)
			}
		}
	}
	t.Min, t.Max = w.min.Keep(lo), w.max.Keep(hi)
	if !num.AllZero(cost) {
		t.Cost = w.cost.Keep(cost)
	}
}
