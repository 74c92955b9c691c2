// Package nfold solves huge n-fold integer programs over a totally unimodular
// matrix A: choose n integer vectors, the bricks, that add up to a given Total,
// at the least cost. Bricks come in types. There are Count bricks of each type,
// and each of them is an x with
//
//	A x = RHS,   Min <= x <= Max,   at the cost Cost · x.
//
// A Count may have thousands of digits. The solution lists a few distinct bricks
// for each type, with their multiplicities. This is Theorem 3.3 of Onn's paper,
// with costs added.
//
// The package is made for many types of short bricks. The problem is NP-hard in
// the length of a brick, so give long bricks a context with a deadline. For line
// sums of tables and for flows, use packages table and flow.
package nfold

import (
	"context"
	"errors"
	"math/big"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/grace"
	"github.com/unimod/unimod/internal/engine/search"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/tu"
)

// A Problem is a huge n-fold program.
type Problem struct {
	A     [][]int    // totally unimodular, with a column for each entry of Total
	Total []*big.Int // the sum of all bricks
	Types []Type
}

// A Type is Count bricks with the same constraints and cost.
type Type struct {
	Count    *big.Int   // nil is 1
	RHS      []*big.Int // an entry for each row of A
	Min, Max []*big.Int // a nil slice or entry is no bound
	Cost     []*big.Int // a nil slice or entry is 0
}

// A Solution lists the bricks of each type. Its entries share values, so it is
// read-only.
type Solution struct {
	Types [][]monoid.Term // at most len(Total)+1 terms for each type
	Cost  *big.Int
}

// Solve returns a cheapest solution of p. It adds up the bricks of each type into
// one, solves that compressed program exactly, and splits each sum with
// [monoid.Decompose].
//
// If there is no solution, the error is an [lp.InfeasibleError]. If the cost has
// no minimum it is an [lp.UnboundedError], whose Point and Ray hold the sum of the
// bricks of each type, end to end. If A is not totally unimodular it is a
// [tu.MinorError].
//
// If ctx ends after a solution was found but before it was proved cheapest, Solve
// returns the best one so far together with the context's error. It returns the
// error alone if that solution is too large to write out and check at once.
func Solve(ctx context.Context, p Problem, opts ...Option) (*Solution, error) {
	s, err := solve(ctx, p, fold.Apply(opts))
	return s, fault.In("nfold", err)
}

func solve(ctx context.Context, p Problem, o fold.Options) (*Solution, error) {
	view, bytes, err := p.check(ctx)
	if err != nil {
		return nil, err
	}
	if err := limit.Memory("solving this problem", bytes); err != nil {
		return nil, err
	}
	if view.A.Graph() == nil {
		if err := tu.Check(ctx, p.A); err != nil {
			return nil, errors.Unwrap(err)
		}
	}
	c, err := compress(ctx, p, view.A)
	if err != nil {
		return nil, err
	}
	if o.Engine == nil {
		o.Engine = search.Legacy
	}
	return grace.Finish(ctx, c.HasCost(), func() (*[]num.Int, error) {
		sums, err := o.Engine(ctx, c.Program, o.Report)
		if sums == nil {
			return nil, c.explain(ctx, err, o.Report)
		}
		return &sums, err
	}, func(ctx context.Context, sums *[]num.Int) (*Solution, error) {
		s, err := c.split(ctx, *sums, o.Report)
		if err != nil {
			return nil, err
		}
		o.Report("verify", 0, 1)
		if err := audit.Own(ctx, verify(ctx, view, s)); err != nil {
			return nil, err
		}
		o.Report("verify", 1, 1)
		return s, nil
	})
}
