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
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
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
		s := &Solution[T]{Types: f.write(m, p, found.Terms[:p.Types]), Cost: found.Cost.Big()}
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

// fillWork is the work of writing one word of a result into fresh memory.
const fillWork = 4

// write returns the terms with numbers of their own, and lets go of the engine's.
func (f Form[T]) write(m *halt.Meter, p *audit.Problem, terms [][]fold.Term) [][]T {
	rows, cols := p.Shape()
	count := func(types [][]fold.Term) (n int) {
		for _, list := range types {
			n += len(list)
		}
		return n
	}
	m.ReserveBytes("the solution", resultBytes(m, terms, rows))
	types, n := make([][]T, len(terms)), count(terms)
	grain := 1 + int(float64(p.Grain())*float64(len(terms))/float64(1+n))
	par.Each(m, len(terms), grain, func(m *halt.Meter, lo, hi int) {
		var arena num.Arena
		n := count(terms[lo:hi])
		out, lines, cells := make([]T, n), make([][]*big.Int, n*rows), make([]*big.Int, n*rows*cols)
		for k := lo; k < hi; k++ {
			for i, term := range terms[k] {
				point, entries := cut(&lines, rows), cut(&cells, rows*cols)
				if stride := len(term.Point) / rows; stride == cols {
					m.Spend(fillWork * arena.Fill(entries, term.Point))
				} else {
					for r := range rows {
						m.Spend(fillWork * arena.Fill(entries[r*cols:], term.Point[r*stride:][:cols]))
					}
				}
				for r := range point {
					point[r] = entries[r*cols : (r+1)*cols : (r+1)*cols]
				}
				out[i] = f.Make(audit.Term{Count: arena.Big(m.Made(term.Count)), Point: point})
			}
			if len(terms[k]) > 0 {
				types[k], terms[k] = cut(&out, len(terms[k])), nil
			}
		}
	})
	return types
}

// resultBytes returns about how much memory the terms take once they are written out.
func resultBytes(m *halt.Meter, types [][]fold.Term, rows int) (bytes float64) {
	const termBytes, rowBytes = 32, 24
	for _, terms := range types {
		if len(terms) == 0 {
			continue
		}
		m.Spend(len(terms[0].Point))
		each := float64(termBytes + rowBytes*rows + terms[0].Count.BigBytes())
		for _, v := range terms[0].Point {
			each += float64(v.BigBytes())
		}
		bytes += each * float64(len(terms))
	}
	return bytes
}

// cut takes the first n entries off a slice. They have no room to grow into the others.
func cut[T any](from *[]T, n int) []T {
	head := (*from)[:n:n]
	*from = (*from)[n:]
	return head
}
