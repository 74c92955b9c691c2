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
//	(row i)·up = carry[i] + up[dim+i],   and up[v] = 0 if rest[v] = 0.
type box struct {
	floor []num.Int     // by coordinate
	rest  num.Registers // by variable: its total modulo n
	carry []int         // by row
}

func (b *box) fractional(v int) bool { return !b.rest.Value[v].IsZero() }

func newBox(work *halt.Meter, a *sparse.Matrix, sum []num.Int, n num.Int) (*box, error) {
	d, m, each := len(a.Cols), len(a.Rows), words(n)
	reserve(work, m, sum, each)
	store := make([]num.Int, 2*d+m)
	b := &box{floor: store[:d], rest: num.Registers{Value: store[d:]}, carry: make([]int, m)}
	for j, total := range sum {
		work.Spend(words(total) + each)
		b.floor[j] = b.rest.DivMod(j, total, n)
	}
	for i, row := range a.Rows {
		for _, e := range row {
			work.Spend(each)
			if b.fractional(e.At) {
				if e.Value != 1 && e.Value != -1 {
					return nil, &tableau.MinorError{Rows: []int{i}, Cols: []int{e.At}}
				}
				b.rest.AddMul(d+i, e.Value, b.rest.Value[e.At])
			}
		}
		work.Spend(1)
		carry, _ := b.rest.DivMod(d+i, b.rest.Value[d+i], n).Word() // at most the length of the row
		b.carry[i] = int(carry)
	}
	return b, nil
}

// reserve asks for the memory that a split takes, its terms aside: the search,
// and a few copies of each quotient and of each debt.
func reserve(work *halt.Meter, rows int, sum []num.Int, debtWords int) {
	const perVariable, copies = 24, 3
	total := float64(rows)*float64(debtWords) + perVariable*float64(rows+len(sum))
	for _, v := range sum {
		if work.Spend(1); !v.IsZero() {
			total += copies * float64(max(words(v), debtWords))
		}
	}
	work.Stop(limit.Size("the decomposition", len(sum)+rows+1)) // so twice as many arcs fit an int32
	work.Stop(limit.Memory("the decomposition", 8*total))
}
