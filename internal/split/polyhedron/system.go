package polyhedron

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A system is a well-formed Problem. Its variables are the coordinates of the
// set followed by the rows of matrix.
type system struct {
	work      *halt.Meter
	names     Names
	matrix    *sparse.Matrix // the rows of the set, then those of the projection
	lo, hi    []num.Int      // by variable, up to the last row of the set
	target    []num.Int
	projected bool
}

// read checks the shapes and sizes of p.
func read(ctx context.Context, work *halt.Meter, p *Problem) (*system, error) {
	s := &system{work: work, names: p.Names, projected: p.Projection != nil}
	dim, origin := p.dimension()
	if err := p.checkShape(work, dim, origin); err != nil {
		return nil, err
	}
	switch {
	case limit.TooLong(p.Count):
		return nil, limit.Long(p.Names.Count)
	case p.Count != nil && p.Count.Sign() < 0:
		return nil, fault.Invalid("%s is %s, which is negative", p.Names.Count, s.show(num.FromBig(p.Count)))
	}
	rows := len(p.Set.A) + len(p.Projection)
	work.Stop(limit.Size("the matrix", max(rows, 1), max(dim, 1)))
	work.Reserve("the matrix", rows+dim, 320)

	bounded := dim + len(p.Set.A)
	store := make([]num.Int, 2*bounded+len(p.Target))
	s.lo, s.hi, s.target = store[:bounded], store[bounded:2*bounded], store[2*bounded:]
	s.fill(s.lo[:dim], p.Set.Min, num.NegInf, p.Names.Set, ".Min")
	s.fill(s.hi[:dim], p.Set.Max, num.Inf, p.Names.Set, ".Max")
	s.fill(s.lo[dim:], p.Set.RowMin, num.NegInf, p.Names.Set, ".RowMin")
	s.fill(s.hi[dim:], p.Set.RowMax, num.Inf, p.Names.Set, ".RowMax")
	s.fill(s.target, p.Target, num.Int{}, "", p.Names.Target)
	var err error
	s.matrix, err = sparse.FromDense(ctx, slices.Concat(p.Set.A, p.Projection), dim)
	return s, err
}

// dimension returns that of the set, and the name of the part that it is taken from.
func (p *Problem) dimension() (dim int, origin string) {
	switch {
	case p.Projection == nil:
		return len(p.Target), p.Names.Target
	case len(p.Projection) > 0:
		return len(p.Projection[0]), "Projection[0]"
	case len(p.Set.A) > 0:
		return len(p.Set.A[0]), p.Names.Set + ".A[0]"
	case len(p.Set.Min) > 0:
		return len(p.Set.Min), p.Names.Set + ".Min"
	}
	return len(p.Set.Max), p.Names.Set + ".Max"
}

func (p *Problem) checkShape(work *halt.Meter, dim int, origin string) error {
	set, name := &p.Set, p.Names.Set
	if p.Projection != nil && len(p.Projection) != len(p.Target) {
		return fault.Invalid("Projection has %d rows but %s has %d entries", len(p.Projection), p.Names.Target, len(p.Target))
	}
	for i, row := range p.Projection {
		if work.Spend(1); len(row) != dim {
			return fault.Invalid("Projection[%d] has %d entries but %s has %d", i, len(row), origin, dim)
		}
	}
	for i, row := range set.A {
		if work.Spend(1); len(row) != dim {
			return fault.Invalid("%s.A[%d] has %d entries but %s has %d", name, i, len(row), origin, dim)
		}
	}
	for k, side := range [...]string{"Min", "Max"} {
		if n := [...]int{len(set.RowMin), len(set.RowMax)}[k]; n != 0 && n != len(set.A) {
			return fault.Invalid("%s.Row%s has %d entries but %s.A has %d rows", name, side, n, name, len(set.A))
		}
		if n := [...]int{len(set.Min), len(set.Max)}[k]; n != 0 && n != dim {
			return fault.Invalid("%s.%s has %d entries but %s has %d", name, side, n, origin, dim)
		}
	}
	for j, v := range p.Target {
		if work.Spend(1); v == nil {
			return fault.Invalid("%s[%d] is nil", p.Names.Target, j)
		}
	}
	return nil
}

// fill sets dst to src, with missing for what is nil or absent. A number past
// the limit stops the work.
func (s *system) fill(dst []num.Int, src []*big.Int, missing num.Int, owner, field string) {
	for i := range dst {
		switch s.work.Spend(1); {
		case len(src) == 0:
			dst[i] = missing
		case limit.TooLong(src[i]):
			s.work.Stop(limit.Long(fmt.Sprintf("%s%s[%d]", owner, field, i)))
		default:
			dst[i] = num.FromBigOr(src[i], missing)
		}
	}
}
