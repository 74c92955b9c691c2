package front

import (
	"math/big"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// fillWork is the work of writing one word of a result into fresh memory.
const fillWork = 4

// mostBlank is a little more than the entries that a core writes at a time, unless one term has more.
const mostBlank = 20_000

// A writer writes some of the terms of a result.
type writer[T any] struct {
	terms []T
	lines [][]*big.Int
	cells []*big.Int
	arena num.Arena
}

// write returns the terms of the types of p with numbers of their own, and lets go of the engine's.
func (f Form[T]) write(m *halt.Meter, p *audit.Problem, found engine.Terms) [][]T {
	count := func(lo, hi int) (terms, lines, cells int) {
		for k := lo; k < hi; k++ {
			rows, cols := p.Shape(k)
			terms, lines, cells = terms+len(found[k]), lines+len(found[k])*rows, cells+len(found[k])*rows*cols
		}
		return terms, lines, cells
	}
	allTerms, allLines, allCells := count(0, p.Types)
	m.ReserveBytes("the solution", resultBytes(m, p, found))
	grain := 1 + int(float64(p.Grain())*float64(p.Types)/float64(1+allTerms))

	var blank writer[T] // for touched, if the result is large
	if grain < p.Types {
		blank.lines, blank.cells = make([][]*big.Int, mostBlank/(1+allCells/(1+allLines))), make([]*big.Int, mostBlank)
	}
	types := make([][]T, p.Types)
	par.Each(m, p.Types, grain, func(m *halt.Meter, lo, hi int) {
		n, lines, cells := count(lo, hi)
		w := writer[T]{terms: make([]T, n), lines: touched(lines, blank.lines), cells: touched(cells, blank.cells)}
		w.arena.Grow(n + cells)
		for k := lo; k < hi; k++ {
			if len(found[k]) == 0 {
				continue
			}
			rows, cols := p.Shape(k)
			types[k] = cut(&w.terms, len(found[k]))
			for i, term := range found[k] {
				types[k][i] = f.Make(w.copyOf(m, term, rows, cols))
			}
			found[k] = nil
		}
	})
	return types
}

// copyOf returns a term as a matrix of that shape. Its point may have further columns.
func (w *writer[T]) copyOf(m *halt.Meter, term fold.Term, rows, cols int) audit.Term {
	point, entries := cut(&w.lines, rows), cut(&w.cells, rows*cols)
	if stride := len(term.Point) / rows; stride == cols {
		m.Spend(fillWork * w.arena.Fill(entries, term.Point))
	} else {
		for r := range rows {
			m.Spend(fillWork * w.arena.Fill(entries[r*cols:], term.Point[r*stride:][:cols]))
		}
	}
	for r := range point {
		point[r] = entries[r*cols : (r+1)*cols : (r+1)*cols]
	}
	return audit.Term{Count: w.arena.Big(m.Made(term.Count)), Point: point}
}

// resultBytes returns about how much memory the terms take once they are written out.
func resultBytes(m *halt.Meter, p *audit.Problem, found engine.Terms) (bytes float64) {
	const termBytes, rowBytes = 32, 24
	parts := make([]float64, 1+p.Types/p.Grain())
	par.Each(m, p.Types, p.Grain(), func(m *halt.Meter, lo, hi int) {
		for k := lo; k < hi; k++ {
			if len(found[k]) == 0 {
				continue
			}
			first := found[k][0]
			rows, _ := p.Shape(k)
			m.Spend(len(first.Point))
			each := int64(termBytes + rowBytes*rows + first.Count.BigBytes())
			for _, v := range first.Point {
				each += int64(v.BigBytes())
			}
			parts[lo/p.Grain()] += float64(each) * float64(len(found[k]))
		}
	})
	for _, part := range parts {
		bytes += part
	}
	return bytes
}

// cut takes the first n entries off a slice. They have no room to grow into the others.
func cut[T any](from *[]T, n int) []T {
	head := (*from)[:n:n]
	*from = (*from)[n:]
	return head
}

// touched is [num.Zeros] for vectors of pointers, given some zeros. While the garbage collector runs, an
// assignment reads a pointer before it writes one, but a copy into a new vector does not.
func touched[T any](n int, blank []T) []T {
	v := make([]T, n)
	copy(v, blank)
	return v
}
