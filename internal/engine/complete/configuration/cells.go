package configuration

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
)

// A round that has met a sum which does not split is given up after the work of so many starts
// of a search, for each cell. More finds better places to cut, and fewer gets to the next cut sooner.
const roundPatience = 4

// refine is the complete search. The compressed program over any partition into cells
// is a relaxation. If the sum in each cell of its cheapest solution splits, that solves
// the problem. Otherwise those cells are cut in two, which can happen only finitely often. So they
// may as well be cut for a solution that is not the cheapest.
func (s *solver) refine(report fold.Reporter) {
	cells := s.wholeSets()
	for round := 0; !s.best.Done(); round++ {
		report("branch", round, 0)
		var stuck []int
		var byCell []fold.Term
		q := integerProgram{Program: s.compress(s.root, cells), outside: num.Inf, sums: s.sumsOverCells(cells)}
		q.found = func(y []num.Int) {
			var uses []use
			uses, stuck = s.split(cells, y)
			byCell = s.sumsOf(cells, y)
			s.offer(uses)
		}
		patience := roundPatience * s.size() * int64(len(cells))
		s.meter.While(func(work int64) bool { return len(stuck) == 0 || work < patience }, func() {
			if sums := s.searchProgram(q); sums.Ray != nil {
				ray := s.zeros()
				for i, sum := range s.sumsOf(cells, sums.Ray) {
					num.AddTo(ray[cells[i].typ], sum.Point)
				}
				s.setRay(ray)
			}
		})
		for _, i := range stuck {
			parts := s.cut(cells[i], byCell[i].Point, byCell[i].Count)
			cells = append(cells, parts[1:]...)
			cells[i] = parts[0]
		}
	}
}

// mean returns sum/count rounded down, and a coordinate that is not whole, or -1. Of those it is one with the
// shortest range in the cell, which tends to be a choice that others follow, and then the farthest from whole.
func (s *solver) mean(c cell, sum []num.Int, count num.Int) (floor []num.Int, fraction int) {
	fraction, shortest, farthest := -1, num.Inf, num.Int{}
	for j, v := range sum {
		q, r := v.DivMod(count)
		floor = append(floor, s.meter.Made(q))
		length, distance := c.max[j].Sub(c.min[j]), num.Min(r, count.Sub(r))
		if !r.IsZero() && cmp.Or(length.Cmp(shortest), farthest.Cmp(distance)) < 0 {
			fraction, shortest, farthest = j, length, distance
		}
	}
	return floor, fraction
}

// cut returns cells that take the place of c, none of which holds the mean of its bricks.
//
// A set without bounds could be cut for ever. But one brick of a type can take all the
// rays, and then the others lie within the radius. So the first cut sets one brick
// apart, and no later one goes beyond the radius.
func (s *solver) cut(c cell, sum []num.Int, count num.Int) (parts []cell) {
	set := s.sets[c.typ]
	isWhole := slices.EqualFunc(c.min, set.min, num.Int.Eq) && slices.EqualFunc(c.max, set.max, num.Int.Eq)
	if isWhole && (slices.ContainsFunc(c.min, num.Int.IsInf) || slices.ContainsFunc(c.max, num.Int.IsInf)) {
		parts = append(parts, s.wholeSet(c.typ, num.One))
	}
	floor, j := s.mean(c, sum, count)
	ranges := [][2]num.Int{{c.min[j], floor[j]}, {floor[j].Add(num.One), c.max[j]}}
	if bits := s.radiusBits(set); floor[j].BitLen() > bits+1 {
		radius := num.One.Lsh(bits)
		ranges = [][2]num.Int{{num.Max(c.min[j], radius.Neg()), num.Min(c.max[j], radius)}}
	}
	for _, r := range ranges {
		part := cell{typ: c.typ, min: slices.Clone(c.min), max: slices.Clone(c.max), count: num.Inf}
		part.min[j], part.max[j] = r[0], r[1]
		parts = append(parts, part)
	}
	return parts
}

// radiusBits returns b such that each brick is a ray plus a brick with no coordinate
// beyond 2^b. That is d+1 times the greatest minor of the set's description (Schrijver,
// Theory of Linear and Integer Programming, Theorem 17.1), here by Hadamard's inequality.
func (p *problem) radiusBits(s *set) int {
	longest := bits.UintSize // of an entry of A
	for _, v := range slices.Concat(s.min, s.max, s.rowMin, s.rowMax) {
		if !v.IsInf() {
			longest = max(longest, v.BitLen())
		}
	}
	order := s.dim() + 1
	return (order + 1) * (longest + bits.Len(uint(order)))
}
