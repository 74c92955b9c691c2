package multiway

import (
	"fmt"
	"math/big"
	"slices"

	"pgregory.net/rapid"

	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/lp"
)

// This file draws small problems and solves them by trying every table. It shares no code
// with the package.

func axesOf(lengths ...int) []Axis {
	axes := make([]Axis, len(lengths))
	for i, n := range lengths {
		axes[i].Name = string(rune('a' + i))
		for level := range n {
			axes[i].Levels = append(axes[i].Levels, fmt.Sprint(level))
		}
	}
	return axes
}

func sizeOf(axes []Axis) int {
	size := 1
	for _, a := range axes {
		size *= len(a.Levels)
	}
	return size
}

// entryOf returns the entry of a margin that a cell counts toward.
func entryOf(axes []Axis, names []string, cell int) (entry int) {
	for _, name := range names {
		i := slices.IndexFunc(axes, func(a Axis) bool { return a.Name == name })
		entry = entry*len(axes[i].Levels) + cell/sizeOf(axes[i+1:])%len(axes[i].Levels)
	}
	return entry
}

func plainSums(axes []Axis, names []string, cells []int64) []int64 {
	sums := make([]int64, entryOf(axes, names, len(cells)-1)+1)
	for cell, v := range cells {
		sums[entryOf(axes, names, cell)] += v
	}
	return sums
}

func words(v []*big.Int) (out []int64) {
	for _, x := range v {
		out = append(out, x.Int64())
	}
	return out
}

func wordAt(v []*big.Int, i int, missing int64) int64 {
	if len(v) == 0 || v[i] == nil {
		return missing
	}
	return v[i].Int64()
}

func known(names []string, sums ...int64) Margin {
	return Margin{Axes: names, Min: lp.Ints(sums...), Max: lp.Ints(sums...)}
}

// drawAxes returns up to four axes with at most so many cells.
func drawAxes(t *rapid.T, cells int) []Axis {
	var lengths []int
	for range 1 + pick(t, 4) {
		n := min([]int{2, 2, 3, 1}[pick(t, 4)], cells)
		lengths, cells = append(lengths, n), cells/n
	}
	return axesOf(lengths...)
}

// pick returns a number below n, without rapid's leaning toward the ends.
func pick(t *rapid.T, n int) int {
	return int(rapid.Uint64().Draw(t, "pick") * 0x9e3779b97f4a7c15 >> 33 % uint64(n))
}

func between(t *rapid.T, lo, hi int64) int64 { return lo + int64(pick(t, int(hi-lo+1))) }

func drawNames(t *rapid.T, axes []Axis) (names []string) {
	for _, a := range rapid.Permutation(axes).Draw(t, "order") {
		if pick(t, 2) == 0 {
			names = append(names, a.Name)
		}
	}
	return names
}

// drawProblem returns a problem whose margins are near those of a hidden table. Its grand
// total is bounded, so it has few tables.
func drawProblem(t *rapid.T, maxCells int) Problem {
	p := Problem{Axes: drawAxes(t, maxCells)}
	n := sizeOf(p.Axes)
	hidden, signed := make([]int64, n), pick(t, 3) == 0
	if signed {
		p.Min = make([]*big.Int, n)
	}
	for i := range hidden {
		hidden[i] = between(t, 0, 3) / 2 * between(t, 1, 2)
		if signed && pick(t, 3) == 0 {
			hidden[i] -= between(t, 0, 2)
			p.Min[i] = big.NewInt(hidden[i] - between(t, 0, 1))
		}
	}
	sometimes := func(field *[]*big.Int, entry func(i int) int64) {
		if pick(t, 3) == 0 {
			*field = make([]*big.Int, n)
			for i := range n {
				if pick(t, 4) > 0 {
					(*field)[i] = big.NewInt(entry(i))
				}
			}
		}
	}
	sometimes(&p.Max, func(i int) int64 { return hidden[i] + between(t, 0, 1) })
	sometimes(&p.Cost, func(int) int64 { return between(t, -3, 3) })
	if pick(t, 2) == 0 {
		p.Near = make([]*big.Rat, n)
		for i := range n {
			if pick(t, 5) > 0 {
				p.Near[i] = big.NewRat(between(t, -3, 8), between(t, 1, 4))
			}
		}
	}
	for range pick(t, 5) {
		p.Margins = append(p.Margins, drawMargin(t, p.Axes, hidden))
	}
	names := drawNames(t, p.Axes)
	cover := known(names, plainSums(p.Axes, names, hidden)...)
	if pick(t, 3) == 0 {
		cover.Min = nil
	}
	p.Margins = append(p.Margins, cover)
	return p
}

func drawMargin(t *rapid.T, axes []Axis, hidden []int64) Margin {
	names := drawNames(t, axes)
	sums := plainSums(axes, names, hidden)
	soft, ranged := pick(t, 3) == 0, pick(t, 2) == 0
	if soft || pick(t, 4) == 0 {
		sums[pick(t, len(sums))] += between(t, -2, 2)
		sums[pick(t, len(sums))] += between(t, -1, 1)
	}
	margin := known(names, sums...)
	if soft {
		margin.Penalty = big.NewInt(between(t, 0, 3))
	}
	for e := 0; ranged && e < len(sums); e++ {
		margin.Min[e] = []*big.Int{margin.Min[e], big.NewInt(sums[e] - 1), nil}[pick(t, 3)]
		margin.Max[e] = []*big.Int{margin.Max[e], big.NewInt(sums[e] + 1), nil}[pick(t, 3)]
	}
	return margin
}

const far = 1 << 40

// eachTable calls visit with each table of a problem from drawProblem, and its cost.
func eachTable(p Problem, visit func(cells []int64, cost *big.Rat)) {
	n, cover := sizeOf(p.Axes), p.Margins[len(p.Margins)-1]
	cells := make([]int64, n)
	for i := range cells {
		cells[i] = wordAt(p.Min, i, 0)
	}
	room := words(cover.Max)
	for e, least := range plainSums(p.Axes, cover.Axes, cells) {
		room[e] -= least
	}
	var fill func(i int)
	fill = func(i int) {
		if i == n {
			if cost := plainCost(p, cells); cost != nil {
				visit(cells, cost)
			}
			return
		}
		e, least := entryOf(p.Axes, cover.Axes, i), cells[i]
		for ; room[e] >= 0 && cells[i] <= wordAt(p.Max, i, far); cells[i], room[e] = cells[i]+1, room[e]-1 {
			fill(i + 1)
		}
		cells[i], room[e] = least, room[e]+cells[i]-least
	}
	fill(0)
}

// plainCost returns the cost of a table, or nil if it breaks a margin.
func plainCost(p Problem, cells []int64) *big.Rat {
	var whole int64
	for _, margin := range slices.Backward(p.Margins) {
		for e, sum := range plainSums(p.Axes, margin.Axes, cells) {
			miss := max(wordAt(margin.Min, e, -far)-sum, sum-wordAt(margin.Max, e, far), 0)
			if miss > 0 && margin.Penalty == nil {
				return nil
			} else if miss > 0 {
				whole += miss * margin.Penalty.Int64()
			}
		}
	}
	const twelfths = 12
	whole *= twelfths
	for i, v := range cells {
		whole += twelfths * v * wordAt(p.Cost, i, 0)
		if len(p.Near) > 0 && p.Near[i] != nil {
			off := twelfths*v - twelfths*p.Near[i].Num().Int64()/p.Near[i].Denom().Int64()
			whole += max(off, -off)
		}
	}
	return big.NewRat(whole, twelfths)
}

// plainDistance returns how far a rounding moves the cells and the margins, or far if it
// is no controlled rounding.
func plainDistance(axes []Axis, was, now []int64, base int64, margins [][]string) (distance int64) {
	before, after := slices.Clone(was), slices.Clone(now)
	for _, names := range margins {
		before, after = append(before, plainSums(axes, names, was)...), append(after, plainSums(axes, names, now)...)
	}
	for i, v := range after {
		moved := max(v-before[i], before[i]-v)
		if moved >= base || v%base != 0 {
			return far
		}
		distance += moved
	}
	return distance
}
