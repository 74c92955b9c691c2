// Package brick solves problems about one brick, the set of x with
//
//	A x = rhs,   lo <= x <= hi,
//
// for a totally unimodular A. It finds an integer point or a cut that rules all
// points out, and a cheapest point with its duals. Where A is the incidence matrix
// of a graph, as for table layers, it uses augmenting paths and the network simplex
// method. Otherwise it pivots on a tableau of 0, 1 and -1.
package brick

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Shape is what is worth knowing about A, for all the bricks that share it. It is safe for concurrent use.
// That of a program whose bricks each have a shape of their own is empty.
type Shape struct {
	A     *sparse.Matrix
	Graph *sparse.Graph // nil if A has none
}

// NewShape returns the shape of a, which must be totally unimodular, or nil.
func NewShape(a *sparse.Matrix) *Shape {
	if a == nil {
		return new(Shape)
	}
	return &Shape{A: a, Graph: a.Graph()}
}

// A Cut is a combination y of the rows of A with
//
//	y · rhs > the most that (y A) · x can be for lo <= x <= hi,
//
// which proves a brick empty. Every entry of y A is 0, 1 or -1.
type Cut []num.Int

// A Solver solves one brick after another. It holds scratch space for one goroutine.
type Solver interface {
	// Fit moves x, which may start anywhere, to a nearby integer point of the
	// brick. If there is none it returns a Cut, and x is left undefined.
	Fit(x, rhs, lo, hi []num.Int) Cut

	// Minimise moves x, a point of the brick, to a cheapest one, and leaves it if it is
	// one. If the cost has no minimum, it moves x some way down and reports false.
	Minimise(x, lo, hi, cost []num.Int) (bounded bool)

	// Duals returns multipliers y of the rows that prove the last minimum: it is y · rhs
	// plus the least that (cost - y A) · x can be within the bounds. They are good until
	// the next call.
	Duals() []num.Int
}

// Solver returns a new Solver for the bricks of this shape.
func (s *Shape) Solver(m *halt.Meter) Solver {
	if s.Graph != nil {
		return newFlows(m, s.Graph)
	}
	return s.Simplex(m)
}

// mostSolvers is how many solvers, of different shapes, one goroutine keeps.
const mostSolvers = 64

// Solvers returns a function, for one goroutine, that gives the Solver for a brick of any shape.
func (s *Shape) Solvers(m *halt.Meter) func(*fold.Brick) Solver {
	if s.A != nil {
		solver := s.Solver(m)
		return func(*fold.Brick) Solver { return solver }
	}
	made := map[*fold.Shape]Solver{}
	return func(b *fold.Brick) Solver {
		if made[b.Shape] == nil {
			if len(made) == mostSolvers {
				clear(made)
			}
			made[b.Shape] = (&Shape{b.Shape.A, b.Shape.Graph}).Solver(m)
		}
		return made[b.Shape]
	}
}
