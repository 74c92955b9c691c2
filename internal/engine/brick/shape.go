// Package brick solves problems about one brick, the set of x with
//
//	A x = rhs,   lo <= x <= hi,
//
// for a totally unimodular A. It finds an integer point or a cut that rules all
// points out, and the most that a point can be worth at given prices. Where A is
// the incidence matrix of a graph, as for table layers, points come from
// augmenting paths; otherwise from pivots on a tableau of 0, 1 and -1.
package brick

import (
	"context"
	"sync"

	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Shape is what is worth knowing about A, for all the bricks that share it.
// It is safe for concurrent use.
type Shape struct {
	A     *sparse.Matrix
	Graph *sparse.Graph // nil if A has none

	once   sync.Once
	kernel *Kernel
	err    error
}

// NewShape returns the shape of a, which must be totally unimodular.
func NewShape(a *sparse.Matrix) *Shape { return &Shape{A: a, Graph: a.Graph()} }

// A Kernel is a first Tableau of A, and the inverse of its basis.
type Kernel struct {
	Tableau
	a       *sparse.Matrix
	inverse []sparse.Vector[int] // Basic[i] is inverse[i] · rhs where the free coordinates are 0
}

// Kernel returns the kernel of A. It is made on first use, since a large network
// often does without.
func (s *Shape) Kernel(ctx context.Context) (*Kernel, error) {
	s.once.Do(func() { s.kernel, s.err = eliminate(ctx, s.A) })
	return s.kernel, s.err
}

// eliminate starts from the tableau in which the value of each row i of a is a
// basic coordinate, numbered d+i, and pivots as many of those out as it can.
func eliminate(ctx context.Context, a *sparse.Matrix) (*Kernel, error) {
	d := len(a.Cols)
	if err := limit.Memory("the tableau of a brick", float64(d)*float64(len(a.Rows))); err != nil {
		return nil, err
	}
	all := newTableau(len(a.Rows), d)
	for j, col := range a.Cols {
		all.Free[j] = int32(j)
		for _, e := range col {
			all.set(e.At, j, e.Value)
		}
	}
	place, rank := make([]int, len(a.Rows)), 0 // of each independent row in the result
	for i := range a.Rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		all.Basic[i], place[i] = int32(d+i), -1
		for c, j := range all.Free {
			if int(j) < d && all.At(i, c) != 0 {
				all.Pivot(i, c)
				place[i] = rank
				rank++
				break
			}
		}
	}

	k := &Kernel{Tableau: newTableau(rank, d-rank), a: a, inverse: make([]sparse.Vector[int], rank)}
	for i, at := range place {
		if at >= 0 {
			k.Basic[at] = all.Basic[i]
		}
	}
	circuits := 0
	for c, j := range all.Free {
		for i, sign := range all.Entries(c) {
			if int(j) < d {
				k.set(place[i], circuits, sign)
			} else if place[i] >= 0 {
				k.inverse[place[i]] = append(k.inverse[place[i]], sparse.Entry[int]{At: int(j) - d, Value: sign})
			}
		}
		if int(j) < d {
			k.Free[circuits] = j
			circuits++
		}
	}
	return k, nil
}

func (t *Tableau) set(i, c, sign int) {
	support, negative := t.circuit(c)
	support[i/64] |= 1 << (i % 64)
	if sign < 0 {
		negative[i/64] |= 1 << (i % 64)
	}
}

// Lift adds to x an integer vector z with A z = rhs, if A z = rhs has a solution.
func (k *Kernel) Lift(x, rhs []num.Int) {
	for i, j := range k.Basic {
		x[j] = x[j].Add(sparse.Dot(k.inverse[i], rhs))
	}
}

// multipliers returns a y with y A = u, for u in the row space of A.
func (k *Kernel) multipliers(u []num.Int) []num.Int {
	y := make([]num.Int, len(k.a.Rows))
	for i, j := range k.Basic {
		for _, e := range k.inverse[i] {
			y[e.At] = y[e.At].AddSigned(e.Value, u[j])
		}
	}
	return y
}

// A Cut is a combination y of the rows of A with
//
//	y · rhs > the most that (y A) · x can be for lo <= x <= hi,
//
// which proves a brick empty. Every entry of y A is 0, 1 or -1.
type Cut []num.Int

// A Fitter finds points of bricks. It holds scratch space for one goroutine.
type Fitter interface {
	// Fit moves x, which may start anywhere, to a nearby integer point of the
	// brick. If there is none it returns a Cut, and x is left undefined.
	Fit(ctx context.Context, x, rhs, lo, hi []num.Int) (Cut, error)
}

// Fitter returns a new Fitter for the bricks of this shape.
func (s *Shape) Fitter(ctx context.Context) (Fitter, error) {
	if s.Graph != nil {
		return newNetwork(s), nil
	}
	return s.Simplex(ctx)
}
