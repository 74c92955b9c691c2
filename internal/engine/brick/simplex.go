package brick

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/split/tableau"
)

// simplex is the Solver for any totally unimodular matrix. Each brick starts from the
// basis of the one before.
type simplex struct {
	meter  *halt.Meter
	system *tableau.System
	dim    int
	duals  []num.Int
}

// Simplex returns a Solver that pivots on a tableau, even if A has a graph.
func (s *Shape) Simplex(m *halt.Meter) Solver {
	return &simplex{m, s.tableau(m), len(s.A.Cols), make([]num.Int, len(s.A.Rows))}
}

// Kernel returns a tableau of A in which no row is basic, unless it depends on others. Its
// nonbasic coordinates, the free ones, each give a circuit of A.
func (s *Shape) Kernel(m *halt.Meter) (t *tableau.System, free []int) {
	t = s.tableau(m)
	free, err := t.Eliminate()
	m.Stop(err)
	return t, free
}

func (s *Shape) tableau(m *halt.Meter) *tableau.System {
	system, err := tableau.New(m, s.A, nil)
	m.Stop(err)
	return system
}

func (s *simplex) Fit(x, rhs, lo, hi []num.Int) Cut {
	s.system.Start(x, rhs, lo, hi)
	ok, err := s.system.Solve()
	s.meter.Stop(err)
	if ok {
		s.read(x)
		return nil
	}
	conflict, y := s.system.Conflict(), make(Cut, s.dim+len(s.duals))
	for _, v := range conflict.Plus {
		y[v] = num.Of(-1)
	}
	for _, v := range conflict.Minus {
		y[v] = num.One
	}
	return y[s.dim:]
}

func (s *simplex) Minimise(x, lo, hi, cost []num.Int) (bounded bool) {
	s.system.Start(x, nil, lo, hi)
	bounded, err := s.system.Minimise(cost)
	s.meter.Stop(err)
	s.read(x)
	return bounded
}

func (s *simplex) Duals() []num.Int {
	for i := range s.duals {
		s.duals[i] = s.system.Reduced(s.dim + i)
	}
	return s.duals
}

func (s *simplex) read(x []num.Int) {
	for j := range x {
		num.Put(&x[j], s.system.Value(j))
	}
}
