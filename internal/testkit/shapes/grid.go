package shapes

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/unimod/unimod/table/multiway"
)

// A grid is the axes of a multiway table, which are named a, b, c and so on, and its margins.
// The groupings of axis a are named a0, a1 and so on.
type grid struct {
	axes    []multiway.Axis
	sides   []int
	cells   int
	margins [][]string
}

const fewestAxes, mostAxes, mostMargins = 2, 7, 6

// newGrid returns the grid with axes of those lengths, and no margins.
func newGrid(sides []int) grid {
	g := grid{sides: sides, cells: 1}
	for a, side := range g.sides {
		axis := multiway.Axis{Name: string(rune('a' + a))}
		for level := range side {
			axis.Levels = append(axis.Levels, strconv.Itoa(level))
		}
		g.axes, g.cells = append(g.axes, axis), g.cells*side
	}
	return g
}

// grid draws at least one margin. Without groupings, none comes twice and none has all the axes.
func (s *source) grid() grid {
	if s.grouped {
		return s.groupedGrid()
	}
	n := min(pick(s, fewestAxes, 3, 3, 3, 4, 4, 5, 6, mostAxes), bits.Len(uint(s.cells)))
	g := newGrid(s.sides(n))
	for _, set := range s.marginSets(n) {
		names := []string{}
		for _, a := range s.Perm(n) {
			if set>>a&1 == 1 {
				names = append(names, g.axes[a].Name)
			}
		}
		g.margins = append(g.margins, names)
	}
	return g
}

// marginSets returns the margins of a table with n axes, each with a bit for every axis that it keeps.
func (s *source) marginSets(n int) []uint {
	var sets []uint
	all := uint(1)<<n - 1
	switch s.IntN(4) {
	case 0: // all of one order
		order := min(pick(s, 1, 2, 2, n-1), n-1)
		for set := range all {
			if bits.OnesCount(set) == order {
				sets = append(sets, set)
			}
		}
	case 1: // a census: each trait by zone, and the traits together
		sets = append(sets, all&^1)
		for a := 1; a < n; a++ {
			sets = append(sets, (1|1<<a)%all) // of two axes, the grand total
		}
	default:
		sets = several(s.between(2, mostMargins), func() uint { return s.UintN(all) })
	}
	slices.Sort(sets)
	return slices.Compact(sets)
}

func (g grid) String() string { return fmt.Sprintf("sides %v, margins %v", g.sides, g.margins) }

// entries returns for each cell the entry of a margin that it adds to, and how many there are.
func (g grid) entries(margin []string) (of []int, n int) {
	of, n = make([]int, g.cells), 1
	for _, name := range margin {
		a, classes, size := g.classes(name)
		stride := 1
		for _, side := range g.sides[a+1:] {
			stride *= side
		}
		for cell := range of {
			of[cell] = of[cell]*size + classes[cell/stride%g.sides[a]]
		}
		n *= size
	}
	return of, n
}

// classes returns the axis that has a name or a grouping of that name, the class of each of its
// levels, and how many there are.
func (g grid) classes(name string) (axis int, of []int, n int) {
	axis = int(name[0] - 'a')
	labels, number := g.axes[axis].Levels, map[string]int{}
	for _, group := range g.axes[axis].Groups {
		if group.Name == name {
			labels = group.Of
		}
	}
	for _, label := range labels {
		if _, seen := number[label]; !seen {
			number[label] = len(number)
		}
		of = append(of, number[label])
	}
	return axis, of, len(number)
}

// sums returns a margin of a table.
func (g grid) sums(margin []string, cells []*big.Int) []*big.Int {
	of, n := g.entries(margin)
	sums := several(n, func() *big.Int { return new(big.Int) })
	for cell, v := range cells {
		sums[of[cell]].Add(sums[of[cell]], v)
	}
	return sums
}

// shuffled returns the axes in another order, and for each cell there its index in g.
func (g grid) shuffled(s *source) (axes []multiway.Axis, order []int) {
	axes = permuted(g.axes, s.Perm(len(g.axes)))
	var names []string
	for _, axis := range axes {
		names = append(names, axis.Name)
	}
	to, _ := g.entries(names)
	order = make([]int, g.cells)
	for cell := range to {
		order[to[cell]] = cell
	}
	return axes, order
}
