// Package presolve shrinks an integer program, exactly. It keeps at least one cheapest
// solution, and can turn each solution of the smaller program into one of the original.
//
// The reductions are among those of Achterberg, Bixby, Gu, Rothberg and Weninger,
// "Presolve reductions in mixed integer programming" (2020).
package presolve

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// mostPasses limits the passes over the rows, since bounds can creep toward each other
// for as long as they are wide.
const mostPasses = 40

// A Reduced is a program that stands for another. A solution that costs c here costs
// Offset + Step*c there.
type Reduced struct {
	simplex.Program
	Offset, Step num.Int
	// Source is the original variable or row of each variable and row.
	Source []int
	// Sums lists the rows that were to be kept, unless they have become trivial.
	Sums []int
	// Parallel lists the classes of columns that are equal but for sign and cost. Each
	// has the signs that make them equal, in order of the cost times the sign.
	Parallel []sparse.Vector[int]

	meter      *halt.Meter
	fixed      []num.Int // the value of each original variable that is fixed
	eliminated []elimination
	origin     []num.Int // see Translate
}

type presolver struct {
	meter        *halt.Meter
	n            int
	cost, lo, hi []num.Int // the bounds are of the variables and then of the rows
	rows         []sparse.Vector[num.Int]
	offset       num.Int
	infeasible   bool

	state      []state
	eliminated []elimination
	clock      int // counts the changes
	passes     int
	position   []int // by variable: 1 + its place in the row being rewritten, or 0
}

// state is what is known of a variable or a row.
type state struct {
	gone    bool
	sum     bool // a row that is to be kept
	fixed   bool
	aliasOf int // for a variable that a doubleton equation has replaced: 1 + its place in eliminated
	time    int // on the clock: when a variable last changed, or when a row was last reduced; -1 if the row has changed since
}

// Run returns the reduced form of p, or nil if it finds that p has no integer solution.
// The rows listed in sums are kept even if they constrain nothing. It does not change p.
func Run(m *halt.Meter, p *simplex.Program, sums []int) *Reduced {
	s := newPresolver(m, p)
	for _, i := range sums {
		s.state[s.n+i].sum = true
	}
	for {
		s.reduceRows()
		switch {
		case s.infeasible:
			return nil
		case s.passes >= mostPasses:
			return s.result(nil)
		}
		before := s.clock
		columns := s.survey()
		s.reduceColumns(columns)
		if s.clock > before {
			continue
		}
		classes := s.parallelClasses(columns)
		s.merge(classes)
		if s.clock == before {
			return s.result(classes)
		}
	}
}

func newPresolver(m *halt.Meter, p *simplex.Program) *presolver {
	n, entries := len(p.Cost), 0
	for _, row := range p.Rows {
		entries += len(row)
	}
	m.Spend(10 * len(p.Min))
	s := &presolver{
		meter: m, n: n, cost: slices.Clone(p.Cost), lo: slices.Clone(p.Min), hi: slices.Clone(p.Max),
		rows: make([]sparse.Vector[num.Int], len(p.Rows)), state: make([]state, len(p.Min)), position: make([]int, n),
	}
	store := make(sparse.Vector[num.Int], 0, entries)
	for i, row := range p.Rows {
		m.Spend(1 + 3*len(row))
		store = append(store, row...)
		s.rows[i], store = store, store[len(row):]
	}
	for j := range p.Min {
		s.infeasible = s.infeasible || s.hi[j].Less(s.lo[j])
		s.state[j].fixed = j < n && s.lo[j].Eq(s.hi[j])
	}
	return s
}

// result renumbers what is left.
func (s *presolver) result(classes []sparse.Vector[int]) *Reduced {
	r := &Reduced{Offset: s.offset, Parallel: classes, Source: make([]int, 0, len(s.state)), meter: s.meter, fixed: s.lo[:s.n], eliminated: s.eliminated}
	r.Cost, r.Rows = s.cost[:0], s.rows[:0]
	for j, state := range s.state {
		s.meter.Spend(10)
		switch {
		case state.gone:
			continue
		case state.fixed:
			r.Offset = r.Offset.Add(s.meter.Made(s.cost[j].Mul(s.lo[j])))
			continue
		case j < s.n:
			s.position[j], r.Cost = len(r.Cost), append(r.Cost, s.cost[j])
		default:
			if state.sum {
				r.Sums = append(r.Sums, len(r.Rows))
			}
			row := s.rows[j-s.n]
			s.meter.Spend(len(row))
			for k, e := range row {
				row[k].At = s.position[e.At]
			}
			r.Rows = append(r.Rows, row)
		}
		r.Source = append(r.Source, j)
	}
	r.Min, r.Max = make([]num.Int, len(r.Source)), make([]num.Int, len(r.Source))
	for k, j := range r.Source {
		r.Min[k], r.Max[k] = s.lo[j], s.hi[j]
	}
	for _, class := range classes {
		for k, e := range class {
			class[k].At = s.position[e.At]
		}
	}
	r.Step = num.One
	if !num.AllZero(r.Cost) {
		r.Step = frac.Divide(s.meter, r.Cost, num.Int{})
	}
	return r
}

// touch records a change to variable j.
func (s *presolver) touch(j int) {
	s.clock++
	s.state[j].time, s.state[j].fixed = s.clock, s.lo[j].Eq(s.hi[j])
}

// narrow intersects the range of a*x[j] with [lo, hi].
func (s *presolver) narrow(j int, a, lo, hi num.Int) {
	lo, hi = propagate.Over(s.meter, a, lo, hi)
	if s.lo[j].Less(lo) || hi.Less(s.hi[j]) {
		s.lo[j], s.hi[j] = num.Max(s.lo[j], lo), num.Min(s.hi[j], hi)
		s.infeasible = s.infeasible || s.hi[j].Less(s.lo[j])
		s.touch(j)
	}
}

// span returns the range of a*x[j].
func (s *presolver) span(j int, a num.Int) (least, most num.Int) {
	return propagate.Times(s.meter, a, s.lo[j], s.hi[j])
}

func isUnit(a num.Int) bool { return a.BitLen() == 1 }
