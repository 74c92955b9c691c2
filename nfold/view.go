package nfold

import (
	"errors"
	"fmt"
	"hash/maphash"
	"math/big"
	"math/bits"
	"slices"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/tu"
)

// A shape is a pair of matrices, which all types with equal ones share.
type shape struct {
	audit.Matrices
	dense [2][][]int // as the first of them has stated A and Link
	first int        // that type, or -1 for the problem's own matrices
}

// name returns the prefix of the fields that hold the matrices.
func (s *shape) name() string {
	if s.first < 0 {
		return ""
	}
	return fmt.Sprintf("Types[%d].", s.first)
}

// A view is a problem as package audit reads it.
type view struct {
	*audit.Problem
	shapes []*shape // by type
	common *shape   // the problem's, or nil if every type has its own
}

// view returns that of p. It stops m if a matrix is malformed.
func (p Problem) view(m *halt.Meter) *view {
	v := &view{shapes: make([]*shape, len(p.Types))}
	v.Problem = &audit.Problem{
		Names:    audit.Names{ProblemName: "problem", TotalName: "Total", TypesName: "Types", PointName: "Point", SumNames: [2]string{"RHS"}},
		Total:    oneRow(nil, p.Total),
		TotalMax: p.TotalMax,
		Types:    len(p.Types),
		Matrices: func(k int) audit.Matrices { return v.shapes[k].Matrices },
		Type: func(k int, to *audit.Type) {
			from := &p.Types[k]
			to.Count, to.Sums[0], to.SumsMax = from.Count, from.RHS, from.RHSMax
			to.Min, to.Max, to.Cost = oneRow(to.Min, from.Min), oneRow(to.Max, from.Max), oneRow(to.Cost, from.Cost)
		},
	}
	if len(p.Types) == 0 || slices.ContainsFunc(p.Types, func(t Type) bool { return !t.hasMatrices() }) {
		v.common = p.newShape(m, -1, p.A, p.Link)
	}
	known, seed := map[uint64][]*shape{}, maphash.MakeSeed()
	for k, t := range p.Types {
		v.shapes[k] = v.common
		if t.hasMatrices() {
			dense := [2][][]int{t.A, t.Link}
			key := hashOf(m, seed, dense)
			at := slices.IndexFunc(known[key], func(s *shape) bool { return equal(s.dense[0], t.A) && equal(s.dense[1], t.Link) })
			if at < 0 {
				at, known[key] = len(known[key]), append(known[key], p.newShape(m, k, t.A, t.Link))
			}
			v.shapes[k] = known[key][at]
		}
		d := len(v.shapes[k].A.Cols)
		m.Stop(limit.Size("the compressed problem", 1, v.Coordinates+d))
		v.Coordinates += d
	}
	return v
}

func (t Type) hasMatrices() bool { return len(t.A) > 0 || len(t.Link) > 0 }

func equal(a, b [][]int) bool { return slices.EqualFunc(a, b, slices.Equal) }

func hashOf(m *halt.Meter, seed maphash.Seed, matrices [2][][]int) (hash uint64) {
	for _, rows := range matrices {
		for _, row := range rows {
			m.Spend(1 + len(row))
			for _, v := range row {
				hash = bits.RotateLeft64(hash^uint64(v), 23) * 0x9e3779b97f4a7c15
			}
			hash = maphash.Comparable(seed, hash)
		}
	}
	return hash
}

// newShape returns the shape with the matrices of a type, or those of p.
func (p Problem) newShape(m *halt.Meter, k int, a, link [][]int) *shape {
	s, links := &shape{dense: [2][][]int{a, link}, first: k}, max(len(p.Total), len(p.TotalMax))
	linked := len(link) > 0 || links == 0 && (link != nil || k >= 0) // an empty Link beside a Total is not set
	d, source := links, "Total"
	switch {
	case !linked:
	case len(a) > 0:
		d, source = len(a[0]), s.name()+"A[0]"
	case len(link) > 0:
		d, source = len(link[0]), s.name()+"Link[0]"
	default:
		d = p.longestBounds()
	}
	matrix := func(name string, rows [][]int) *sparse.Matrix {
		m.Stop(limit.Size(s.name()+name, len(rows), d))
		for i, row := range rows {
			if len(row) != d {
				m.Stop(fault.Invalid("%s%s[%d] has %d entries, but %s has %d", s.name(), name, i, len(row), source, d))
			}
		}
		return sparse.FromDense(m, rows, d)
	}
	s.A = matrix("A", a)
	if linked {
		if len(link) != links {
			m.Stop(fault.Invalid("%sLink has %d rows, but Total has %d entries", s.name(), len(link), links))
		}
		s.Link = matrix("Link", link)
	}
	if linked && k >= 0 {
		s.Link.Rows = nil // they would take memory by the linking rows, and not by the nonzeros
	}
	return s
}

// longestBounds returns the number of entries of a brick where no matrix has a row to tell it.
func (p Problem) longestBounds() int {
	for _, t := range p.Types {
		if d := max(len(t.Min), len(t.Max), len(t.Cost)); d > 0 && !t.hasMatrices() {
			return d
		}
	}
	return 0
}

func oneRow(scratch [][]*big.Int, row []*big.Int) [][]*big.Int { return append(scratch[:0], row) }

// state returns the problem as the engine takes it. It stops m at a matrix that is not totally unimodular,
// unless any will do.
func (v *view) state(m *halt.Meter, anyMatrix bool) *fold.Huge {
	h, verdicts := front.State(m, v.Problem, nil), map[*shape]bool{}
	isUnimodular := func(s *shape) bool {
		if _, known := verdicts[s]; !known {
			verdicts[s] = s.check(m, anyMatrix)
		}
		return verdicts[s]
	}
	if v.common != nil {
		h.A, h.Link, h.Unimodular = v.common.A, v.common.Link, isUnimodular(v.common)
	}
	for k, s := range v.shapes {
		if t := &h.Types[k]; s != v.common {
			t.A, t.Link, t.Unimodular = s.A, s.Link, isUnimodular(s)
		}
	}
	return h
}

// check is [tu.Check] for state.
func (s *shape) check(m *halt.Meter, anyMatrix bool) (unimodular bool) {
	if s.A.Graph() != nil {
		return true
	}
	err := fault.Bare(tu.Check(m.Context(), s.dense[0]))
	if minor := (*tu.MinorError)(nil); !errors.As(err, &minor) {
		m.Stop(err)
	} else if !anyMatrix && s.first >= 0 {
		m.Stop(fmt.Errorf("%sA: %w", s.name(), err))
	} else if !anyMatrix {
		m.Stop(err)
	}
	return err == nil
}
