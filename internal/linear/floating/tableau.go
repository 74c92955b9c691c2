package floating

import (
	"math"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/lu"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// solvesPerPivot is how often a pivot passes over the entries that updates have added.
	solvesPerPivot = 2
	// drift is the relative error of a pivot at which the basis is factored anew.
	drift = 1e-7
)

// tableau is the factored basis, and the row and the column of the tableau that were
// last loaded. Its rows are numbered by the slots of the inverse.
type tableau struct {
	inverse  *lu.Inverse
	factored bool  // the inverse is that of the basis
	head     []int // the basic variable of each slot, or -1
	basic    []int
	basis    []sparse.Vector[float64]
	credit   int64 // the work of the last factoring, less what updates have since added to the solves

	column, spare lu.Vector
	prices        lu.Vector              // the row of the inverse that gave the row
	row           sparse.Vector[float64] // only the movable variables
	sums          []float64              // by variable, zero between uses
	touched       []int32

	excess   []float64 // by slot: the squared violation of its bounds, or -1 if it is not a suspect
	suspects []int32   // the slots that may violate their bounds
}

func newTableau(m *halt.Meter, rows, n int) tableau {
	b := lu.NewInverse(m, rows)
	return tableau{
		inverse: b, head: make([]int, b.Slots()), basic: make([]int, 0, rows), basis: make([]sparse.Vector[float64], rows),
		column: b.NewVector(), spare: b.NewVector(), prices: b.NewVector(), row: make(sparse.Vector[float64], 0, n), sums: make([]float64, n),
		excess: make([]float64, b.Slots()), suspects: make([]int32, 0, b.Slots()),
	}
}

// factor factors the basis, and replaces its dependent columns by unit columns.
func (s *Simplex) factor() {
	before := s.meter.Spent()
	for {
		s.gatherBasis()
		place, regular := s.inverse.Factor(s.basis)
		if regular {
			for slot := range s.head {
				s.head[slot] = -1
			}
			for c, j := range s.basic {
				s.head[s.inverse.Slot[place[c]]] = j
			}
			break
		}
		s.repair(place)
	}
	s.factored, s.costsStale = true, true
	s.credit = s.meter.Spent() - before + int64(2*len(s.place)+4*len(s.side))
}

// gatherBasis lists one column for each row: the basic ones, cut short or filled up
// with empty ones if their number is wrong.
func (s *Simplex) gatherBasis() {
	s.meter.Spend(len(s.side))
	s.basic = s.basic[:0]
	clear(s.basis)
	for j, at := range s.side {
		switch {
		case at != Basic:
		case len(s.basic) == len(s.rows):
			s.dismiss(j)
		default:
			s.basis[len(s.basic)], s.basic = s.cols[j], append(s.basic, j)
		}
	}
}

// repair takes the columns without a pivot row out of the basis, and puts the rows without a pivot in.
func (s *Simplex) repair(place []int) {
	covered := make([]bool, len(s.rows))
	for c, j := range s.basic {
		if place[c] >= 0 {
			covered[place[c]] = true
		} else {
			s.dismiss(j)
		}
	}
	for i, ok := range covered {
		if !ok {
			s.side[s.n+i], s.edge[s.n+i] = Basic, 1
			s.setMovable(s.n+i, false)
		}
	}
	s.pivotsLeft -= len(s.side) / 4 // so that a basis which keeps collapsing is soon given up
}

func (s *Simplex) dismiss(j int) {
	s.rest(j, s.x[j])
	s.setMovable(j, s.lo[j] < s.hi[j])
}

// refactor factors the basis anew and recomputes all that depends on it.
func (s *Simplex) refactor() {
	s.factor()
	s.findValues()
	s.findReduced()
}

// stale reports whether the updates have cost as much as a new factoring would.
func (s *Simplex) stale() bool { return s.credit < 0 || s.inverse.Full() }

// drifted reports whether the loaded row and column disagree on their common
// entry, which shows that rounding errors have built up.
func (s *Simplex) drifted(r int, entry float64) bool {
	return !(math.Abs(s.column.Value[r]-entry) <= drift*math.Abs(entry))
}

// findValues computes x from the basis.
func (s *Simplex) findValues() {
	b, objective, work := &s.spare, 0.0, 2*len(s.side)+4*len(s.head)
	b.Clear()
	for j, at := range s.side {
		x := 0.0
		if at == AtMin {
			x = s.lo[j]
		} else if at == AtMax {
			x = s.hi[j]
		}
		s.x[j] = x
		if x != 0 {
			work += 2 * len(s.cols[j])
			objective += x * s.given.cost[j]
			s.inverse.Add(b, x, s.cols[j])
		}
	}
	s.meter.Spend(work)
	s.inverse.Solve(b)
	s.suspects = s.suspects[:0]
	for slot, j := range s.head {
		s.excess[slot] = -1
		if j >= 0 {
			s.x[j] = -b.Value[slot]
			objective += s.x[j] * s.given.cost[j]
			s.inspect(slot, j)
		}
	}
	s.objective = objective
}

// findReduced computes the reduced costs from the basis.
func (s *Simplex) findReduced() {
	y := &s.spare
	y.Clear()
	for slot, j := range s.head {
		if j >= 0 && s.cost[j] != 0 {
			y.Add(slot, s.cost[j])
		}
	}
	s.inverse.SolveTransposed(y)
	reduced := s.reduced
	copy(reduced, s.cost)
	for _, slot := range y.Support {
		i, price := s.inverse.Row[slot], y.Value[slot]
		s.meter.Spend(4 + len(s.rows[i]))
		reduced[s.n+i] += price
		for _, e := range s.rows[i] {
			reduced[e.at] -= price * e.value
		}
	}
	for _, j := range s.head {
		if j >= 0 {
			reduced[j] = 0
		}
	}
}

// loadColumn computes column q of the tableau.
func (s *Simplex) loadColumn(q int) {
	s.column.Clear()
	s.inverse.Add(&s.column, 1, s.cols[q])
	s.inverse.SolveColumn(&s.column)
}

// loadRow computes the tableau's row for slot r.
func (s *Simplex) loadRow(r int) {
	s.inverse.SolveRow(&s.prices, r)
	row, sums, touched, work := s.row[:0], s.sums, s.touched[:0], 0
	for _, slot := range s.prices.Support {
		i, price := s.inverse.Row[slot], s.prices.Value[slot]
		if s.movable[s.n+i] {
			row.Append(s.n+i, -price)
		}
		entries := s.rows[i][:s.front[i]]
		work += len(entries)
		for _, e := range entries {
			sums[e.at] += price * e.value
		}
		if work < s.n {
			for _, e := range entries {
				touched = append(touched, e.at)
			}
		}
	}
	if work < s.n {
		for _, j := range touched {
			if math.Abs(sums[j]) > noise {
				row.Append(int(j), sums[j])
			}
			sums[j] = 0
		}
	} else {
		for j, sum := range sums {
			if math.Abs(sum) > noise {
				row.Append(j, sum)
			}
		}
		clear(sums)
	}
	s.row, s.touched = row, touched
	s.meter.Spend(4*len(s.prices.Support) + work + 2*min(work, s.n))
}
