package pass

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// Components are joined until a part has leastPart free positions, since each solve has a cost of its own.
	leastPart = 24

	// A program is left whole unless one free position in leastShare lies outside its largest part, or
	// it is sparse: fewer than one position in sparseShare is free. Sparse bricks each get their own shape.
	leastShare, sparseShare = 16, 4
)

// Parts are the independent parts of a program: no row has free positions in two of them.
type Parts struct {
	List   []*Part
	Fixed  []num.Int // by position: the value of one that is in no part, and otherwise 0
	places []place   // by position
}

// A place is a position of a part. That of a fixed position has the part -1.
type place struct{ part, at int32 }

// A Part is a program on some of the positions of another.
type Part struct {
	*fold.Program
	positions []int32 // of the other program, or -1 for one that is held at 0
	Links     []int   // the rows of the other that are its linking rows
}

// Locate returns the part that has a position, or -1, and its position there.
func (s *Parts) Locate(at int) (part, own int) { return int(s.places[at].part), int(s.places[at].at) }

// Project returns the part of a solution of the whole.
func (q *Part) Project(x []num.Int) []num.Int {
	own := make([]num.Int, len(q.positions))
	for j, at := range q.positions {
		if at >= 0 {
			own[j] = x[at]
		}
	}
	return own
}

// into writes a vector by position of the part into one of the whole, and returns that.
func (q *Part) into(whole, own []num.Int) []num.Int {
	for j, at := range q.positions {
		if at >= 0 {
			whole[at] = own[j]
		}
	}
	return whole
}

// Split returns the parts of p, or nil if that is not worth while. It also leaves a program whole whose
// fixed positions break a row.
func Split(m *halt.Meter, p *fold.Program) *Parts {
	forest := connect(m, p)
	if forest == nil {
		return nil
	}
	s := &splitter{meter: m, p: p, link: p.Linking(), forest: forest, matrices: map[matrixKey]*submatrix{}}
	members := s.assign()
	if members == nil || !s.subtractFixed() {
		return nil
	}
	s.List = make([]*Part, len(members))
	for i := range p.Total {
		if n := s.partOfRow(i); n >= 0 {
			s.List[n] = cmp.Or(s.List[n], new(Part))
			s.linkPlace, s.List[n].Links = append(s.linkPlace, len(s.List[n].Links)), append(s.List[n].Links, i)
		} else {
			s.linkPlace = append(s.linkPlace, -1)
		}
	}
	for n := range members {
		s.List[n] = cmp.Or(s.List[n], new(Part))
		s.build(n, members[n])
	}
	return &s.Parts
}

// A forest is the sets of rows that free positions join, as in the union-find method. A root is its own parent.
type forest []int32

func (f forest) root(i int) int {
	for int(f[i]) != i {
		f[i] = f[f[i]]
		i = int(f[i])
	}
	return i
}

// connect returns the forest of the rows of p, with one more for the positions that have none. It returns
// nil as soon as it sees that the bricks add up to Total and join all its rows.
func connect(m *halt.Meter, p *fold.Program) forest {
	link, links, apart := p.Linking(), len(p.Total), len(p.Total)
	var f forest
	grow := func(n int) {
		for len(f) < n {
			f = append(f, int32(len(f)))
		}
	}
	for k := range p.Bricks {
		b := &p.Bricks[k]
		grow(p.FirstRow(k + 1))
		for j, own := range p.Matrix(k).Cols {
			m.Spend(2)
			if b.Min[j].Eq(b.Max[j]) {
				continue
			}
			last := -1
			join := func(col sparse.Vector[int], first int) {
				m.Spend(4 * len(col))
				for _, e := range col {
					root := f.root(first + e.At)
					if last >= 0 && last != root {
						if root, last = max(root, last), min(root, last); root < links {
							apart--
						}
						f[root], root = int32(last), last
					}
					last = root
				}
			}
			join(link.Cols[b.First()+j], 0)
			join(own, p.FirstRow(k))
		}
		if p.Link == nil && apart <= 1 {
			return nil
		}
	}
	grow(p.Rows() + 1)
	return f
}

// A splitter is the state of Split.
type splitter struct {
	Parts
	meter     *halt.Meter
	p         *fold.Program
	link      *sparse.Matrix
	forest    forest
	partOf    []int32   // by root of the forest, or -1 if it has no free position
	rest      []num.Int // by row: what the fixed positions leave of it
	linkPlace []int     // by linking row: its number in its part
	matrices  map[matrixKey]*submatrix
}

// A member is the coordinates of one brick that are free in a part.
type member struct {
	brick       int
	coordinates []int
}

func (s *splitter) partOfRow(i int) int { return int(s.partOf[s.forest.root(i)]) }

// eachFree calls visit with each free position, and the root of its rows.
func (s *splitter) eachFree(visit func(k, j, root int)) {
	for k := range s.p.Bricks {
		b := &s.p.Bricks[k]
		s.meter.Spend(4 * len(b.Min))
		for j, own := range s.p.Matrix(k).Cols {
			switch shared := s.link.Cols[b.First()+j]; {
			case b.Min[j].Eq(b.Max[j]):
			case len(own) > 0:
				visit(k, j, s.forest.root(s.p.FirstRow(k)+own[0].At))
			case len(shared) > 0:
				visit(k, j, s.forest.root(shared[0].At))
			default:
				visit(k, j, s.p.Rows())
			}
		}
	}
}

// assign puts the components into parts, and returns the members of each, or nil if p is to stay whole.
func (s *splitter) assign() [][]member {
	sizes, free := make([]int, len(s.forest)), 0
	s.eachFree(func(_, _, root int) { sizes[root], free = sizes[root]+1, free+1 })
	s.partOf = slices.Repeat([]int32{-1}, len(sizes))
	parts, small, filled, largest := 0, -1, 0, 0 // small is the part that takes the small components
	for root, size := range sizes {
		switch {
		case size >= leastPart:
			s.partOf[root], parts = int32(parts), parts+1
		case size > 0:
			if small < 0 || filled >= leastPart {
				small, parts, filled = parts, parts+1, 0
			}
			s.partOf[root], filled = int32(small), filled+size
		}
		largest = max(largest, size, filled)
	}
	isSparse := s.p.Link != nil && sparseShare*free < s.p.Positions()
	if free == 0 || leastShare*(free-largest) < free && !isSparse {
		return nil
	}
	s.meter.Reserve("the independent parts", s.p.Positions()+4*free+s.p.Rows(), 24)
	members := make([][]member, parts)
	s.eachFree(func(k, j, root int) {
		list := &members[s.partOf[root]]
		if len(*list) == 0 || (*list)[len(*list)-1].brick != k {
			*list = append(*list, member{brick: k})
		}
		last := &(*list)[len(*list)-1]
		last.coordinates = append(last.coordinates, j)
	})
	return members
}

// subtractFixed takes the fixed positions out of the rows, and reports whether that meets those without others.
func (s *splitter) subtractFixed() bool {
	p := s.p
	s.Fixed, s.places = num.Zeros(p.Positions()), slices.Repeat([]place{{part: -1}}, p.Positions())
	s.rest = make([]num.Int, len(p.Total), p.Rows())
	for k, b := range p.Bricks {
		s.meter.Spend(2 * b.Size())
		fixed := p.Point(s.Fixed, k)
		for j, least := range b.Min {
			if least.Eq(b.Max[j]) {
				num.Put(&fixed[j], least)
			}
		}
		isZero := num.AllZero(fixed)
		for i, rhs := range b.RHS {
			if !isZero {
				rhs = s.meter.Made(rhs.Sub(sparse.Dot(p.Matrix(k).Rows[i], fixed)))
			}
			s.rest = append(s.rest, rhs)
		}
	}
	copy(s.rest, p.Residual(s.Fixed))
	for i, v := range s.rest {
		if !v.IsZero() && s.partOfRow(i) < 0 {
			return false
		}
	}
	return true
}
