// Package mip solves flat integer programs exactly, by branch and cut.
//
// A floating-point simplex method proposes points, branches and cuts. Every bound, and
// every node that is closed, is proved in integers. docs/branching.md has the outline.
package mip

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/presolve"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// Bounds of up to nearBits bits leave a float64 enough digits for the fractions. A
	// program with longer ones is translated, which costs an exact solve.
	nearBits = 28

	// bytesPerEntry and bytesPerLine are about what a search and one neighbourhood of
	// it take, for each entry of the matrix and for each variable or row.
	bytesPerEntry = 300
	bytesPerLine  = 1200
)

type incumbent = fold.Incumbent[[]num.Int]

// Options is what a search takes beside its program and its incumbent. All of it may be missing.
type Options struct {
	// Sums are weighted sums of variables that the search makes whole before it branches on single
	// variables. That suits variables that can stand in for each other.
	Sums []sparse.Vector[num.Int]

	Heuristic bool                   // no verdict is wanted, so the search may end before best is done
	Start     simplex.Basis          // a guess at the relaxation's optimal basis
	Progress  func(nodes, total int) // is called now and then
}

// settings is what a search hands on to the searches of its parts.
type settings struct {
	sums      []int // the rows to branch on first
	start     simplex.Basis
	progress  func(nodes, total int)
	heuristic bool // the search is of a neighbourhood, so need not be complete

	fine         []bool       // see grain.go
	histories    [][2]history // by variable and row, of the branches down and up
	overall      history      // of all branches
	pastNodes    int          // of the trees before a restart
	latticeBoost float64      // of the first tree, which has no cuts; see portfolio.go
}

// Solve searches p until best is done. All variables are integers, and a Min may exceed its Max.
// If best.Best is a point of p's space, the search looks for better ones near it.
func Solve(m *halt.Meter, p *simplex.Program, best *fold.Incumbent[[]num.Int], o Options) {
	s, q := settings{start: o.Start, progress: o.Progress, heuristic: o.Heuristic}, *p
	q.Rows, q.Min, q.Max = slices.Clip(p.Rows), slices.Clip(p.Min), slices.Clip(p.Max)
	for _, sum := range o.Sums {
		m.Spend(1 + len(sum))
		s.sums = append(s.sums, len(q.Rows))
		q.Rows, q.Min, q.Max = append(q.Rows, sum), append(q.Min, num.NegInf), append(q.Max, num.Inf)
	}
	s.solve(m, &q, best)
}

// solve presolves p and searches what is left. Once the tree has fixed many variables for good, it starts again.
func (s settings) solve(m *halt.Meter, p *simplex.Program, best *incumbent) {
	m.ReserveBytes("branch and cut", memory(p))
	r := presolve.Run(m, p, s.sums)
	if r == nil {
		best.Raise(num.Inf)
		return
	}
	reduced := s
	reduced.sums, reduced.start, reduced.histories = r.Sums, gather(s.start, r.Source), gather(s.histories, r.Source)
	if reduced.fine = gather(s.fine, r.Source); s.fine == nil {
		reduced.fine = fineVariables(m, &r.Program)
	}
	far := slices.ContainsFunc(r.Min, isFar) || slices.ContainsFunc(r.Max, isFar)
	if far {
		relaxed := simplex.Solve(m, &r.Program, nil)
		if relaxed.Status == simplex.Infeasible {
			best.Raise(num.Inf)
			return
		}
		r.Translate(relaxed.X.Floor(m))
		reduced.start = relaxed.Basis
	}
	unbounded := false
	form := fold.Restatement[[]num.Int, []num.Int]{Offset: r.Offset, Step: r.Step, Lift: r.Restore, Project: r.Project}
	form.Search(m, best, func(inner *incumbent) {
		t := newTree(m, &r.Program, r.Parallel, inner, reduced)
		t.runPortfolio(far)
		unbounded = t.unbounded
		if t.shrunken && !inner.Done() {
			rest, settings := t.restart()
			settings.solve(m, rest, inner)
		}
	})
	if unbounded {
		s.followRay(m, p, best)
	}
}

// memory returns about the bytes that a search of p takes.
func memory(p *simplex.Program) float64 {
	return bytesPerEntry*float64(entries(p.Rows)) + bytesPerLine*float64(len(p.Min))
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

// followRay goes on with a program whose relaxation is unbounded. The program is so too if it has
// any solution (Meyer, 1974), so the search drops the costs, and then moves below the cutoff.
func (s settings) followRay(m *halt.Meter, p *simplex.Program, best *incumbent) {
	ray, free, some := simplex.Solve(m, p, nil).Ray.Num, *p, fold.NewIncumbent[[]num.Int](num.Inf)
	free.Cost = make([]num.Int, len(p.Cost))
	s.solve(m, &free, some)
	if some.Refuted() {
		best.Raise(num.Inf)
	}
	if !some.Found {
		return
	}
	x := slices.Clone(some.Best)
	if cost := simplex.Value(m, p.Cost, x); !cost.Less(best.Cost) {
		fall := simplex.Value(m, p.Cost, ray).Neg()
		num.AddMul(x, cost.Sub(best.Cost).FloorDiv(fall).Add(num.One), ray)
	}
	best.Offer(x, simplex.Value(m, p.Cost, x))
	best.Ray = ray
}
