package floating

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

// matrix holds the entries by column and by row. Each row has the variables that can
// enter the basis in front, so that pricing passes over the basic and the fixed ones.
type matrix struct {
	n       int
	cols    []sparse.Vector[float64] // with the column -e_i for the value of row i
	rows    [][]rowEntry             // without those
	movable []bool                   // by variable: it is neither basic nor fixed
	front   []int32                  // by row: how many of its variables are movable

	// The entries are numbered column by column.
	first []int32 // the number of each column's first entry
	place []int32 // where in its row each entry is
}

type rowEntry struct {
	at, number int32
	value      float64
}

func newMatrix(m *halt.Meter, rows []sparse.Vector[float64], n int) matrix {
	all, entries := n+len(rows), 0
	for _, row := range rows {
		entries += len(row)
	}
	a := matrix{
		n: n, cols: sparse.Transpose(m, rows, all), rows: make([][]rowEntry, len(rows)), movable: make([]bool, all),
		front: make([]int32, len(rows)), first: make([]int32, 0, n), place: make([]int32, 0, entries),
	}
	store, units := make([]rowEntry, entries), make(sparse.Vector[float64], len(rows))
	for i, row := range rows {
		a.rows[i], store = store[:0:len(row)], store[len(row):]
		units[i] = sparse.Entry[float64]{At: i, Value: -1}
		a.cols[n+i] = units[i : i+1]
	}
	for j, col := range a.cols[:n] {
		m.Spend(1 + 3*len(col))
		a.enterInRows(j)
	}
	return a
}

func (a *matrix) enterInRows(j int) {
	a.first = append(a.first, int32(len(a.place)))
	for _, e := range a.cols[j] {
		a.rows[e.At] = append(a.rows[e.At], rowEntry{int32(j), int32(len(a.place)), e.Value})
		a.place = append(a.place, int32(len(a.rows[e.At])-1))
	}
}

func (a *matrix) appendColumn(col sparse.Vector[float64]) {
	a.cols, a.movable = slices.Insert(a.cols, a.n, col), slices.Insert(a.movable, a.n, false)
	a.enterInRows(a.n)
	a.n++
}

func (a *matrix) setMovable(j int, movable bool) {
	if a.movable[j] != movable {
		a.toggle(j)
	}
}

// toggle moves variable j into the front of its rows, or out of it.
func (a *matrix) toggle(j int) {
	a.movable[j] = !a.movable[j]
	if j >= a.n {
		return
	}
	for k, e := range a.cols[j] {
		from, to := a.place[int(a.first[j])+k], a.front[e.At]
		if a.movable[j] {
			a.front[e.At]++
		} else {
			a.front[e.At]--
			to--
		}
		row := a.rows[e.At]
		row[from], row[to] = row[to], row[from]
		a.place[row[from].number], a.place[row[to].number] = from, to
	}
}
