// Package fold states the compressed n-fold program and what an engine may say
// about it. It is all that the two engines share.
package fold

import (
	"context"
	"fmt"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// A Program asks for one integer point x_k in each brick, with
//
//	Link (x_0 + x_1 + ...) = Total,   at the least sum of Cost_k · x_k.
//
// A solution is the points end to end, in one slice.
// Engines only read a Program, so its vectors may share storage.
type Program struct {
	A      *sparse.Matrix
	Link   *sparse.Matrix // nil is the identity; without rows, the bricks are independent
	Total  []num.Int
	Bricks []Brick

	// General says that A need not be totally unimodular.
	General bool
}

// A Brick is the set of x with A x = RHS and Min <= x <= Max.
type Brick struct {
	RHS      []num.Int
	Min, Max []num.Int // of full length, infinite where there is no bound, never crossed
	Cost     []num.Int // nil if it is 0
	Hint     []num.Int // nil, or a point of the brick that an engine may start from
}

// Dim returns the number of coordinates of a brick.
func (p *Program) Dim() int { return len(p.A.Cols) }

// Point returns the part of the solution x that belongs to brick k.
func (p *Program) Point(x []num.Int, k int) []num.Int {
	d := p.Dim()
	return x[k*d : (k+1)*d : (k+1)*d]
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
func (p *Program) Cost(x []num.Int) (cost num.Int) {
	for k := range p.Bricks {
		cost = cost.Add(num.Dot(p.Bricks[k].Cost, p.Point(x, k)))
	}
	return cost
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
	sum := make([]num.Int, p.Dim())
	for k := range p.Bricks {
		num.AddTo(sum, p.Point(x, k))
	}
	residual := slices.Clone(p.Total)
	num.SubFrom(residual, p.Linked(sum))
	return residual
}

// Check returns nil if x is a solution, and otherwise what is wrong with it.
func (p *Program) Check(ctx context.Context, x []num.Int) error {
	if rest := p.Residual(x); !num.AllZero(rest) {
		return fmt.Errorf("the bricks miss Total at %d", num.Support(rest)[0])
	}
	return par.Chunks(ctx, len(p.Bricks), p.Grain(), func(lo, hi int) error {
		for k := lo; k < hi; k++ {
			b, point := &p.Bricks[k], p.Point(x, k)
			for i, row := range p.A.Rows {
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
	})
}

// With returns p with each brick changed by edit, which must replace the
// vectors that it changes.
func (p *Program) With(edit func(k int, b *Brick)) *Program {
	q := &Program{p.A, p.Link, p.Total, slices.Clone(p.Bricks), p.General}
	for k := range q.Bricks {
		edit(k, &q.Bricks[k])
	}
	return q
}

// Grain returns how many bricks make a worthwhile share of work for one core.
func (p *Program) Grain() int { return 1 + 8192/(1+p.Dim()) }
