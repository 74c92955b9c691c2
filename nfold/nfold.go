// Package nfold solves huge n-fold integer programs: choose n integer vectors, the
// bricks, that add up to a given Total, at the least cost. Bricks come in types. There
// are Count bricks of each type, and each of them is an x with
//
//	A x = RHS,   Min <= x <= Max,   at the cost Cost · x.
//
// A Count may have thousands of digits. The solution lists a few distinct bricks
// for each type, with their multiplicities. For a totally unimodular A this is
// Theorem 3.3 of Onn's paper, with costs added. [WithAnyMatrix] admits any other A,
// and [Problem.Link] any linking rows in place of the plain sum. Rows may be ranges, and
// a type may have matrices, and so a length, of its own.
//
// The package is made for many types of short bricks. The problem is NP-hard in
// the length of a brick, so give long bricks a context with a deadline. For line
// sums of tables and for flows, use packages table and flow.
package nfold

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/monoid"
)

// A Problem is a huge n-fold program.
type Problem struct {
	A     [][]int    // a column for each entry of a brick; totally unimodular, unless WithAnyMatrix is given
	Total []*big.Int // the sum of all bricks, or Link times that
	Types []Type

	// Link holds the linking rows, if there are any: integers of any kind, with a row for
	// each entry of Total and a column for each entry of a brick. An empty Link that is
	// not nil, with an empty Total, leaves the bricks independent.
	Link [][]int `json:",omitzero"`

	// TotalMax, if it is set, makes the linking rows ranges: from Total to TotalMax, where a nil
	// entry of either is no bound. So is a nil Total.
	TotalMax []*big.Int `json:",omitempty"`
}

// A Type is Count bricks with the same constraints and cost.
type Type struct {
	Count    *big.Int   // nil is 1
	RHS      []*big.Int // an entry for each row of A
	Min, Max []*big.Int // a nil slice or entry is no bound
	Cost     []*big.Int // a nil slice or entry is 0

	// RHSMax, if it is set, makes the rows ranges: from RHS to RHSMax, where a nil entry of either
	// is no bound. So is a nil RHS.
	RHSMax []*big.Int `json:",omitempty"`

	// A and Link, if either has a row, take the place of both of the problem's, and give the bricks
	// of this type their length. A missing Link is the plain sum, as there. A variable that all
	// bricks share, such as a makespan, is a type with a Link and no A.
	A, Link [][]int `json:",omitempty"`
}

// A Solution lists the bricks of each type. Each number in it is the caller's own.
type Solution struct {
	Types [][]monoid.Term // a type with a totally unimodular A has at most one term more than a brick has entries
	Cost  *big.Int

	// Bound is nil if Cost is proved least. Otherwise no solution costs less than Bound.
	// One case differs, and comes with the context's error: Bound is nil if the search was
	// stopped while the cost might still have had no minimum.
	Bound *big.Int `json:",omitempty"`
}

// Solve returns a cheapest solution of p. For a totally unimodular A it adds up the
// bricks of each type into one, solves that compressed program exactly, and splits
// each sum as [monoid.Decompose] does.
//
// If there is no solution, the error is an [lp.InfeasibleError], whose Prices have an
// entry for each entry of Total. If the cost has no minimum it is an
// [lp.UnboundedError], whose Point and Ray hold the sum of the bricks of each type, end
// to end. If some A is not totally unimodular it is a [tu.MinorError], unless
// [WithAnyMatrix] is given.
//
// If ctx ends after a solution was found but before it was proved cheapest, Solve
// returns the best one so far, with its Bound, together with the context's error. It
// sets time aside for that before a deadline. After a cancellation it returns the error
// alone if the solution is too large to write out and check at once.
func Solve(ctx context.Context, p Problem, opts ...Option) (*Solution, error) {
	return front.Call(ctx, "nfold", func(m *halt.Meter) (*Solution, error) {
		o, view := engine.Apply(opts), p.view(m)
		h := view.state(m, o.AnyMatrix)
		var s *front.Solution[monoid.Term]
		err := crossedRange(h)
		if err == nil {
			s, err = terms.Solve(m, view.Problem, h, o)
		}
		s, err = terms.Certify(m, view.Problem, h, o, front.RowPrices(h), s, err)
		return (*Solution)(s), explain(m, h, err)
	})
}

// Verify returns nil if s is a solution of p and costs s.Cost, where nil is 0.
// Otherwise it returns an [lp.ErrInvalid] that names the first fault. It does not
// check Bound or that the cost is the least, and it takes any integer matrix A.
func Verify(p Problem, s *Solution) error {
	return terms.Verify("nfold", func(m *halt.Meter) *audit.Problem { return p.view(m).Problem }, (*front.Solution[monoid.Term])(s))
}

var terms = front.Form[monoid.Term]{
	Make: func(t audit.Term) monoid.Term { return monoid.Term{Count: t.Count, Point: t.Point[0]} },
	View: func(from *monoid.Term, to *audit.Term) { to.Count, to.Point = from.Count, oneRow(to.Point, from.Point) },
}
