package polyhedron

import (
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
	m         *halt.Meter
	names     Names
	matrix    *sparse.Matrix // the rows of the set, then those of the projection
	lo, hi    []num.Int      // by variable, up to the last row of the set
	target    []num.Int
	projected bool
}

// variableBytes is about the memory that a variable takes, in all stages together.
const variableBytes = 320

// read checks the shapes and sizes of p.
func read(m *halt.Meter, p *Problem) (*system, error) {
	s := &system{m: m, names: p.Names, projected: p.Projection != nil}
	dim, origin := p.dimension()
	if err := p.checkShape(m, dim, origin); err != nil {
		return nil, err
	}
	switch {
	case limit.TooLong(p.Count):
		return nil, limit.Long(p.Names.Count)
	case p.Count != nil && p.Count.Sign() < 0:
		return nil, fault.Invalid("%s is %s, which is negative", p.Names.Count, s.show(num.FromBig(p.Count)))
	}
	rows := len(p.A) + len(p.Projection)
	m.Stop(limit.Size("the matrix", max(rows, 1), max(dim, 1)))
	m.Reserve("the matrix", rows+dim, variableBytes)

	bounded := dim + len(p.A)
	store := make([]num.Int, 2*bounded+len(p.Target))
	s.lo, s.hi, s.target = store[:bounded], store[bounded:2*bounded], store[2*bounded:]
	s.fill(s.lo[:dim], p.Min, num.NegInf, p.Names.Set, ".Min")
	s.fill(s.hi[:dim], p.Max, num.Inf, p.Names.Set, ".Max")
	s.fill(s.lo[dim:], p.RowMin, num.NegInf, p.Names.Set, ".RowMin")
	s.fill(s.hi[dim:], p.RowMax, num.Inf, p.Names.Set, ".RowMax")
	s.fill(s.target, p.Target, num.Int{}, "", p.Names.Target)
	s.matrix = sparse.FromDense(m, slices.Concat(p.A, p.Projection), dim)
	return s, nil
}

// Dim returns the dimension of the set, if p is well-formed.
func (p *Problem) Dim() int {
	dim, _ := p.dimension()
	return dim
}

// dimension returns that of the set, and the name of the part that it is taken from.
func (p *Problem) dimension() (dim int, origin string) {
	switch {
	case p.Projection == nil:
		return len(p.Target), p.Names.Target
	case len(p.Projection) > 0:
		return len(p.Projection[0]), "Projection[0]"
	case len(p.A) > 0:
		return len(p.A[0]), p.Names.Set + ".A[0]"
	case len(p.Min) > 0:
		return len(p.Min), p.Names.Set + ".Min"
	}
	return len(p.Max), p.Names.Set + ".Max"
}

func (p *Problem) checkShape(m *halt.Meter, dim int, origin string) error {
	name := p.Names.Set
	if p.Projection != nil && len(p.Projection) != len(p.Target) {
		return fault.Invalid("Projection has %d rows but %s has %d entries", len(p.Projection), p.Names.Target, len(p.Target))
	}
	for i, row := range p.Projection {
		m.Spend(1)
		if len(row) != dim {
			return fault.Invalid("Projection[%d] has %d entries but %s has %d", i, len(row), origin, dim)
		}
	}
	for i, row := range p.A {
		m.Spend(1)
		if len(row) != dim {
			return fault.Invalid("%s.A[%d] has %d entries but %s has %d", name, i, len(row), origin, dim)
		}
	}
	for k, side := range [...]string{"Min", "Max"} {
		if n := [...]int{len(p.RowMin), len(p.RowMax)}[k]; n != 0 && n != len(p.A) {
			return fault.Invalid("%s.Row%s has %d entries but %s.A has %d rows", name, side, n, name, len(p.A))
		}
		if n := [...]int{len(p.Min), len(p.Max)}[k]; n != 0 && n != dim {
			return fault.Invalid("%s.%s has %d entries but %s has %d", name, side, n, origin, dim)
		}
	}
	for j, v := range p.Target {
		m.Spend(1)
		if v == nil {
			return fault.Invalid("%s[%d] is nil", p.Names.Target, j)
		}
	}
	return nil
}

// fill sets dst to src, with missing for what is nil or absent. A number past
// the limit stops the m.
func (s *system) fill(dst []num.Int, src []*big.Int, missing num.Int, owner, field string) {
	for i := range dst {
		s.m.Spend(1)
		switch {
		case len(src) == 0:
			dst[i] = missing
		case limit.TooLong(src[i]):
			s.m.Stop(limit.Long(fmt.Sprintf("%s%s[%d]", owner, field, i)))
		default:
			dst[i] = num.FromBigOr(src[i], missing)
		}
	}
}
