package multiway

import (
	"cmp"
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

// labelsOf returns the label of a cell in each axis and grouping.
func labelsOf(axes []Axis, cell int) map[string]string {
	labels := map[string]string{}
	for i, a := range axes {
		level := cell / sizeOf(axes[i+1:]) % len(a.Levels)
		labels[a.Name] = a.Levels[level]
		for _, g := range a.Groups {
			labels[g.Name] = g.Of[level]
		}
	}
	return labels
}

// levelsOf returns those of the first axis or grouping with a name, or nil.
func levelsOf(axes []Axis, name string) (levels []string) {
	for _, a := range axes {
		for _, g := range append([]Grouping{{a.Name, a.Levels}}, a.Groups...) {
			for _, label := range g.Of {
				if g.Name == name && !slices.Contains(levels, label) {
					levels = append(levels, label)
				}
			}
		}
		if levels != nil {
			break
		}
	}
	return levels
}

// entryAt returns the entry of a margin that has some labels, and the number of entries.
func entryAt(axes []Axis, names []string, labels map[string]string) (entry, entries int) {
	entries = 1
	for _, name := range names {
		levels := levelsOf(axes, name)
		entry, entries = entry*len(levels)+slices.Index(levels, labels[name]), entries*len(levels)
	}
	return entry, entries
}

// entryOf returns the entry of a margin that a cell counts toward.
func entryOf(axes []Axis, names []string, cell int) int {
	entry, _ := entryAt(axes, names, labelsOf(axes, cell))
	return entry
}

// plainMatrix returns what a unit in each cell adds to each entry of a margin.
func plainMatrix(axes []Axis, m Margin) [][]int64 {
	weight := cmp.Or(m.Weight, &Table{Cells: lp.Ints(1)})
	all := slices.Concat(axes, weight.Axes)
	_, entries := entryAt(all, m.Axes, nil)
	a := make([][]int64, entries)
	for e := range a {
		a[e] = make([]int64, sizeOf(axes))
	}
	for cell := range sizeOf(axes) {
		for i, w := range weight.Cells {
			labels, matches := labelsOf(weight.Axes, i), true
			for name, label := range labelsOf(axes, cell) {
				if theirs, shared := labels[name]; shared && theirs != label {
					matches = false
				}
				labels[name] = label
			}
			if entry, _ := entryAt(all, m.Axes, labels); matches {
				a[entry][cell] += w.Int64()
			}
		}
	}
	return a
}

func product(a [][]int64, cells []int64) []int64 {
	sums := make([]int64, len(a))
	for e, row := range a {
		for cell, w := range row {
			sums[e] += w * cells[cell]
		}
	}
	return sums
}

func plainSums(axes []Axis, names []string, cells []int64) []int64 {
	return product(plainMatrix(axes, Margin{Axes: names}), cells)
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

// drawGroupedAxes is drawAxes with fewer and longer axes, whose groupings may nest or cross.
func drawGroupedAxes(t *rapid.T, cells int) []Axis {
	var lengths []int
	for range 1 + pick(t, 3) {
		n := min([]int{2, 3, 4, 4, 5, 8}[pick(t, 6)], cells)
		lengths, cells = append(lengths, n), cells/n
	}
	axes := axesOf(lengths...)
	for i := range axes {
		drawGroups(t, &axes[i], pick(t, 4))
	}
	return axes
}

func drawGroups(t *rapid.T, a *Axis, groupings int) {
	for i := range groupings {
		g, classes := Grouping{Name: fmt.Sprint(a.Name, i)}, 1+pick(t, 4)
		for range a.Levels {
			g.Of = append(g.Of, fmt.Sprint("g", pick(t, classes)))
		}
		a.Groups = append(a.Groups, g)
	}
}

// pick returns a number below n, without rapid's leaning toward the ends.
func pick(t *rapid.T, n int) int {
	return int(rapid.Uint64().Draw(t, "pick") * 0x9e3779b97f4a7c15 >> 33 % uint64(n))
}

func between(t *rapid.T, lo, hi int64) int64 { return lo + int64(pick(t, int(hi-lo+1))) }

func drawNames(t *rapid.T, axes []Axis) (names []string) {
	for _, a := range axes {
		for _, g := range append([]Grouping{{Name: a.Name}}, a.Groups...) {
			if pick(t, 2+len(a.Groups)/2) == 0 {
				names = append(names, g.Name)
			}
		}
	}
	return rapid.Permutation(names).Draw(t, "order")
}

// drawWeight returns a margin without sums. Its Weight has its levels in any order, and may have
// zeros, negative cells, and axes and groupings of its own.
func drawWeight(t *rapid.T, axes []Axis) Margin {
	m := Margin{Axes: drawNames(t, axes), Weight: &Table{}}
	for _, name := range drawNames(t, axes) {
		m.Weight.Axes = append(m.Weight.Axes, Axis{Name: name, Levels: rapid.Permutation(levelsOf(axes, name)).Draw(t, "levels")})
	}
	for _, own := range []string{"y", "z"}[pick(t, 3):] {
		a := Axis{Name: own, Levels: axesOf(1 + pick(t, 3))[0].Levels}
		if drawGroups(t, &a, pick(t, 2)); a.Groups != nil {
			own = a.Groups[0].Name
		}
		m.Weight.Axes = slices.Insert(m.Weight.Axes, pick(t, len(m.Weight.Axes)+1), a)
		m.Axes = slices.Insert(m.Axes, pick(t, len(m.Axes)+1), own)
	}
	least, most := []int64{0, 0, 1, -2}[pick(t, 4)], between(t, 1, 3)
	for range sizeOf(m.Weight.Axes) {
		m.Weight.Cells = append(m.Weight.Cells, big.NewInt(between(t, least, most)))
	}
	return m
}

// drawProblem returns a problem whose margins are near those of a hidden table. Its grand
// total is bounded, so it has few tables.
func drawProblem(t *rapid.T, maxCells int) Problem {
	return drawProblemOn(t, drawAxes(t, maxCells), false)
}

// drawAnyProblem is drawProblem, and often has groupings and weights.
func drawAnyProblem(t *rapid.T, maxCells int) Problem {
	if pick(t, 3) == 0 {
		return drawProblem(t, maxCells)
	}
	return drawProblemOn(t, drawGroupedAxes(t, maxCells), pick(t, 2) == 0)
}

func drawProblemOn(t *rapid.T, axes []Axis, weights bool) Problem {
	p := Problem{Axes: axes}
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
		margin := Margin{Axes: drawNames(t, axes)}
		if weights && pick(t, 3) > 0 {
			margin = drawWeight(t, axes)
		}
		p.Margins = append(p.Margins, drawSums(t, axes, margin, hidden))
		if margin.Weight != nil && pick(t, 2) == 0 { // the same weights at another level
			own := slices.DeleteFunc(slices.Clone(margin.Axes), func(name string) bool { return name < "y" })
			margin.Axes = append(own, drawNames(t, axes)...)
			p.Margins = append(p.Margins, drawSums(t, axes, margin, hidden))
		}
	}
	names := drawNames(t, p.Axes)
	cover := known(names, plainSums(p.Axes, names, hidden)...)
	if pick(t, 3) == 0 {
		cover.Min = nil
	}
	p.Margins = append(p.Margins, cover)
	return p
}

// drawSums gives a margin ranges that are near the sums of a hidden table.
func drawSums(t *rapid.T, axes []Axis, margin Margin, hidden []int64) Margin {
	sums := product(plainMatrix(axes, margin), hidden)
	soft, ranged := pick(t, 3) == 0, pick(t, 2) == 0
	if soft || pick(t, 4) == 0 {
		sums[pick(t, len(sums))] += between(t, -2, 2)
		sums[pick(t, len(sums))] += between(t, -1, 1)
	}
	margin.Min, margin.Max = lp.Ints(sums...), lp.Ints(sums...)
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
	costOf := plainCost(p)
	fill = func(i int) {
		if i == n {
			if cost := costOf(cells); cost != nil {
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

// plainCost returns a function that gives the cost of a table, or nil if it breaks a margin.
func plainCost(p Problem) func(cells []int64) *big.Rat {
	var matrices [][][]int64
	for _, margin := range p.Margins {
		matrices = append(matrices, plainMatrix(p.Axes, margin))
	}
	return func(cells []int64) *big.Rat { return costBy(p, matrices, cells) }
}

func costBy(p Problem, matrices [][][]int64, cells []int64) *big.Rat {
	var whole int64
	for i, margin := range slices.Backward(p.Margins) {
		for e, sum := range product(matrices[i], cells) {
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
func plainDistance(margins [][]int64, was, now []int64, base int64) (distance int64) {
	before, after := append(product(margins, was), was...), append(product(margins, now), now...)
	for i, v := range after {
		moved := max(v-before[i], before[i]-v)
		if moved >= base || v%base != 0 {
			return far
		}
		distance += moved
	}
	return distance
}
