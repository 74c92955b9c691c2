package tableau

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/heap"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A System is a matrix with bounds on its variables, and a value for each. The values
// always agree with the matrix, and those of the nonbasic variables are within bounds.
type System struct {
	grid
	m    *halt.Meter
	a    *sparse.Matrix
	vars []variable

	// The rows, as bits, whose variables have changed since they were seen within bounds.
	suspects []uint64

	// Of the dual method:
	cost  []int64         // by column: the reduced cost, of costs that it makes up
	moves heap.Heap[move] // a row may offer a million and need only a few
	stuck int             // the basic variable that the last Solve could not repair

	// Of the primal method:
	reduced []num.Int // by column

	rowBuf, columnBuf []cell
}

type variable struct{ value, lo, hi num.Int }

// bound returns the upper bound of x for a positive direction, and else the lower.
func (x *variable) bound(direction int32) num.Int {
	if direction > 0 {
		return x.hi
	}
	return x.lo
}

// room returns how far x can move in a direction.
func (x *variable) room(direction int32) num.Int {
	if direction > 0 {
		return x.hi.Sub(x.value)
	}
	return x.value.Sub(x.lo)
}

func (x *variable) hasRoom(direction int32) bool {
	if direction > 0 {
		return x.value.Less(x.hi)
	}
	return x.lo.Less(x.value)
}

// New returns the system of a, with every variable fixed at 0. Only the columns for
// which keep is true are read, and the others must stay at 0. A nil keep reads all.
func New(m *halt.Meter, a *sparse.Matrix, keep func(col int) bool) (*System, error) {
	g, err := newGrid(m, a, keep)
	if err != nil {
		return nil, err
	}
	return &System{
		grid: g, m: m, a: a, vars: make([]variable, len(g.place)), suspects: make([]uint64, (len(g.basic)+63)/64),
		cost: make([]int64, len(g.nonbasic)), moves: heap.Heap[move]{Less: move.before},
	}, nil
}

// Value returns the value of variable v.
func (s *System) Value(v int) num.Int { return s.vars[v].value }

// Bound gives variable v new bounds, which may be infinite and must not cross. If v is
// nonbasic, it goes to one of them, or to 0 if it has none.
func (s *System) Bound(v int, lo, hi num.Int) {
	s.m.Spend(1)
	s.vars[v].lo, s.vars[v].hi = lo, hi
	j := s.place[v]
	if j < 0 {
		s.suspect(^j)
		return
	}
	if s.cost[j] == 0 {
		s.cost[j] = scatter(v)
	}
	if s.cost[j] > 0 && lo.IsInf() || s.cost[j] < 0 && hi.IsInf() {
		s.cost[j] = -s.cost[j]
	}
	switch {
	case lo.IsInf() && hi.IsInf():
		s.cost[j] = 0
		s.moveTo(j, num.Int{})
	case s.cost[j] > 0:
		s.moveTo(j, lo)
	default:
		s.moveTo(j, hi)
	}
}

// Start gives the coordinates the bounds lo and hi, and fixes the rows at rhs, or where
// x has them if rhs is nil. The next search starts from x, with the basis of the last.
func (s *System) Start(x, rhs, lo, hi []num.Int) {
	for j, value := range x {
		s.vars[j] = variable{value, lo[j], hi[j]}
	}
	for i, row := range s.a.Rows {
		s.m.Spend(1 + len(row))
		value := s.m.Made(sparse.Dot(row, x))
		fixed := value
		if rhs != nil {
			fixed = rhs[i]
		}
		s.vars[len(x)+i] = variable{value, fixed, fixed}
		s.suspect(i)
	}
	s.m.Spend(len(x))
	for j, v := range s.nonbasic {
		y := &s.vars[v]
		s.moveTo(j, y.value.Clamp(y.lo, y.hi))
		switch {
		case !y.hasRoom(-1):
			s.cost[j] = scatter(v)
		case !y.hasRoom(1):
			s.cost[j] = -scatter(v)
		default:
			s.cost[j] = 0
		}
	}
}

// Eliminate pivots as many rows out of the basis as it can. It returns the coordinates
// that are then nonbasic, which together with the rows determine the others.
func (s *System) Eliminate() (free []int, err error) {
	dim := len(s.nonbasic)
	for i, v := range s.basic {
		s.loadRow(i)
		k := slices.IndexFunc(s.rowBuf, func(e cell) bool { return s.nonbasic[e.at] < dim })
		if v < dim || k < 0 {
			continue
		}
		s.loadColumn(int(s.rowBuf[k].at))
		if err := s.exchange(i, s.rowBuf[k]); err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc(slices.Clone(s.nonbasic), func(v int) bool { return v >= dim }), nil
}

// scatter returns a number from 1 to 2^30 that looks unrelated to v.
func scatter(v int) int64 { return 1 + int64(num.Scatter(v)>>34) }

func (s *System) suspect(i int) { s.suspects[i>>6] |= 1 << (i & 63) }

// moveTo gives the variable of column j a value.
func (s *System) moveTo(j int, value num.Int) {
	if now := s.vars[s.nonbasic[j]].value; !now.Eq(value) {
		s.loadColumn(j)
		s.shift(j, value.Sub(now))
	}
}

// loadColumn puts column j in columnBuf.
func (s *System) loadColumn(j int) {
	s.m.Spend(1 + len(s.basic))
	s.columnBuf = s.columnCells(j, s.columnBuf)
}

// loadRow puts row i in rowBuf.
func (s *System) loadRow(i int) {
	s.rowBuf = s.rowCells(i, s.rowBuf)
	s.m.Spend(s.width + len(s.rowBuf))
}

// shift adds step to the variable of the loaded column j, and updates the basic ones.
func (s *System) shift(j int, step num.Int) {
	x := &s.vars[s.nonbasic[j]]
	x.value = x.value.Add(step)
	signed := [2]num.Int{step, step.Neg()}
	for _, e := range s.columnBuf {
		y := &s.vars[s.basic[e.at]]
		num.Put(&y.value, y.value.Add(signed[e.sign>>1&1]))
		s.suspect(int(e.at))
		if _, short := y.value.Word(); !short {
			s.m.Made(y.value)
		}
	}
}

// exchange pivots on the given cell of row r. Its column must be loaded.
func (s *System) exchange(r int, at cell) error {
	s.m.Spend(len(s.columnBuf) * s.width)
	return s.pivot(r, int(at.at), at.sign, s.columnBuf)
}
