package pass

import (
	"encoding/binary"
	"maps"
	"slices"
	"sort"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A submatrix is some columns of a matrix, with the rows that they touch.
type submatrix struct {
	fold.Shape
	columns, rows []int
}

type matrixKey struct {
	shape   *fold.Shape
	columns string
}

// submatrixOf returns that of some columns of brick k. Equal ones are the same.
func (s *splitter) submatrixOf(k int, columns []int) *submatrix {
	var list []byte
	for _, j := range columns {
		list = binary.AppendUvarint(list, uint64(j))
	}
	key, a := matrixKey{s.p.Bricks[k].Shape, string(list)}, s.p.Matrix(k)
	if known := s.matrices[key]; known != nil {
		return known
	}
	sub := &submatrix{columns: columns}
	for _, j := range columns {
		s.meter.Spend(16 * len(a.Cols[j]))
		for _, e := range a.Cols[j] {
			sub.rows = append(sub.rows, e.At)
		}
	}
	slices.Sort(sub.rows)
	sub.rows = slices.Compact(sub.rows)
	sub.A = renumbered(s.meter, a.Cols, columns, len(sub.rows), func(i int) int { return sort.SearchInts(sub.rows, i) })
	sub.Graph, s.matrices[key] = sub.A.Graph(), sub
	return sub
}

// renumbered returns the matrix of some columns, with so many rows under new numbers.
func renumbered(m *halt.Meter, cols []sparse.Vector[int], which []int, rows int, number func(int) int) *sparse.Matrix {
	chosen := make([]sparse.Vector[int], len(which))
	for c, j := range which {
		chosen[c] = slices.Clone(cols[j])
		for t, e := range chosen[c] {
			chosen[c][t].At = number(e.At)
		}
	}
	return sparse.FromCols(m, chosen, rows)
}

// submatrices returns that of each member of a part. The members of one shape share the union of their
// coordinates, unless they would be sparse in it.
func (s *splitter) submatrices(members []member) []*submatrix {
	byShape := map[*fold.Shape][]int{}
	for i, b := range members {
		shape := s.p.Bricks[b.brick].Shape
		byShape[shape] = append(byShape[shape], i)
	}
	all := make([]*submatrix, len(members))
	for i, b := range members {
		if all[i] != nil {
			continue
		}
		alike, free, seen := byShape[s.p.Bricks[b.brick].Shape], 0, map[int]bool{}
		union := b.coordinates
		for _, other := range alike {
			free += len(members[other].coordinates)
			for t := 0; t < len(members[other].coordinates) && len(alike) > 1; t++ {
				seen[members[other].coordinates[t]] = true
			}
		}
		if s.meter.Spend(8 * free); len(alike) > 1 {
			union = slices.Sorted(maps.Keys(seen))
		}
		var shared *submatrix
		if s.p.Link == nil || sparseShare*free >= len(union)*len(alike) {
			shared = s.submatrixOf(b.brick, union)
		}
		for _, other := range alike {
			if all[other] = shared; shared == nil {
				all[other] = s.submatrixOf(members[other].brick, members[other].coordinates)
			}
		}
	}
	return all
}

// build makes the program of part n.
func (s *splitter) build(n int, members []member) {
	part, subs := s.List[n], s.submatrices(members)
	q, shapes := &fold.Program{General: s.p.General}, map[*submatrix]*fold.Shape{}
	var columns []int // of the whole
	bricks := make([]fold.Brick, len(members))
	for i, sub := range subs {
		if shapes[sub] == nil {
			shapes[sub] = &fold.Shape{A: sub.A, Graph: sub.Graph, First: len(columns)}
			for _, j := range sub.columns {
				columns = append(columns, s.p.Bricks[members[i].brick].First()+j)
			}
		}
		bricks[i] = s.restrict(n, members[i], sub)
	}
	if len(shapes) == 1 {
		q.A = subs[0].A
	}
	for i := 0; i < len(bricks) && q.A == nil; i++ {
		bricks[i].Shape = shapes[subs[i]]
	}
	if s.p.Link != nil {
		q.Link = renumbered(s.meter, s.link.Cols, columns, len(part.Links), func(i int) int { return s.linkPlace[i] })
	}
	for _, i := range part.Links {
		q.Total = append(q.Total, s.rest[i])
	}
	part.Program = q.Over(bricks)
}

// restrict returns the brick of a member of part n, on the columns of sub, and records its positions.
func (s *splitter) restrict(n int, member member, sub *submatrix) fold.Brick {
	part, from, d := s.List[n], &s.p.Bricks[member.brick], len(sub.columns)
	s.meter.Spend(8 * (d + len(sub.rows)))
	b := fold.Brick{RHS: make([]num.Int, len(sub.rows)), Min: make([]num.Int, d), Max: make([]num.Int, d)}
	for i, row := range sub.rows {
		if row += s.p.FirstRow(member.brick); s.partOfRow(row) == n {
			b.RHS[i] = s.rest[row]
		}
	}
	free := member.coordinates
	for c, j := range sub.columns {
		if len(free) == 0 || free[0] != j {
			part.positions = append(part.positions, -1)
			continue
		}
		at := s.p.Start(member.brick) + j
		s.places[at], part.positions, free = place{int32(n), int32(len(part.positions))}, append(part.positions, int32(at)), free[1:]
		b.Min[c], b.Max[c] = from.Min[j], from.Max[j]
		if from.Cost != nil && !from.Cost[j].IsZero() {
			if b.Cost == nil {
				b.Cost = make([]num.Int, d)
			}
			b.Cost[c] = from.Cost[j]
		}
	}
	return b
}
