// Package fold states the compressed n-fold program and what may be known
// of it.
package fold

import (
	"fmt"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Program asks for one integer point x_k in each brick, with
//
//	Link x_0 + Link x_1 + ... = Total,   at the least sum of Cost_k · x_k.
//
// A solution is the points end to end, in one slice.
// Engines only read a Program, so its vectors may share storage.
type Program struct {
	A      *sparse.Matrix // nil if each brick has a Shape; then there is a Link, and [Program.Over] makes the program
	Link   *sparse.Matrix // nil is the identity; without rows, the bricks are independent
	Total  []num.Int
	Bricks []Brick

	// General says that the matrices need not be totally unimodular.
	General bool

	// LayerRows is that of the [Huge] program, or 0. [Program.With] forgets it.
	LayerRows int

	starts []start // by brick, if there is no A
}

// A Brick is the set of x with A x = RHS and Min <= x <= Max.
type Brick struct {
	RHS      []num.Int
	Min, Max []num.Int // of full length, infinite where there is no bound, never crossed
	Cost     []num.Int // nil if it is 0
	Shape    *Shape    // nil if the program has an A
}

// Size returns about the work of one pass over the data of b, which grows with the length
// of its right-hand sides.
func (b *Brick) Size() int {
	words := 1
	for _, v := range b.RHS {
		words = max(words, 1+v.BitLen()/64)
	}
	return 1 + 2*words*len(b.Min)
}

// Anchor returns the value from which coordinate j of b is measured: its Min, or else its
// Max, or else 0.
func (b *Brick) Anchor(j int) num.Int {
	switch {
	case !b.Min[j].IsInf():
		return b.Min[j]
	case !b.Max[j].IsInf():
		return b.Max[j]
	}
	return num.Int{}
}

// HasCost reports whether any brick has a cost.
func (p *Program) HasCost() bool {
	for k := range p.Bricks {
		if p.Bricks[k].Cost != nil {
			return true
		}
	}
	return false
}

// Cost returns the cost of the solution x.
func (p *Program) Cost(m *halt.Meter, x []num.Int) (cost num.Int) {
	for k := range p.Bricks {
		cost = cost.Add(frac.Dot(m, p.Bricks[k].Cost, p.Point(x, k)))
	}
	return cost
}

// Linking returns Link, written out if it is the identity.
func (p *Program) Linking() *sparse.Matrix {
	if p.Link != nil {
		return p.Link
	}
	return sparse.Identity(p.Dim())
}

// Worth returns the price of each column, given those of the linking rows. The result
// may be prices itself.
func (p *Program) Worth(prices []num.Int) []num.Int {
	if p.Link == nil {
		return prices
	}
	worth := make([]num.Int, p.Dim())
	for j, col := range p.Link.Cols {
		worth[j] = sparse.Dot(col, prices)
	}
	return worth
}

// Linked returns Link times the point v. The result may be v itself.
func (p *Program) Linked(v []num.Int) []num.Int {
	if p.Link == nil {
		return v
	}
	image := make([]num.Int, len(p.Link.Rows))
	for i, row := range p.Link.Rows {
		image[i] = sparse.Dot(row, v)
	}
	return image
}

// Residual returns what the points of x leave of Total.
func (p *Program) Residual(x []num.Int) []num.Int {
	residual := slices.Clone(p.Total)
	num.SubFrom(residual, p.Linked(p.Sum(x)))
	return residual
}

// Sum returns what the points x of the bricks add up to, by column.
func (p *Program) Sum(x []num.Int) []num.Int {
	sum := make([]num.Int, p.Dim())
	for k := range p.Bricks {
		num.AddTo(Of(&p.Bricks[k], sum), p.Point(x, k))
	}
	return sum
}

// Check returns nil if x is a solution, and otherwise what is wrong with it.
func (p *Program) Check(m *halt.Meter, x []num.Int) error {
	if residual := p.Residual(x); !num.AllZero(residual) {
		return fmt.Errorf("the bricks miss Total at %d", num.Support(residual)[0])
	}
	for k := range p.Bricks {
		b, point := &p.Bricks[k], p.Point(x, k)
		m.Spend(2 * b.Size())
		for i, row := range p.Matrix(k).Rows {
			if !sparse.Dot(row, point).Eq(b.RHS[i]) {
				return fmt.Errorf("brick %d breaks row %d", k, i)
			}
		}
		for j, v := range point {
			if v.Less(b.Min[j]) || b.Max[j].Less(v) {
				return fmt.Errorf("brick %d is out of bounds at %d", k, j)
			}
		}
	}
	return nil
}

// With returns p with each brick changed by edit, which must replace the
// vectors that it changes.
func (p *Program) With(edit func(k int, b *Brick)) *Program {
	q := &Program{A: p.A, Link: p.Link, Total: p.Total, Bricks: slices.Clone(p.Bricks), General: p.General, starts: p.starts}
	for k := range q.Bricks {
		edit(k, &q.Bricks[k])
	}
	return q
}

// WithoutCost returns p with costs of 0.
func (p *Program) WithoutCost() *Program {
	if !p.HasCost() {
		return p
	}
	return p.With(func(_ int, b *Brick) { b.Cost = nil })
}
