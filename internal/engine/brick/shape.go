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
	"sync"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Shape is what is worth knowing about A, for all the bricks that share it.
// It is safe for concurrent use.
type Shape struct {
	A     *sparse.Matrix
	Graph *sparse.Graph // nil if A has none

	mu     sync.Mutex
	kernel *Kernel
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
func (s *Shape) Kernel(m *halt.Meter) *Kernel {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.kernel == nil {
		// Which goroutine comes first varies, so the work is not charged to its meter.
		var err error
		s.kernel, err = halt.Run(m.Context(), func(own *halt.Meter) (*Kernel, error) { return eliminate(own, s.A), nil })
		m.Stop(err)
	}
	return s.kernel
}

// eliminate starts from the tableau in which the value of each row i of a is a
// basic coordinate, numbered d+i, and pivots as many of those out as it can.
func eliminate(m *halt.Meter, a *sparse.Matrix) *Kernel {
	d := len(a.Cols)
	m.Reserve("the tableau of a brick", d, len(a.Rows))
	all := newTableau(len(a.Rows), d)
	for j, col := range a.Cols {
		all.Free[j] = int32(j)
		for _, e := range col {
			all.set(e.At, j, e.Value)
		}
	}
	place, rank := make([]int, len(a.Rows)), 0 // of each independent row in the result
	for i := range a.Rows {
		m.Spend(d * all.words)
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
	return k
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
