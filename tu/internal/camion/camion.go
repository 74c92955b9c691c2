// Package camion decides whether the signs of a matrix of 0, 1 and -1 are the
// ones that total unimodularity calls for.
//
// Join row i to column j wherever their entry is nonzero. A hole is a cycle of
// that graph without a chord. Its submatrix has two nonzeros in each line, and a
// determinant of 0 or ±2. In the second case the hole is odd, and is a minimal
// submatrix that is not totally unimodular.
//
// Camion (1965) showed that a pattern of nonzeros has at most one totally unimodular
// signing, up to negating lines. Take the rows in turn. Where the earlier rows
// connect two nonzeros of the new one, a shortest path closes a hole, and only
// one relative sign of the two keeps it even. One breadth-first search a row finds
// enough such holes to fix all signs. If none of them is odd, the matrix is totally
// unimodular exactly when some signing of its pattern is.
package camion

import (
	"iter"

	"github.com/unimod/unimod/tu/internal/gf2"
)

// OddHoles yields the odd holes that Camion's test meets in the submatrix p of
// entries, whose nonzeros are the ones of a. Each is a cycle of lines. Its first
// two cross at the entry whose sign is wrong, and the loop may correct it.
func OddHoles(a *gf2.Matrix, p gf2.Part, entries [][]int) iter.Seq[[]gf2.Line] {
	return func(yield func([]gf2.Line) bool) {
		s := search{a: a, entries: entries, yield: yield, unseen: a.Part(), queue: make([]gf2.Line, 0, p.Count())}
		for _, side := range gf2.Sides {
			s.tree[side] = make([]node, a.Len(side))
		}
		side, earlier := p.Shorter(), p.Clone()
		clear(earlier[side])
		for i := range p[side].All() {
			x := gf2.Line{Side: side, At: i}
			if !s.closeHoles(x, earlier) {
				return
			}
			earlier.Add(x)
		}
	}
}

type search struct {
	a       *gf2.Matrix
	entries [][]int
	yield   func([]gf2.Line) bool

	unseen gf2.Part
	left   int // nonzeros of the new row that are still unseen
	tree   [2][]node
	queue  []gf2.Line
}

// A node is a line in the search tree. Along each path that starts at a nonzero
// of the new row, the weights of the columns form a vector that the path's rows
// take to zero. The hole is even if the new row does so too.
type node struct {
	parent int32
	weight int8
}

// closeHoles tests the signs of x against the earlier lines, one connected
// component of those after another, and reports whether to go on.
func (s *search) closeHoles(x gf2.Line, earlier gf2.Part) bool {
	s.unseen.Copy(earlier)
	s.left = s.a.Ones(x).CountIn(earlier.Across(x))
	for i := range s.a.Ones(x).In(earlier.Across(x)) {
		if s.left < 2 {
			break
		}
		if root := x.Cross(i); s.unseen.Has(root) && !s.explore(x, root) {
			return false
		}
	}
	return true
}

// explore searches from one nonzero of x for the others, and reports whether to go on.
func (s *search) explore(x, root gf2.Line) bool {
	s.unseen.Remove(root)
	s.tree[root.Side][root.At].weight = s.entry(x, root.At)
	s.queue = append(s.queue[:0], root)
	s.left--
	for head := 0; head < len(s.queue) && s.left > 0; head++ {
		from := s.queue[head]
		weight := s.tree[from.Side][from.At].weight
		if from.Side == x.Side {
			weight = -weight
		}
		for i := range s.a.Ones(from).In(s.unseen.Across(from)) {
			to := from.Cross(i)
			s.unseen.Remove(to)
			s.queue = append(s.queue, to)
			n := &s.tree[to.Side][i]
			*n = node{int32(from.At), weight * s.entry(from, i)}
			if to.Side != x.Side && s.a.Has(x, i) {
				if n.weight == s.entry(x, i) && !s.yield(s.hole(x, to)) {
					return false
				}
				n.weight = s.entry(x, i)
				s.left--
			}
		}
	}
	return true
}

// hole returns x and the path from end up the tree to the next nonzero of x.
func (s *search) hole(x, end gf2.Line) []gf2.Line {
	cycle := []gf2.Line{x, end}
	for y := end; ; {
		y = y.Cross(int(s.tree[y.Side][y.At].parent))
		cycle = append(cycle, y)
		if y.Side != x.Side && s.a.Has(x, y.At) {
			return cycle
		}
	}
}

func (s *search) entry(x gf2.Line, i int) int8 {
	if x.Side == gf2.Row {
		return int8(s.entries[x.At][i])
	}
	return int8(s.entries[i][x.At])
}
