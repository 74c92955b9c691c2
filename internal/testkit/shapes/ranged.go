package shapes

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/testkit/splittest"
	"github.com/unimod/unimod/nfold"
)

// A block is the matrices that some types of a program share. Its a may have no rows.
type block struct{ a, link [][]int }

func (b block) width() int { return len(b.link[0]) }

const mostBlocks = 4

// drawRanged returns a program whose rows have ranges. If it has a Link, it has
// several blocks: the problem's, and others that the types state for themselves.
func (k nfoldKind) drawRanged(s *source) problem {
	var opts []nfold.Option
	if k.anyMatrix {
		opts = append(opts, nfold.WithAnyMatrix())
	}
	blocks := k.blocks(s)
	p := nfold.Problem{A: blocks[0].a}
	if k.linked {
		p.Link = blocks[0].link
	}
	total, cost, points := zeros(len(blocks[0].link)), zero, 1
	if s.mostCount.Cmp(one) > 0 {
		points = 3
	}
	var blockOf []int // by type
	for cells := 0; cells < s.cells; {
		i := len(p.Types) % len(blocks)
		b, t := blocks[i], nfold.Type{Count: zero}
		if i > 0 {
			t.A, t.Link = b.a, b.link
		}
		bricks := several(points, func() []*big.Int { return several(b.width(), s.value) })
		t.RHS, t.RHSMax = s.widened(extremes(images(b.a, bricks)))
		t.Min, t.Max = s.box(bricks...)
		t.Cost = s.boundedCosts(t.Max)
		for _, x := range bricks {
			n := s.count()
			t.Count, total, cost = add(t.Count, n), plus(total, n, splittest.Apply(b.link, x)), add(cost, mul(n, dot(t.Cost, x)))
		}
		p.Types, blockOf, cells = append(p.Types, t), append(blockOf, i), cells+b.width()
	}
	p.Total, p.TotalMax = s.widened(total, slices.Clone(total))

	about := fmt.Sprintf("%d types in %d blocks, the first of %d entries and %d rows, %d linking rows", len(p.Types), len(blocks), blocks[0].width(), len(p.A), len(total))
	return problem{about, costsAtMost(rational(cost)), []statement{
		solveNfold("as drawn", p, s.gap, opts...), solveNfold("in one matrix of equations", padded(p, blocks, blockOf), s.gap, opts...),
	}}
}

// blocks returns blocks with the same number of linking rows. The first has rows of its own.
func (k nfoldKind) blocks(s *source) []block {
	longest, n, links := min(s.sides(2)[0], longestBrick), 1, s.between(1, mostLinkRows)
	if k.anyMatrix {
		longest = min(longest, longestGeneralBrick)
	}
	if k.linked {
		n = s.between(1, mostBlocks)
	}
	blocks := make([]block, n)
	for i := range blocks {
		width := s.between(1, longest)
		rows := s.between(1, 1+width/2)
		blocks[i] = block{s.unimodular(rows, width), identity(width)}
		if k.linked {
			blocks[i].link = s.general(links, width)
		}
		if k.anyMatrix && s.chance(0.75) {
			blocks[i].a = s.general(min(rows, mostGeneralRows), width)
		}
		if i > 0 && s.chance(0.25) {
			blocks[i].a = nil
		}
	}
	return blocks
}

// widened moves some of the bounds apart, and drops others. It changes its arguments.
func (s *source) widened(lo, hi []*big.Int) (wideLo, wideHi []*big.Int) {
	for i := range lo {
		lo[i], hi[i] = pick(s, lo[i], lo[i], sub(lo[i], s.slack()), nil), pick(s, hi[i], hi[i], add(hi[i], s.slack()), nil)
	}
	return lo, hi
}

// padded states p with one A and one Link, and without ranges. The blocks lie along the diagonal,
// and a type closes the columns of those that are not its own. Each row gets a column that holds
// its value and takes over its range. For the linking rows, those belong to a last brick.
func padded(p nfold.Problem, blocks []block, blockOf []int) nfold.Problem {
	links := len(p.Total)
	width, firsts := links, make([]int, len(blocks))
	for i, b := range blocks {
		firsts[i], width = width, width+b.width()+len(b.a)
	}
	q := nfold.Problem{Total: zeros(links), Link: several(links, func() []int { return make([]int, width) })}
	for i, b := range blocks {
		for r, row := range q.Link {
			row[r] = -1
			copy(row[firsts[i]:], b.link[r])
		}
		for r, entries := range b.a {
			row := make([]int, width)
			copy(row[firsts[i]:], entries)
			row[firsts[i]+b.width()+r] = -1
			q.A = append(q.A, row)
		}
	}
	addType := func(count *big.Int, first int, lo, hi, cost []*big.Int) {
		placed := func(v []*big.Int) []*big.Int { return slices.Concat(zeros(first), v, zeros(width-first-len(v))) }
		q.Types = append(q.Types, nfold.Type{Count: count, RHS: zeros(len(q.A)), Min: placed(lo), Max: placed(hi), Cost: placed(cost)})
	}
	for k, t := range p.Types {
		addType(t.Count, firsts[blockOf[k]], slices.Concat(t.Min, t.RHS), slices.Concat(t.Max, t.RHSMax), t.Cost)
	}
	addType(one, 0, p.Total, p.TotalMax, nil)
	return q
}
