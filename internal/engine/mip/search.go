// Package mip solves flat integer programs exactly, by branch and bound.
package mip

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

// An Option adjusts a search.
type Option func(*Search)

// WithSums names sets of variables whose sums the search makes whole before it
// branches on single variables. It suits variables that can stand in for each other.
func WithSums(sums [][]int) Option { return func(s *Search) { s.sums = sums } }

// A Search looks for the cheapest integer point of a program.
type Search struct {
	meter   *halt.Meter
	program *simplex.Program
	best    *fold.Incumbent[[]num.Int]
	sums    [][]int
	open    []box
	ray     []num.Int
	over    bool
	nodes   int
	lattice *latticeTree
}

type box struct {
	lo, hi []num.Int
	basis  simplex.Basis
}

// New returns a search for a solution of p that costs less than best.Cost. It keeps p and does not change it.
func New(m *halt.Meter, p *simplex.Program, best *fold.Incumbent[[]num.Int], options ...Option) *Search {
	s := &Search{meter: m, program: p, best: best, open: []box{{lo: p.Min, hi: p.Max}}}
	for _, o := range options {
		o(s)
	}
	return s
}

// Solve runs a search to its end, and returns its ray.
func Solve(m *halt.Meter, p *simplex.Program, best *fold.Incumbent[[]num.Int], options ...Option) (ray []num.Int) {
	s := New(m, p, best, options...)
	for !s.Run(math.MaxInt32) {
	}
	return s.Ray()
}

// Ray returns a direction along which the cost of best.Best falls for ever, or nil.
func (s *Search) Ray() []num.Int {
	if !s.over {
		return nil
	}
	return s.ray
}

// Nodes returns the number of nodes so far.
func (s *Search) Nodes() int { return s.nodes }

// Run searches for about that much work, and reports whether the search is over.
func (s *Search) Run(work int64) (over bool) {
	for start := s.meter.Spent(); !s.over && !s.best.Done() && s.meter.Spent()-start < work; {
		if len(s.open) == 0 {
			s.best.Raise(num.Inf)
			break
		}
		s.step()
	}
	if s.nodes > 1000 && s.ray == nil && !s.best.Done() {
		if s.lattice == nil {
			s.lattice = newLatticeTree(s.meter, s.program, s.best)
		}
		s.lattice.run(work)
	}
	return s.over || s.best.Done()
}

func (s *Search) step() {
	b := s.open[len(s.open)-1]
	s.open = s.open[:len(s.open)-1]
	s.nodes++
	p := *s.program
	p.Min, p.Max = b.lo, b.hi
	if s.ray != nil {
		p.Cost = make([]num.Int, len(p.Cost))
	}
	r := simplex.Solve(s.meter, &p, b.basis)
	switch r.Status {
	case simplex.Infeasible:
		return
	case simplex.Unbounded:
		s.ray, s.open = r.Ray.Num, append(s.open, b)
		return
	}
	bound := simplex.Value(s.meter, p.Cost, r.X.Num).CeilDiv(r.X.Den)
	if s.ray == nil && s.nodes == 1 {
		s.best.Raise(bound)
	}
	if s.ray == nil && !bound.Less(s.best.Cost) {
		return
	}
	x := make([]num.Int, len(p.Cost))
	for j, v := range r.X.Num {
		floor, rest := v.DivMod(r.X.Den)
		x[j] = floor
		if !rest.IsZero() {
			down, up := box{b.lo, slices.Clone(b.hi), r.Basis}, box{slices.Clone(b.lo), b.hi, r.Basis}
			down.hi[j], up.lo[j] = floor, floor.Add(num.One)
			s.open = append(s.open, up, down)
			return
		}
	}
	cost := simplex.Value(s.meter, s.program.Cost, x)
	if s.ray != nil && !cost.Less(s.best.Cost) {
		slope := simplex.Value(s.meter, s.program.Cost, s.ray)
		steps := cost.Sub(s.best.Cost).FloorDiv(slope.Neg()).Add(num.One)
		num.AddMul(x, steps, s.ray)
		cost = cost.Add(steps.Mul(slope))
	}
	s.best.Offer(x, cost)
	s.over = s.ray != nil
}
