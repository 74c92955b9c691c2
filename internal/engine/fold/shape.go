package fold

import (
	"sort"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// The bricks of a program may differ in shape. Link then has the columns of each shape once, side by
// side, and so does every vector "by column", such as the sum of all bricks. With one shape the columns
// are just the coordinates of a brick.

// A Shape is the matrix that some bricks share. Its coordinates are the columns of Link from First on.
type Shape struct {
	A     *sparse.Matrix
	Graph *sparse.Graph // of A, or nil
	First int
}

// A start is where a brick begins: among the positions, and among the rows that are no linking rows.
type start struct{ position, row int }

// Over returns a program with the matrices and the Total of p, and other bricks.
func (p *Program) Over(bricks []Brick) *Program {
	q := &Program{A: p.A, Link: p.Link, Total: p.Total, Bricks: bricks, General: p.General}
	if q.A == nil {
		q.starts = make([]start, len(bricks)+1)
		for k := range bricks {
			q.starts[k+1] = start{q.starts[k].position + len(bricks[k].Min), q.starts[k].row + len(bricks[k].RHS)}
		}
	}
	return q
}

// Alone returns brick k as a program without linking rows.
func (p *Program) Alone(k int) *Program {
	b := p.Bricks[k]
	b.Shape = nil
	return &Program{A: p.Matrix(k), Link: sparse.Empty(len(b.Min)), Bricks: []Brick{b}, General: p.General}
}

// Matrix returns the matrix of brick k.
func (p *Program) Matrix(k int) *sparse.Matrix {
	if p.A != nil {
		return p.A
	}
	return p.Bricks[k].Shape.A
}

// First returns the column of the first coordinate of b.
func (b *Brick) First() int {
	if b.Shape == nil {
		return 0
	}
	return b.Shape.First
}

// Of returns the part of a vector by column that goes with the coordinates of b.
func Of[T any](b *Brick, byColumn []T) []T { return byColumn[b.First():][:len(b.Min)] }

// Dim returns the number of columns.
func (p *Program) Dim() int {
	if p.A != nil {
		return len(p.A.Cols)
	}
	return len(p.Link.Cols)
}

// Start returns the position of the first coordinate of brick k.
func (p *Program) Start(k int) int {
	if p.A != nil {
		return k * len(p.A.Cols)
	}
	return p.starts[k].position
}

// Positions returns the length of a solution.
func (p *Program) Positions() int { return p.Start(len(p.Bricks)) }

// Locate returns the brick and the coordinate of a position.
func (p *Program) Locate(at int) (k, j int) {
	if p.A != nil {
		return at / len(p.A.Cols), at % len(p.A.Cols)
	}
	k = sort.Search(len(p.Bricks), func(k int) bool { return p.starts[k+1].position > at })
	return k, at - p.starts[k].position
}

// FirstRow returns the number of the first row of brick k, where the linking rows come before those of the bricks.
func (p *Program) FirstRow(k int) int {
	if p.A != nil {
		return len(p.Total) + k*len(p.A.Rows)
	}
	return len(p.Total) + p.starts[k].row
}

// Rows returns the number of all rows.
func (p *Program) Rows() int { return p.FirstRow(len(p.Bricks)) }

// Point returns the part of the solution x that belongs to brick k.
func (p *Program) Point(x []num.Int, k int) []num.Int { return p.Points(x, k, k+1) }

// Points returns the part of x that belongs to the bricks from lo to hi.
func (p *Program) Points(x []num.Int, lo, hi int) []num.Int {
	end := p.Start(hi)
	return x[p.Start(lo):end:end]
}

// grainPositions is about how many positions a core takes at a time. More save on scheduling,
// and fewer keep the cores even.
const grainPositions = 8192

// Grain returns how many bricks make a worthwhile share of work for one core, which may have to make a vector by column.
func (p *Program) Grain() int {
	return 1 + max(grainPositions, p.Dim()/4)/(1+p.Positions()/max(len(p.Bricks), 1))
}
