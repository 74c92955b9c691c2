package peel

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/split/tableau"
)

// A box is the set of roundings of a mean. With up[v] = 1 for a variable that
// is rounded up and 0 otherwise, its points are floor + up, where
//
//	(row i)·up = carry[i] + up[dim+i],   and up[v] = 0 if remainder[v] = 0.
type box struct {
	n         num.Int       // the number of summands
	floor     []num.Int     // by coordinate
	remainder num.Registers // by variable: its total modulo n
	carry     []int         // by row
}

func (b *box) fractional(v int) bool { return !b.remainder.Value[v].IsZero() }

func newBox(m *halt.Meter, a *sparse.Matrix, sum []num.Int, n num.Int) (*box, error) {
	d, rows, each := len(a.Cols), len(a.Rows), words(n)
	reserve(m, rows, sum, each)
	store := make([]num.Int, 2*d+rows)
	b := &box{floor: store[:d], n: n, remainder: num.Registers{Value: store[d:]}, carry: make([]int, rows)}
	for j, total := range sum {
		m.Spend(words(total) + each)
		b.floor[j] = b.remainder.DivMod(j, total, n)
	}
	for i, row := range a.Rows {
		for _, e := range row {
			m.Spend(each)
			if b.fractional(e.At) {
				if e.Value != 1 && e.Value != -1 {
					return nil, &tableau.MinorError{Rows: []int{i}, Cols: []int{e.At}, Entry: e.Value}
				}
				b.remainder.AddMul(d+i, e.Value, b.remainder.Value[e.At])
			}
		}
		m.Spend(1)
		carry, _ := b.remainder.DivMod(d+i, b.remainder.Value[d+i], n).Word() // at most the length of the row
		b.carry[i] = int(carry)
	}
	return b, nil
}

// reserve asks for the memory that a split takes, its terms aside: the search,
// and a few copies of each quotient and of each debt.
func reserve(m *halt.Meter, rows int, sum []num.Int, debtWords int) {
	const perVariable, copies = 24, 3
	total := float64(rows)*float64(debtWords) + perVariable*float64(rows+len(sum))
	for _, v := range sum {
		m.Spend(1)
		if !v.IsZero() {
			total += copies * float64(max(words(v), debtWords))
		}
	}
	m.Stop(limit.Size("the decomposition", len(sum)+rows+1)) // so twice as many arcs fit an int32
	m.ReserveBytes("the decomposition", 8*total)
}
