// Package front holds what packages nfold, table and flow do alike: it states a
// public problem for the engine, writes out and verifies the solution, and makes a
// proof of infeasibility simple enough to put in words.
package front

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
)

// Call runs the work of a public function of the named package.
func Call[T any](ctx context.Context, pkg string, work func(*halt.Meter) (T, error)) (T, error) {
	result, err := halt.Run(ctx, work)
	return result, fault.In(pkg, err)
}

// A Form says how a public package writes a term.
type Form[T any] struct {
	Make func(audit.Term) T
	View func(from *T, to *audit.Term) // to is scratch, kept between calls
}

// A Solution has the fields of a public solution.
type Solution[T any] struct {
	Types       [][]T
	Cost, Bound *big.Int
}

// Solve is [engine.Solve] for the statement h of p, with the solution written out and
// verified. Types and columns that h has beyond those of p are left out.
func (f Form[T]) Solve(m *halt.Meter, p *audit.Problem, h *fold.Huge, o engine.Options) (*Solution[T], error) {
	return engine.Solve(m, h, o, func(m *halt.Meter, found *engine.Solution) (*Solution[T], error) {
		s := &Solution[T]{Types: f.write(m, p, found.Terms), Cost: found.Cost.Big()}
		if !found.Bound.Eq(found.Cost) {
			s.Bound = found.Bound.Big()
		}
		return s, fault.Own(audit.Verify(m, p, s.Types, s.Cost, f.View))
	})
}

// Verify checks the form of p, and then s, which may be nil, against it.
func (f Form[T]) Verify(pkg string, view func(*halt.Meter) *audit.Problem, s *Solution[T]) error {
	_, err := Call(context.Background(), pkg, func(m *halt.Meter) (struct{}, error) {
		p := view(m)
		_, err := p.Check(m)
		m.Stop(err)
		if s == nil {
			return struct{}{}, fault.Invalid("the solution is nil")
		}
		return struct{}{}, audit.Verify(m, p, s.Types, s.Cost, f.View)
	})
	return err
}
