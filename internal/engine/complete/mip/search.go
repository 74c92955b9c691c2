// Package mip solves flat integer programs exactly, by branch and cut.
//
// A floating-point simplex method proposes points, branches and cuts. Every bound, and
// every node that is closed, is proved in integers. docs/branching.md has the outline.
package mip

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/presolve"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// slice is the most work that a part of the search does before the others have a
	// turn. Shorter slices notice sooner that the gap is closed, and switch more often.
	slice = 1 << 20
	// stepWork is what a step is charged beyond what it reports, so that every slice ends.
	stepWork = 100

	// Bounds of up to nearBits bits leave a float64 enough digits for the fractions. A
	// program with longer ones is translated, which costs an exact solve.
	nearBits = 28

	// bytesPerEntry and bytesPerLine are about what a search and one neighbourhood of
	// it take, for each entry of the matrix and for each variable or row.
	bytesPerEntry = 300
	bytesPerLine  = 1200
)

type incumbent = fold.Incumbent[[]num.Int]

// An Option adjusts a search.
type Option func(*Search)

// WithSums names weighted sums of variables that the search makes whole before it
// branches on single variables. It suits variables that can stand in for each other.
func WithSums(sums []sparse.Vector[num.Int]) Option {
	return func(s *Search) {
		p := *s.program
		p.Rows, p.Min, p.Max = slices.Clip(p.Rows), slices.Clip(p.Min), slices.Clip(p.Max)
		for _, sum := range sums {
			s.meter.Spend(1 + len(sum))
			s.sums = append(s.sums, len(p.Rows))
			p.Rows, p.Min, p.Max = append(p.Rows, sum), append(p.Min, num.NegInf), append(p.Max, num.Inf)
		}
		s.program = &p
	}
}

// WithBasis gives a guess at the optimal basis of the relaxation, or nil for none.
func WithBasis(start simplex.Basis) Option { return func(s *Search) { s.start = start } }

// A Search looks for the cheapest integer point of a program.
//
// It presolves the program, and shares its time between a tree of branch and cut and the
// other searches of a portfolio. When the tree has fixed many variables for good, a new Search
// of the program that is left succeeds them all.
type Search struct {
	meter   *halt.Meter
	program *simplex.Program
	best    *incumbent
	settings

	reduced   *presolve.Reduced
	inner     incumbent // best, in the terms of reduced
	tree      *tree
	successor *Search
	ray       []num.Int
	pastNodes int // of the trees that are gone

	portfolio
}

// settings is what a search takes beside its program and its incumbent.
type settings struct {
	sums      []int         // the rows to branch on first
	start     simplex.Basis // a guess at the relaxation's optimal basis, or nil
	heuristic bool          // the search is of a neighbourhood, so need not be complete

	// What a search hands on to those of its parts.
	histories [][2]history // by variable and row, of the branches down and up
	overall   history      // of all branches
	restarted bool         // an earlier tree has tried the first heuristic
}

// New returns a search for a solution of p that costs less than best.Cost. All variables
// are integers, and a Min may exceed its Max. The search keeps p and does not change it.
// If best.Best is a point of p's space, the search looks for better ones near it.
func New(m *halt.Meter, p *simplex.Program, best *fold.Incumbent[[]num.Int], options ...Option) *Search {
	s := &Search{meter: m, program: p, best: best}
	for _, apply := range options {
		apply(s)
	}
	return s
}

// Solve runs a search to its end, and returns its ray.
func Solve(m *halt.Meter, p *simplex.Program, best *fold.Incumbent[[]num.Int], options ...Option) (ray []num.Int) {
	s := New(m, p, best, options...)
	s.Run(math.MaxInt64)
	return s.Ray()
}

// Run searches for about that much work. It offers solutions to the incumbent and raises
// its bound. It reports whether the search is over: the incumbent is Done, or there is a Ray.
func (s *Search) Run(work int64) (over bool) {
	for start := s.meter.Spent(); !s.over() && s.meter.Spent()-start < work; {
		s.step(min(slice, work-(s.meter.Spent()-start)))
	}
	return s.over()
}

// Ray returns a direction along which the cost of the incumbent's solution falls for
// ever, or nil if none is known.
func (s *Search) Ray() []num.Int {
	if !s.inner.Found {
		return nil
	}
	return s.ray
}

// Nodes returns the number of nodes that the search has visited.
func (s *Search) Nodes() int {
	nodes := s.pastNodes
	if s.tree != nil {
		nodes += s.tree.nodes
	}
	if s.lattice != nil {
		nodes += s.lattice.Nodes()
	}
	if s.successor != nil {
		nodes += s.successor.Nodes()
	}
	return nodes
}

func (s *Search) over() bool { return s.Ray() != nil || s.best.Done() }

func (s *Search) step(work int64) {
	if s.reduced == nil && s.ray == nil {
		s.begin()
		return
	}
	if s.ray == nil {
		s.importCutoff()
	}
	switch {
	case s.inner.Done():
		s.best.Raise(num.Inf)
	case s.successor != nil:
		s.successor.Run(work)
	case s.tree.unbounded:
		s.followRay()
	case s.tree.shrunken:
		s.replaceTrees(s.tree.restart())
	case s.cornerIsDue():
		s.runCorner(work)
	case s.latticeIsDue():
		s.runLattice()
	default:
		s.tree.step(work)
	}
}

// begin presolves the program and plants the tree.
func (s *Search) begin() {
	s.meter.ReserveBytes("branch and cut", bytesPerEntry*float64(entries(s.program.Rows))+bytesPerLine*float64(len(s.program.Min)))
	r := presolve.Run(s.meter, s.program, s.sums)
	if r == nil {
		s.best.Raise(num.Inf)
		return
	}
	s.reduced, s.inner = r, incumbent{Cost: num.Inf, Bound: num.NegInf, Changed: s.export}
	settings := s.settings
	settings.sums, settings.start, settings.histories = r.Sums, gather(s.start, r.Source), gather(s.histories, r.Source)
	far := slices.ContainsFunc(r.Min, isFar) || slices.ContainsFunc(r.Max, isFar)
	if far {
		relaxed := simplex.Solve(s.meter, &r.Program, nil)
		if relaxed.Status == simplex.Infeasible {
			s.best.Raise(num.Inf)
			return
		}
		origin := make([]num.Int, len(r.Cost))
		for j, v := range relaxed.X.Num {
			origin[j] = s.meter.Made(v).FloorDiv(relaxed.X.Den)
		}
		r.Translate(origin)
		settings.start = relaxed.Basis
	}
	s.tree = newTree(s.meter, &r.Program, r.Parallel, &s.inner, settings)
	s.plan(s.tree.model, far)
}

// gather returns the entries of v at the given places, or nil if v is.
func gather[T any](v []T, places []int) []T {
	if v == nil {
		return nil
	}
	gathered := make([]T, len(places))
	for k, j := range places {
		if j < len(v) {
			gathered[k] = v[j]
		}
	}
	return gathered
}

func isFar(bound num.Int) bool { return !bound.IsInf() && bound.BitLen() > nearBits }

func entries(rows []sparse.Vector[num.Int]) (count int) {
	for _, row := range rows {
		count += len(row)
	}
	return count
}

// importCutoff takes up a cutoff that has fallen, and the solution that goes with it.
func (s *Search) importCutoff() {
	if s.best.Cost.IsInf() {
		return
	}
	cutoff := s.meter.Made(s.best.Cost.Sub(s.reduced.Offset)).CeilDiv(s.reduced.Step)
	if cutoff.Less(s.inner.Cost) {
		s.inner.Cost, s.inner.Bound = cutoff, num.Min(s.inner.Bound, cutoff)
		if len(s.best.Best) == len(s.program.Cost) {
			s.inner.Best = s.reduced.Project(s.best.Best)
		}
	}
}

// export hands on what the trees have found.
func (s *Search) export() {
	r := s.reduced
	outer := func(cost num.Int) num.Int { return s.meter.Made(cost.Mul(r.Step)).Add(r.Offset) }
	if s.inner.Found {
		s.inner.Found = false
		s.best.Offer(r.Restore(s.inner.Best), outer(s.inner.Cost))
	}
	s.best.Raise(outer(s.inner.Bound))
}

// replaceTrees hands the rest of the search to a successor.
func (s *Search) replaceTrees(successor *Search) {
	successor.latticeShare, successor.cornerSuits = s.latticeShare, s.cornerSuits
	s.pastNodes, s.tree, s.portfolio, s.successor = s.Nodes(), nil, portfolio{}, successor
}

// followRay goes on with a program whose relaxation is unbounded. The program is so too if
// it has any solution (Meyer, 1974), so the search drops the costs.
func (s *Search) followRay() {
	s.ray = simplex.Solve(s.meter, s.program, nil).Ray.Num
	s.inner = incumbent{Cost: num.One, Bound: num.NegInf, Changed: s.exportAlongRay}
	p := *s.program
	p.Cost = make([]num.Int, len(p.Cost))
	s.replaceTrees(&Search{meter: s.meter, program: &p, best: &s.inner, settings: s.settings})
}

// exportAlongRay hands on a solution, moved far enough to be below the cutoff.
func (s *Search) exportAlongRay() {
	if !s.inner.Found {
		return
	}
	x := slices.Clone(s.inner.Best)
	if cost := simplex.Value(s.meter, s.program.Cost, x); !cost.Less(s.best.Cost) {
		fall := simplex.Value(s.meter, s.program.Cost, s.ray).Neg()
		num.AddMul(x, cost.Sub(s.best.Cost).FloorDiv(fall).Add(num.One), s.ray)
	}
	s.best.Offer(x, simplex.Value(s.meter, s.program.Cost, x))
}
