package lu

// Elimination has two stages. Peeling takes the pivots that are alone in their
// row or column: they change no other entry, and in the basis of a linear
// program they are most of the pivots. On the nucleus that remains, Markowitz's
// rule (1957) picks among the pivots that are large enough in their column one with
// few neighbours, so that few zeros fill in.

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/sparse"
)

const (
	stability = 3 // a pivot has at most this many bits fewer than the largest entry of its column
	patience  = 4 // the number of lines in which a better pivot is sought

	// A nucleus of more than denseOrder lines is written out in full once the best pivot's
	// lines have one entry in denseShare. Doing so sooner saves time and lets more fill in.
	denseOrder = 16
	denseShare = 8
)

// active is the part of the matrix that is still to be eliminated.
type active[T comparable] struct {
	done               []bool // by row
	rowCount, colCount []int
	byRow              []sparse.Vector[T] // the matrix as given
	pending            []int

	cols             []sparse.Vector[T] // the nucleus
	rows             [][]int            // its pattern
	rowList, colList buckets
	work             []T
	present          []bool
	dense            []T // the nucleus once it has filled in, column by column
}

// peel takes all pivots that are alone in their column or row.
func (f *Factors[T]) peel(cols []sparse.Vector[T]) {
	a, n := &f.active, len(cols)
	a.done, a.rowCount, a.colCount = resize(a.done, n), resize(a.rowCount, n), resize(a.colCount, n)
	if len(a.byRow) != n {
		a.byRow = sparse.Transpose(f.meter, cols, n)
	} else {
		for r := range a.byRow {
			a.byRow[r].Reset()
		}
		for c, col := range cols {
			f.meter.Spend(1 + len(col))
			for _, e := range col {
				a.byRow[e.At].Append(c, e.Value)
			}
		}
	}
	for i := range n { // pending holds a column c as c, and a row r as ^r
		a.rowCount[i] = len(a.byRow[i])
		if a.rowCount[i] == 1 {
			a.pending = append(a.pending, ^i)
		}
	}
	for i := range n {
		a.colCount[i] = len(cols[i])
		if a.colCount[i] == 1 {
			a.pending = append(a.pending, i)
		}
	}
	for len(a.pending) > 0 {
		line := a.pending[len(a.pending)-1]
		a.pending = a.pending[:len(a.pending)-1]
		if c := line; line >= 0 && f.Place[c] < 0 && a.colCount[c] == 1 {
			k := slices.IndexFunc(cols[c], func(e sparse.Entry[T]) bool { return !a.done[e.At] })
			f.peelAt(cols[c][k].At, c, cols[c][k].Value, cols[c])
		} else if r := ^line; line < 0 && !a.done[r] && a.rowCount[r] == 1 {
			row := a.byRow[r]
			k := slices.IndexFunc(row, func(e sparse.Entry[T]) bool { return f.Place[e.At] < 0 })
			f.peelAt(r, row[k].At, row[k].Value, cols[row[k].At])
		}
	}
}

func (f *Factors[T]) peelAt(r, c int, pivot T, col sparse.Vector[T]) {
	if f.field.Exp(pivot) == Negligible {
		return
	}
	a, inv := &f.active, f.field.Inv(pivot)
	a.done[r], f.Place[c] = true, r
	row := a.byRow[r]
	f.meter.Spend(20 + 2*(len(row)+len(col)))
	for _, e := range row {
		j := e.At
		if f.Place[j] < 0 {
			f.upper.add(j, e.Value)
			a.colCount[j]--
			if a.colCount[j] == 1 {
				a.pending = append(a.pending, j)
			}
		}
	}
	f.upper.close(r, inv)
	if a.colCount[c] == 1 {
		return
	}
	for _, e := range col {
		i := e.At
		if !a.done[i] {
			f.lower.add(i, f.field.Mul(e.Value, inv))
			a.rowCount[i]--
			if a.rowCount[i] == 1 {
				a.pending = append(a.pending, ^i)
			}
		}
	}
	var unscaled T
	f.lower.close(r, unscaled)
}

// eliminate factors the nucleus as far as it has pivots.
func (f *Factors[T]) eliminate(cols []sparse.Vector[T]) {
	a, n := &f.active, len(cols)
	if f.upper.Len() == n {
		return
	}
	if len(a.cols) != n {
		a.cols, a.rows, a.work, a.present = make([]sparse.Vector[T], n), make([][]int, n), make([]T, n), make([]bool, n)
	}
	a.rowList.reset(n)
	a.colList.reset(n)
	for r := range a.rows {
		a.rows[r] = a.rows[r][:0]
	}
	for c, col := range cols {
		if f.Place[c] >= 0 {
			continue
		}
		f.meter.Spend(1 + len(col))
		a.cols[c].Reset()
		for _, e := range col {
			r := e.At
			if !a.done[r] && f.field.Exp(e.Value) != Negligible {
				a.cols[c].Append(r, e.Value)
				a.rows[r] = append(a.rows[r], c)
			}
		}
		a.colList.move(c, len(a.cols[c]))
	}
	for r, row := range a.rows {
		a.rowList.move(r, len(row))
	}
	for reserved := 1 << 18; f.upper.Len() < n; {
		r, c := f.choose()
		if r < 0 {
			return
		}
		if left := n - f.upper.Len(); left > denseOrder && denseShare*min(len(a.rows[r]), len(a.cols[c])) > left {
			f.eliminateDense()
			return
		}
		if fill := int(min(int64(len(a.rows[r]))*int64(len(a.cols[c])), 1<<29)); f.Size()+fill > reserved {
			reserved = 2 * (f.Size() + fill)
			f.meter.Reserve("the factored basis", reserved, 64)
		}
		f.pivot(r, c)
	}
}

// choose returns the next pivot, or -1 if the nucleus is zero.
func (f *Factors[T]) choose() (row, col int) {
	a := &f.active
	row, col = -1, -1
	least, tried := int64(math.MaxInt64), 0
	consider := func(c, only int) { // the entries of column c, or just the one in row only
		v, top := a.cols[c], Negligible
		f.meter.Spend(10 + 3*len(v))
		for _, e := range v {
			top = max(top, f.field.Exp(e.Value))
		}
		for _, e := range v {
			fill := int64(len(a.rows[e.At])-1) * int64(len(v)-1)
			if (only < 0 || e.At == only) && fill < least && f.field.Exp(e.Value) >= top-stability {
				row, col, least = e.At, c, fill
			}
		}
	}
	for count := 1; count <= len(a.cols); count++ {
		enough := func() bool {
			return row >= 0 && (tried >= patience || least <= int64(count-1)*int64(count-1))
		}
		for c := a.colList.first[count]; c >= 0; c = a.colList.next[c] {
			consider(c, -1)
			tried++
			if enough() {
				return row, col
			}
		}
		for r := a.rowList.first[count]; r >= 0; r = a.rowList.next[r] {
			for _, c := range a.rows[r] {
				if int64(count-1)*int64(len(a.cols[c])-1) < least {
					consider(c, r)
				}
			}
			tried++
			if enough() {
				return row, col
			}
		}
	}
	return row, col
}

// pivot moves row r and column c from the nucleus to the factors.
func (f *Factors[T]) pivot(r, c int) {
	a := &f.active
	f.Place[c] = r
	inv := f.field.Inv(extract(&a.cols[c], r))
	col := a.cols[c]
	for k := range col {
		e := &col[k]
		e.Value = f.field.Mul(e.Value, inv)
		f.lower.add(e.At, e.Value)
		a.rows[e.At] = without(a.rows[e.At], c)
	}
	for _, j := range a.rows[r] {
		if j != c {
			u := extract(&a.cols[j], r)
			f.upper.add(j, u)
			f.subtract(j, u, col)
			a.colList.move(j, len(a.cols[j]))
		}
	}
	for _, e := range col {
		a.rowList.move(e.At, len(a.rows[e.At]))
	}
	a.rowList.move(r, 0)
	a.colList.move(c, 0)
	var unscaled T
	f.lower.close(r, unscaled)
	f.upper.close(r, inv)
}

// subtract takes u times v from column j of the nucleus.
func (f *Factors[T]) subtract(j int, u T, v sparse.Vector[T]) {
	var zero T
	a := &f.active
	col := a.cols[j]
	f.meter.Spend(10 + 4*(len(col)+len(v)))
	for _, e := range col {
		a.work[e.At], a.present[e.At] = e.Value, true
	}
	f.field.Scatter(a.work, u, v)
	for _, e := range v {
		i := e.At
		if !a.present[i] {
			col.Append(i, zero)
			a.rows[i] = append(a.rows[i], j)
		}
	}
	kept := 0
	for _, e := range col {
		i := e.At
		if f.field.Exp(a.work[i]) == Negligible {
			a.rows[i] = without(a.rows[i], j)
		} else {
			col[kept] = sparse.Entry[T]{At: i, Value: a.work[i]}
			kept++
		}
		a.work[i], a.present[i] = zero, false
	}
	a.cols[j] = col[:kept]
}

// extract removes the entry at index from v and returns it.
func extract[T any](v *sparse.Vector[T], index int) T {
	entries, k := *v, v.Find(index)
	value, last := entries[k].Value, len(entries)-1
	entries[k] = entries[last]
	*v = entries[:last]
	return value
}

// without removes x from the set s.
func without(s []int, x int) []int {
	s[slices.Index(s, x)] = s[len(s)-1]
	return s[:len(s)-1]
}
