package configuration

import (
	"math/bits"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/split/peel"
	"github.com/unimod/unimod/internal/split/tableau"
)

// fewBricks is the greatest count for which each brick gets coordinates of its own, so
// that nothing has to be split. More makes for a larger and more symmetric program.
const fewBricks = 4

// refine is the complete search. The compressed program over any partition into cells
// is a relaxation. If the sum in each cell of its cheapest solution splits, that solves
// the problem. Otherwise those cells are cut in two, which can happen only finitely often.
func (s *solver) refine(report fold.Reporter) {
	var cells []cell
	for _, c := range s.wholeSets() {
		if n, short := c.count.Word(); short && n <= fewBricks {
			cells = append(cells, slices.Repeat([]cell{s.wholeSet(c.typ, num.One)}, int(n))...)
		} else {
			cells = append(cells, c)
		}
	}
	for round := 0; !s.best.Done(); round++ {
		report("branch", round, 0)
		var stuck []int
		q := integerProgram{Program: s.compress(s.root, cells, s.proof), outside: num.Inf}
		q.found = func(y []num.Int) {
			var uses []use
			uses, stuck = s.split(cells, y)
			s.offer(uses)
		}
		sums := s.searchProgram(q)
		if sums.Ray != nil {
			ray := s.zeros()
			for i, sum := range s.sumsOf(cells, sums.Ray) {
				num.AddTo(ray[cells[i].typ], sum.Point)
			}
			s.setRay(ray)
		}
		if !sums.Found || s.best.Done() {
			continue
		}
		byCell := s.sumsOf(cells, sums.Best)
		for _, i := range stuck {
			parts := s.cut(cells[i], byCell[i].Point, byCell[i].Count)
			cells[i], cells = parts[0], append(cells, parts[1:]...)
		}
	}
}

// split writes the sum in each cell as roundings of its mean, and lists the cells in
// which it fails to. The sum of no bricks is a ray.
func (s *solver) split(cells []cell, y []num.Int) (uses []use, stuck []int) {
	sums := s.sumsOf(cells, y)
	for i, c := range cells {
		add := func(point []num.Int, count num.Int, ray bool) {
			uses = append(uses, use{s.newColumn(s.meter, c.typ, sparse.Nonzeros(point), ray), count})
		}
		sum, count := sums[i].Point, sums[i].Count
		if count.IsZero() {
			add(sum, num.One, true)
			continue
		}
		mean, fraction := s.mean(sum, count)
		if fraction < 0 {
			add(mean, count, false)
			continue
		}
		terms, err := peel.New(s.sets[c.typ].a).Split(s.meter, sum, count)
		if _, minor := err.(*tableau.MinorError); minor {
			stuck = append(stuck, i)
			continue
		}
		s.meter.Stop(err)
		for _, t := range terms {
			add(t.Point, t.Count, false)
		}
	}
	return uses, stuck
}

// mean returns sum/count rounded down, and the coordinate that is farthest from a
// whole number, or -1 if all are whole.
func (s *solver) mean(sum []num.Int, count num.Int) (floor []num.Int, fraction int) {
	fraction, farthest := -1, num.Int{}
	for j, v := range sum {
		q, r := v.DivMod(count)
		floor = append(floor, s.meter.Made(q))
		if distance := num.Min(r, count.Sub(r)); farthest.Less(distance) {
			fraction, farthest = j, distance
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
	floor, j := s.mean(sum, count)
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
