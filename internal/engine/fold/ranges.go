package fold

import (
	"context"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// Ranges holds the values that some positions take in the solutions seen so far.
type Ranges struct {
	At     []int
	Lo, Hi []num.Int
}

// NewRanges returns empty ranges for the given positions.
func NewRanges(at []int) *Ranges {
	return &Ranges{at, num.Repeat(num.Inf, len(at)), num.Repeat(num.NegInf, len(at))}
}

// Include checks that x solves p, and widens the ranges to hold it.
func (r *Ranges) Include(ctx context.Context, p *Program, x []num.Int) error {
	if err := audit.Own(ctx, p.Check(ctx, x)); err != nil {
		return err
	}
	for i, at := range r.At {
		r.Lo[i], r.Hi[i] = num.Min(r.Lo[i], x[at]), num.Max(r.Hi[i], x[at])
	}
	return nil
}

// Pushing returns p, which has no costs, with the cost that pushes one position
// as far as it goes in the direction dir.
func (p *Program) Pushing(at, dir int) *Program {
	return p.With(func(k int, b *Brick) {
		if k == at/p.Dim() {
			b.Cost = make([]num.Int, p.Dim())
			b.Cost[at%p.Dim()] = num.Of(-dir)
		}
	})
}

// LinkMatrix returns Link, also where it is the identity.
func (p *Program) LinkMatrix() *sparse.Matrix {
	if p.Link != nil {
		return p.Link
	}
	lines, ones := make([]sparse.Vector[int], p.Dim()), make(sparse.Vector[int], p.Dim())
	for j := range lines {
		ones[j] = sparse.Entry[int]{At: j, Value: 1}
		lines[j] = ones[j : j+1]
	}
	return &sparse.Matrix{Rows: lines, Cols: lines}
}
