// Package lenstra solves integer programs by lattice branching, after Lenstra
// (1983) and Aardal, Hurkens and Lenstra (2000). The size of its tree depends on
// the matrix and the costs, but not on the bounds and right-hand sides.
//
// The integer solutions of the equations are a point plus a lattice, and the search
// works in the coordinates of a basis that is short when measured against the
// ranges of the variables. A basis vector is fine if the ranges have room for it
// many times over, and coarse otherwise. The coordinate of a coarse vector takes few
// values, so the search branches on it. That of a fine vector is rounded, from a
// solution of the relaxation that keeps a margin from the bounds. If there is no
// such solution, some range is in truth short, and is cut.
//
// docs/lattices.md has the argument.
package lenstra

import (
	"errors"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/proof"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// What a relaxation costs in allocations and set-up, beyond the work that it reports.
const (
	nodeWork     = 15000
	variableWork = 1000
)

// A Search is depth first.
//
// Its variables are the program's columns, then the values of its rows, then the
// cost, and then the values of the rows that branching has added.
type Search struct {
	meter   *halt.Meter
	program *simplex.Program
	best    *fold.Incumbent[[]num.Int]
	cost    int        // the variable that is the cost
	log     *proof.Log // of the root, or nil

	open  []*node
	nodes int
}

// New returns a search for a solution of p that costs less than best.Cost. The
// cost must have a lower bound on the relaxation of p. The search keeps p and does
// not change it.
func New(m *halt.Meter, p *simplex.Program, best *fold.Incumbent[[]num.Int]) *Search {
	return &Search{meter: m, program: p, best: best, cost: len(p.Min)}
}

// Nodes returns the number of relaxations solved so far.
func (s *Search) Nodes() int { return s.nodes }

// Run searches until the incumbent is done.
func (s *Search) Run() {
	for s.open = []*node{s.root()}; !s.best.Done(); s.raise() {
		last := len(s.open) - 1
		s.open = append(s.open[:last], s.visit(s.open[last])...)
	}
}

// raise records the least cost that an open node allows.
func (s *Search) raise() {
	bound := s.best.Cost
	for _, n := range s.open {
		bound = num.Min(bound, n.lo[s.cost])
	}
	s.meter.Spend(len(s.open))
	s.best.Raise(bound)
}

// visit returns the nodes that take the place of n, with the most promising last.
func (s *Search) visit(n *node) []*node {
	if !s.applyCutoff(n) {
		return nil
	}
	relaxed := s.relax(n, nil)
	if !s.tighten(n, s.weights(n, relaxed)) {
		return nil
	}
	n.basis = relaxed.Basis
	x := s.values(relaxed.X)
	if x.Den.Eq(num.One) {
		s.offer(n, x.Num)
		return nil
	}
	if (n.frame == nil || n.frame.stale(n)) && !s.reframe(n) {
		return s.logNoLattice(n, x)
	}
	offsets := n.frame.offsets(x)
	if s.offer(n, n.frame.round(x, offsets)) {
		return []*node{n}
	}
	margins, coarse := n.frame.margins(n)
	if i := lastFractional(offsets, coarse); i >= 0 {
		return s.branch(n, i, x, offsets)
	}
	return s.lookInside(n, margins, coarse)
}

// lookInside goes on with a node at which only fine coordinates are fractional,
// and yet rounding failed. It solves the relaxation within the margins.
func (s *Search) lookInside(n *node, margins []num.Int, coarse []int) []*node {
	inside := s.relax(n, margins)
	if inside.Status == simplex.Optimal {
		x := s.values(inside.X)
		offsets := n.frame.offsets(x)
		s.offer(n, n.frame.round(x, offsets))
		if i := lastFractional(offsets, coarse); i >= 0 {
			return s.branch(n, i, x, offsets)
		}
	}
	// Nothing within the margins is now left below the cutoff, with a margin on that too.
	weights := s.weights(n, inside)
	if !s.applyCutoff(n) || !s.tighten(n, weights) {
		return nil
	}
	n.shrinkMargin(weights, margins)
	return []*node{n}
}

// relax solves the relaxation of n, with its bounds drawn in by the margins, if any.
func (s *Search) relax(n *node, margins []num.Int) *simplex.Result {
	s.nodes++
	s.meter.Spend(nodeWork + variableWork*len(n.lo))
	p := simplex.Program{Cost: s.program.Cost, Rows: n.rows, Min: slices.Clone(n.lo), Max: slices.Clone(n.hi)}
	num.AddTo(p.Min, margins)
	num.SubFrom(p.Max, margins)
	p.Min[s.cost], p.Max[s.cost] = num.NegInf, num.Inf
	r := simplex.Solve(s.meter, &p, n.basis)
	if r.Status == simplex.Unbounded {
		s.meter.Stop(errors.New("internal error: lattice branching was given an unbounded cost"))
	}
	return r
}

// values extends a point to the program's rows and its cost, in lowest terms.
func (s *Search) values(x frac.Vector) frac.Vector {
	all, sum := append(make([]num.Int, 0, s.cost+1), x.Num...), frac.Summer{Meter: s.meter}
	for _, row := range s.program.Rows {
		all = append(all, sum.Dot(row, x.Num))
	}
	x.Num = append(all, simplex.Value(s.meter, s.program.Cost, x.Num))
	x.Reduce(s.meter)
	return x
}

// offer takes the values of an integer point, and reports whether that is a
// solution and the cheapest so far.
func (s *Search) offer(n *node, values []num.Int) bool {
	p := s.program
	x := slices.Clone(values[:len(p.Cost)])
	values = s.values(frac.Vector{Num: x, Den: num.One}).Num
	for v, value := range values[:s.cost] {
		if value.Less(p.Min[v]) || p.Max[v].Less(value) {
			return false
		}
	}
	better := s.best.Offer(x, values[s.cost])
	n.newCutoff = n.newCutoff || better
	return better
}

// row returns variable v of n as a form in the columns.
func (s *Search) row(n *node, v int) (form lattice.Vector) {
	switch columns := len(s.program.Cost); {
	case v < columns:
		form.Append(v, num.One)
	case v == s.cost:
		form = sparse.Nonzeros(s.program.Cost)
	default:
		form = n.rows[v-columns]
	}
	return form
}
